"""The data sheet: all the items of a batch, or one item, or one point of them all."""

import secrets
from functools import cached_property

from django.contrib import messages
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.batches.content import Composer
from apps.batches.forms import OccasionForm
from apps.batches.models import Batch, BatchItem
from apps.batches.services import typing
from apps.batches.sheet.grids import SheetForm, for_the_script
from apps.batches.sheet.rows import TypedRow, posted_rows
from apps.batches.sheet.state import SheetState
from apps.batches.views.records import visible_batch
from apps.core import decimal_mark
from apps.core.access import DRAFTERS, Request, allow
from apps.core.pages import posted, query_id
from labunc.notices import Refusal

MOST_ROWS = 500


class _Part:
    """What the address chooses. Where that is too much for one page, it is the first item."""

    def __init__(self, request: Request, batch: Batch) -> None:
        self.request, self.batch, self.composer = request, batch, Composer(batch)
        self.layout = self.composer.layout
        self.label = label if (label := request.GET.get("point")) in self.layout.asked else None
        self.identities = dict(batch.items.editable().values_list("pk", "identity"))
        self.points = [p for p in self.layout.points() if self.label in (None, p.label)]

    @cached_property
    def item(self) -> int | None:
        if (chosen := query_id(self.request, "item")) in self.identities:
            return chosen
        is_long = len(self.identities) * len(self.points) > MOST_ROWS
        return next(iter(self.identities)) if is_long else None

    @property
    def identity(self) -> str:
        return (
            ", ".join(self.identities.values())
            if len(self.identities) == 1
            else self.identities.get(self.item or 0, "")
        )

    @property
    def labels(self) -> list[str]:
        return list(self.layout.asked)

    @property
    def next_item(self) -> int | None:
        return next((pk for pk in self.identities if self.item and pk > self.item), None)

    def items(self, among: set[int] | None = None) -> list[BatchItem]:
        ids = {self.item} if self.item else set(self.identities)
        chosen = self.batch.items.filter(pk__in=ids if among is None else ids & among)
        return list(chosen.with_report_states().defer("summary"))

    def posted_rows(self) -> list[TypedRow]:
        return posted_rows(self.request.POST, self.layout, decimal_mark.of_page())


@allow(DRAFTERS)
def sheet(request: Request, pk: int) -> HttpResponse:
    batch, actor = visible_batch(request, pk), request.user
    part, occasion_form = _Part(request, batch), OccasionForm(actor, **posted(request))
    if "forget" in request.POST:
        typing.forget(actor, batch)
        return redirect(request.get_full_path())
    if request.method == "POST":
        try:
            rows = part.posted_rows()
            typing.keep(actor, batch, rows)
            if occasion_form.is_valid():
                typing.save(actor, batch, rows, occasion_form.occasion())
                return _after_saving(request, part)
        except Refusal as refusal:
            for notice in refusal.notices:
                messages.error(request, notice.text(_))
    typed = typing.typed_by(actor, batch)
    state = SheetState(part.composer, part.items(), typed, occasion_form.occasion())
    form = SheetForm(state, part.points)
    context = {
        "batch": batch,
        "part": part,
        "form": form,
        "occasion_form": occasion_form,
        "results": for_the_script(state, form.keys),
        "has_typing": bool(typed),
        "key": secrets.token_hex(8),
        "mark": decimal_mark.current() or "",
    }
    return render(request, "batches/sheet.html", context)


def _after_saving(request: Request, part: _Part) -> HttpResponse:
    if "next" not in request.POST or not part.next_item:
        return redirect(part.batch)
    query = request.GET.copy()
    query["item"] = str(part.next_item)
    return redirect(f"{request.path}?{query.urlencode()}")


@allow(DRAFTERS)
@require_POST
def live(request: Request, pk: int) -> HttpResponse:
    """Keeps the rows that have been typed, and gives the results that follow from them."""
    batch = visible_batch(request, pk)
    part = _Part(request, batch)
    rows = part.posted_rows()
    typed, keys = typing.keep(request.user, batch, rows), [row.key for row in rows]
    ids = {key.item for key in keys}
    occasion = OccasionForm(request.user, data=request.POST).occasion()
    state = SheetState(part.composer, part.items(None if 0 in ids else ids), typed, occasion)
    return JsonResponse(for_the_script(state, state.affected_by(keys, part.points)))
