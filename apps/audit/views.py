from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from apps.audit import services
from apps.audit.models import Event
from apps.core.access import READERS, Request, allow
from apps.core.pages import paginate, search_text
from apps.core.search import LEAST_INDEXED, mentions

SCANNED = 100_000


@allow(READERS)
def trail(request: Request) -> HttpResponse:
    events = Event.objects.visible_to(request.user).defer("before", "after")
    if text := search_text(request):
        if len(text) < LEAST_INDEXED and (latest := events.first()) and latest.pk > SCANNED:
            events = events.filter(pk__gt=latest.pk - SCANNED)
            message = _("Only the latest %(n)s events were searched. Type more to search them all.")
            messages.info(request, message % {"n": SCANNED})
        events = events.filter(mentions(text, "subject_name", "actor_name"))
    return render(request, "audit/trail.html", {"page": paginate(request, events)})


@allow(READERS)
def event(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(Event.objects.visible_to(request.user), pk=pk)
    return render(request, "audit/event.html", {"event": found})


@allow(READERS)
def check(request: Request) -> HttpResponse:
    if broken := services.first_broken_link():
        messages.error(request, _("Event %(n)s was altered or removed.") % {"n": broken})
    else:
        messages.success(request, _("The chain is whole: every event matches its hash."))
    return redirect("audit:trail")
