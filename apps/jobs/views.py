from uuid import UUID

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django_htmx.http import HttpResponseClientRefresh

from apps.core.access import STAFF, Request, allow, public
from apps.jobs.models import Consumer, Job, Queue


@public
def health(request: HttpRequest) -> JsonResponse:
    try:
        status = {"database": True, "worker": Consumer.live_queues() >= set(Queue.values)}
    except DatabaseError:
        status = {"database": False, "worker": False}
    return JsonResponse(status, status=200 if all(status.values()) else 503)


@allow(STAFF)
def progress(request: Request, pk: UUID) -> HttpResponse:
    """Polled by `jobs/_progress.html`; reloads the page when the job's batch has ended."""
    job = get_object_or_404(Job.objects.visible_to(request.user).defer("payload"), pk=pk)
    if (under_way := job.batch_jobs.under_way()) is None:
        return HttpResponseClientRefresh()
    return render(request, "jobs/_progress.html", {"job": under_way})
