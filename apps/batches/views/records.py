from django.http import Http404
from django.shortcuts import get_object_or_404

from apps.batches.layout import Layout
from apps.batches.models import Batch, BatchItem
from apps.batches.observed import Point
from apps.core.access import Request


def visible_batch(request: Request, pk: int) -> Batch:
    return get_object_or_404(Batch.objects.visible_to(request.user).counted(), pk=pk)


def visible_item(request: Request, pk: int, item: int) -> BatchItem:
    return get_object_or_404(visible_batch(request, pk).items, pk=item)


def named_point(request: Request, layout: Layout) -> Point:
    named = (request.GET.get("stage", ""), request.GET.get("point", ""))
    if point := next((point for point in layout.points() if point == named), None):
        return point
    raise Http404
