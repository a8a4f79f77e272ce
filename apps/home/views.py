from django.http import HttpResponse
from django.shortcuts import render

from apps.core.access import DRAFTERS, EVERYONE, READERS, STAFF, Request, allow
from apps.home.dashboard import batches, overview, panels_for
from apps.jobs.models import Consumer, Queue
from apps.reports.models import Report

LATEST = 6


@allow(EVERYONE)
def dashboard(request: Request) -> HttpResponse:
    user, is_staff = request.user, request.user.has_role(STAFF)
    issued = Report.objects.visible_to(user).issued().for_list()
    steps = overview.first_steps(user) if is_staff else []
    context = {
        "panels": panels_for(user),
        "procedures": batches.procedures_to_start() if user.has_role(DRAFTERS) else [],
        "steps": steps,
        "tiles": overview.tiles(user) if user.has_role(READERS) and not steps else [],
        "reports": issued.order_by("-issued_on", "-id")[:LATEST],
        "lacks_worker": is_staff and not Consumer.live_queues() >= set(Queue.values),
    }
    return render(request, "home/dashboard.html", context)
