"""Starting a batch, adding to it, and laying down how a procedure's files are read."""

import secrets
from collections.abc import Callable
from dataclasses import replace
from typing import Any, get_args

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.batches import exports, uploads
from apps.batches.display.preview import Preview, describe
from apps.batches.files.contents import Occasion
from apps.batches.files.names import Topic
from apps.batches.files.reading import Delivery, read_files
from apps.batches.forms import DetailsForm, IntakeForm, OccasionForm
from apps.batches.layout import Layout
from apps.batches.models import Batch
from apps.batches.services import batches, deliveries
from apps.batches.sheet.run import RunForm
from apps.batches.views.records import visible_batch
from apps.core import decimal_mark, submissions
from apps.core.access import DRAFTERS, Request, allow
from apps.core.forms import show_refusal
from apps.core.pages import form_page, posted, query_id
from apps.core.transactions import exclusive
from apps.equipment.models import Item
from apps.procedures import services as procedures
from apps.procedures.mapping import FileMapping
from apps.procedures.models import ProcedureVersion
from apps.versions.pages import posted_revision, visible
from labunc.notices import N_, Refusal


class _Page:
    """Files are read before the write lock is taken, so its form has no `form_token`."""

    def __init__(self, request: Request, layout: Layout, known: FileMapping) -> None:
        self.request, self.layout = request, layout
        self.form = IntakeForm(**posted(request), initial=self._of_the_register())
        self.occasion_form = OccasionForm(request.user, **posted(request))
        self.answers = uploads.answers_of(request.POST, known)
        self.files: list[uploads.KeptFile] = []
        self.delivery: Delivery | None = None

    def _of_the_register(self) -> dict[str, str]:
        known = Item.objects.filter(pk=query_id(self.request, "equipment") or 0).first()
        return {"items": known.code} if known else {}

    def read(self, occasion: Occasion) -> None:
        self.files = uploads.files_of(self.request)
        if sources := [file.source for file in self.files]:
            self.delivery = read_files(self.layout, sources, self.answers, occasion)

    @property
    def is_confirmed(self) -> bool:
        return "confirm" in self.request.POST and not (self.delivery and self.delivery.faults)

    def once(self, act: Callable[[], str]) -> HttpResponse:
        """A double click makes one batch."""
        request = self.request
        key = submissions.fingerprint(request.user.pk, request.path, request.POST["confirm"])
        key = submissions.fingerprint(
            key, [*request.POST.lists()], [f.form.carried for f in self.files]
        )
        with exclusive():
            if (url := submissions.earlier_answer(key)) is None:
                submissions.remember(key, url := act())
        return redirect(url)

    def shown(self, template: str, **context: Any) -> HttpResponse:
        last = (
            Batch.objects.filter(procedure__series=self.layout.procedure.series)
            .exclude(mapping={})
            .first()
        )
        earlier = last.answers if last else FileMapping()
        context |= {
            "procedure": self.layout.procedure,
            "form": self.form,
            "occasion_form": self.occasion_form,
            "preview": self.delivery and Preview(self.delivery, self.files, earlier),
            "answers": self.answers.model_dump_json(exclude_defaults=True),
            "key": secrets.token_hex(8),
            "mark": decimal_mark.of_page() or "",
        }
        return render(self.request, f"batches/{template}.html", context)


@allow(DRAFTERS)
def choose(request: Request) -> HttpResponse:
    current = ProcedureVersion.objects.current().defer(*ProcedureVersion.documents())
    return render(request, "batches/choose.html", {"procedures": current.order_by("name")})


@allow(DRAFTERS)
def create(request: Request, pk: int) -> HttpResponse:
    layout = Layout(get_object_or_404(ProcedureVersion.objects.current(), pk=pk))
    page, details = _Page(request, layout, FileMapping()), DetailsForm(layout, **posted(request))

    def started() -> Batch:
        return batches.start(request.user, layout.procedure, **details.details())

    return _taken_in(page, started, details.is_valid()) or page.shown("intake", details=details)


@allow(DRAFTERS)
def add(request: Request, pk: int) -> HttpResponse:
    batch = visible_batch(request, pk)
    page = _Page(request, Layout(batch.procedure), batch.answers)
    items = batch.items.filter(pk=item) if (item := query_id(request, "item")) else batch.items
    identities = list(items.values_list("identity", flat=True)[:2])
    return _taken_in(page, lambda: batch, True, identities) or page.shown("intake", batch=batch)


def _taken_in(
    page: _Page, batch_of: Callable[[], Batch], is_valid: bool, present: list[str] | None = None
) -> HttpResponse | None:
    """None where the page is to be shown again. A file without serials is of the only item."""
    actor, form = page.request.user, page.form
    if not form.is_bound:
        return None
    is_valid = all([is_valid, form.is_valid(), page.occasion_form.is_valid()])
    data = form.cleaned_data
    named = data.get("items") or present or []

    def act() -> str:
        batch = batch_of()
        if data["items"]:
            batches.add_items(actor, batch, data["items"], data["customer"])
        if page.delivery:
            deliveries.deliver(actor, batch, page.delivery, data["reason"], data["customer"])
            return batch.get_absolute_url()
        return reverse("batches:sheet", args=[batch.pk])

    try:
        page.read(
            page.occasion_form.occasion(batches.identity_of(named[0]) if len(named) == 1 else "")
        )
        if is_valid and "confirm" in page.request.POST and not (page.files or data["items"]):
            raise Refusal.of("missing", N_("Give a file, or name the items."), field="upload")
        return page.once(act) if is_valid and page.is_confirmed else None
    except Refusal as refusal:
        show_refusal(form, refusal)
        return None


@allow(DRAFTERS)
def type_run(request: Request, pk: int) -> HttpResponse:
    batch = visible_batch(request, pk)
    layout = Layout(batch.procedure)
    form, occasion = (
        RunForm(layout, **posted(request)),
        OccasionForm(request.user, **posted(request)),
    )

    def act(_data: dict[str, Any]) -> Batch:
        if not occasion.is_valid():
            raise Refusal([])
        delivery = read_files(layout, [form.source()], form.mapping, occasion.occasion())
        return deliveries.deliver(request.user, batch, replace(delivery, answers=FileMapping()))

    return form_page(request, form, act, "batches/run.html", batch=batch, occasion_form=occasion)


@allow(DRAFTERS)
def mapping(request: Request, pk: int) -> HttpResponse:
    """Of a draft it is saved. An approved procedure's can be tried."""
    procedure = visible(request, ProcedureVersion, pk)
    saved, procedure.mapping = procedure.file_mapping, {}  # The page has all of it, as its answers.
    page = _Page(request, Layout(procedure), saved)
    revision = posted_revision(request) if page.form.is_bound else procedure.revision
    try:
        page.answers = uploads.without(page.answers, request.POST.get("forget", ""))
        page.read(page.occasion_form.occasion(identity=_("Item")))
        if "confirm" in request.POST:
            return redirect(
                procedures.save(request.user, procedure, revision, mapping=page.answers)
            )
    except Refusal as refusal:
        page.form.is_valid()
        show_refusal(page.form, refusal)
        revision = procedure.revision
    entries = [
        (f"{topic}:{text}", text, describe(page.layout, topic, meaning))
        for topic in get_args(Topic)
        for text, meaning in getattr(page.answers, topic).items()
    ]
    return page.shown("mapping", revision=revision, entries=entries)


@allow(DRAFTERS)
def template(request: Request, pk: int) -> HttpResponse:
    return exports.empty_sheet(Layout(visible(request, ProcedureVersion, pk)))
