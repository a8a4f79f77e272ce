from functools import partial

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.signing import signed
from apps.core.access import DRAFTERS, MANAGERS, READERS, Request, allow
from apps.core.downloads import PDF, download
from apps.core.imports import Import, import_page
from apps.core.pages import form_page, paginate, posted, search_text
from apps.proficiency import display, importing, services
from apps.proficiency.forms import RoundForm, ScoreActionForm, TrendForm
from apps.proficiency.models import Round
from apps.proficiency.results import MOST_ROWS
from apps.proficiency.trend import Trend
from apps.versions.pages import draft_page, posted_revision, visible

_FORM = "proficiency/round_form.html"
_SEARCHED = ("provider", "name", "entries")


@allow(READERS)
def index(request: Request) -> HttpResponse:
    rounds = Round.objects.visible_to(request.user).prefetch_related("actions", "covers")
    if text := search_text(request):
        rounds = rounds.filter(Q.create([(f"{name}__icontains", text) for name in _SEARCHED], Q.OR))
    return render(request, "proficiency/rounds.html", {"page": paginate(request, rounds)})


@allow(READERS)
def trend(request: Request) -> HttpResponse:
    form = TrendForm(request.GET)
    shown = Trend(**form.cleaned_data) if form.is_valid() else Trend()
    form.offer(shown.analytes)
    return render(request, "proficiency/trend.html", {"form": form, "trend": shown})


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    record = visible(request, Round, pk)
    context = {"record": record, "display": display.Display(record)}
    return render(request, "proficiency/round.html", context)


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    return form_page(
        request,
        RoundForm(None, **posted(request)),
        lambda content: services.create(request.user, **content),
        _FORM,
        title=_("New proficiency test"),
        cancel=reverse("rounds:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    record = visible(request, Round, pk)
    form = RoundForm(record, **posted(request))
    return draft_page(request, record, form, template=_FORM, title=record)


@allow(DRAFTERS)
def import_results(request: Request, pk: int) -> HttpResponse:
    record = visible(request, Round, pk)
    intro = _(
        "A row replaces the one of the same analyte and sample. A standard uncertainty u is kept "
        "as U with k = 2, unless a k is given. U or σ under a header with (%) is taken as relative."
    )
    save = partial(importing.save, request.user, record)
    title, cancel = f"{_('Import results')}: {record}", record.get_absolute_url()
    return import_page(request, Import(title, importing.fields(), save, cancel, intro, MOST_ROWS))


@allow(MANAGERS)
@require_POST
@signed
def approve(request: Request, pk: int) -> HttpResponse:
    record = services.approve(request.user, visible(request, Round, pk), posted_revision(request))
    messages.success(request, _("%(label)s is approved.") % {"label": record.label})
    return redirect(record)


@allow(DRAFTERS)
def action(request: Request, pk: int) -> HttpResponse:
    record = visible(request, Round, pk)
    return form_page(
        request,
        ScoreActionForm(record, **posted(request)),
        lambda data: services.record_action(request.user, record, **data),
        title=f"{_('Record the action taken')}: {record}",
        intro=_("This lifts the hold. Say also what was done about the reports already issued."),
        button=_("Save"),
        cancel=record.get_absolute_url(),
    )


@allow(READERS)
def pdf(request: Request, pk: int) -> HttpResponse:
    record = visible(request, Round, pk)
    return download(display.pdf(record), f"{record.label}.pdf", PDF)
