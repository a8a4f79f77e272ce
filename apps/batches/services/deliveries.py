"""Takes files that have been read into a batch: all that they say, or nothing."""

import mimetypes
from collections.abc import Iterator
from functools import cached_property

from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.batches.content import Composer
from apps.batches.files.contents import FileContents, Specimen
from apps.batches.files.reading import Delivery, too_many_items
from apps.batches.merging import common_value, merge
from apps.batches.models import MOST_ITEMS, Batch, BatchControl, BatchItem, RawFile
from apps.batches.observed import Point, Reading, Repeat
from apps.batches.services.batches import already_issued, expect_open, redraft
from apps.batches.summary import Summary
from apps.core.models import StoredFile
from apps.core.transactions import exclusive
from apps.customers.models import Customer
from apps.decisions.characteristics import folded
from apps.trueness.models import Chart
from apps.trueness.services.charts import record_control
from labunc.notices import N_, Notice, Refusal

MEASURED_AGAIN = "measured_again"
_MOST_NAMED = 8


@exclusive()
def deliver(
    actor: User,
    batch: Batch,
    delivery: Delivery,
    reason: str = "",
    customer: Customer | None = None,
) -> Batch:
    """`reason` is why points were measured again. `customer` serves where no file names one."""
    expect_open(actor, batch)
    delivery.refuse_faults()
    _take_shared(batch, delivery)
    intake = _Intake(actor, Composer(batch, delivery.layout), reason.strip())
    for file in delivery.files:
        for specimen in file.items.values():
            intake.take(file, specimen)
    intake.finish(customer)
    for file in delivery.files:
        _keep(actor, batch, file, reason if intake.repeated else "")
    batch.mapping = batch.answers.overlaid(delivery.answers).model_dump(exclude_defaults=True)
    batch.save(update_fields=["mapping", "observed"])
    # Standards, blanks and controls bear on items that these files do not name.
    is_for_all = any(f.lines or f.control_values or f.blank_results for f in delivery.files)
    others = [i for i in intake.items.values() if is_for_all and i.is_editable]
    changed = {item.pk: item for item in (*others, *intake.changed.values())}
    fields = ("observed", "named_customer", *BatchItem.details)
    redraft(actor, batch, (item for item in changed.values() if item.pk not in intake.new), *fields)
    return batch


def _take_shared(batch: Batch, delivery: Delivery) -> None:
    """What is measured once for the batch, if it has none yet and the files agree on it."""
    readings = dict(batch.shared.by_place)
    given = [r for f in delivery.files for item in f.items.values() for r in item.readings.values()]
    for name, blank in delivery.layout.shared.items():
        if blank.measured.per == "batch" and (
            one := common_value(r for r in given if r.name == name)
        ):
            readings.setdefault(one.place, one)
    batch.observed = batch.shared.holding(readings, {}).stored()


class _Intake:
    """The items of a batch as the files change them, by their folded identity."""

    def __init__(self, actor: User, composer: Composer, reason: str) -> None:
        self.actor, self.composer, self.reason = actor, composer, reason
        self.items = {folded(i.identity): i for i in composer.batch.items.with_report_states()}
        self.changed: dict[str, BatchItem] = {}
        self.new: set[int] = set()
        self.repeated: list[str] = []

    def take(self, file: FileContents, specimen: Specimen) -> None:
        key, batch = folded(specimen.identity), self.composer.batch
        item = self.items.setdefault(key, BatchItem(batch=batch, identity=specimen.identity))
        before = audit.values_of(item, ("observed", "named_customer", *BatchItem.details))
        self._take_details(file, item, specimen)
        merged = merge(self.composer.filler, item.observations, specimen)
        repeats = [*merged.observed.repeats, *self._repeats(item, merged.repeated)]
        item.observed = merged.observed.changed(repeats=repeats).stored()
        if item.pk is None or audit.values_of(item, before) != before:
            if not item.is_editable:
                raise already_issued(item)
            self.changed[key] = item

    def finish(self, customer: Customer | None) -> None:
        if len(self.items) > MOST_ITEMS:
            raise Refusal([too_many_items()])
        if self.repeated and not self.reason:
            message = N_(
                "These have other readings already: %(points)s. Say why they were measured again."
            )
            points = "; ".join(self.repeated[:_MOST_NAMED]) + "; …" * (
                len(self.repeated) > _MOST_NAMED
            )
            raise Refusal.of(MEASURED_AGAIN, message, field="reason", points=points)
        for item in self.changed.values():
            if not (item.customer or item.named_customer):
                item.customer = customer
        new = [item for item in self.changed.values() if item.pk is None]
        for item in new:
            item.touch(self.actor)
        self.new = {item.pk for item in BatchItem.objects.bulk_create(new, batch_size=50)}

    def _take_details(self, file: FileContents, item: BatchItem, specimen: Specimen) -> None:
        details = dict(specimen.details)
        name = details.pop("customer", "")
        if name and folded(name) != folded(item.named_customer):
            named = self._customers.get(folded(name))
            if item.customer and named != item.customer:
                raise _contradiction(file, specimen, str(item.customer), name)
            item.customer, item.named_customer = named, name
        for field, value in details.items():
            if (known := getattr(item, field)) and folded(str(known)) != folded(str(value)):
                raise _contradiction(file, specimen, str(known), str(value))
            setattr(item, field, known or value)

    def _repeats(self, item: BatchItem, earlier: dict[Point, list[Reading]]) -> Iterator[Repeat]:
        for point, readings in earlier.items():
            self.repeated.append(f"{item.identity}, {point.label}")
            yield repeat_of(self.actor, item, point, readings, self.reason)

    @cached_property
    def _customers(self) -> dict[str, Customer | None]:
        """A name that two customers share, but for case and spaces, is neither's."""
        customers: dict[str, Customer | None] = {}
        for customer in Customer.objects.all():
            key = folded(customer.name)
            customers[key] = None if key in customers else customer
        return customers


def repeat_of(
    actor: User, item: BatchItem, point: Point, readings: list[Reading], reason: str
) -> Repeat:
    is_current = item.drafted_revision == item.revision
    outcome = Summary.model_validate(item.summary).outcome_at(point) if is_current else None
    return Repeat(
        stage=point.stage,
        point=point.label,
        readings=readings,
        result=outcome.text if outcome else "",
        reason=reason,
        by=actor.name,
        day=timezone.localdate(),
    )


def _contradiction(file: FileContents, specimen: Specimen, known: str, new: str) -> Refusal:
    message = N_("%(file)s, row %(row)s: %(identity)s has “%(known)s” already, and not “%(new)s”.")
    values = {"file": file.name, "identity": specimen.identity, "known": known, "new": new}
    return Refusal([Notice("contradiction", message, {"row": specimen.row, **values}, "upload")])


def _keep(actor: User, batch: Batch, file: FileContents, reason: str) -> None:
    content_type = mimetypes.guess_type(file.name)[0] or "application/octet-stream"
    stored = StoredFile.store(file.name, content_type, file.content)
    RawFile.objects.create(
        batch=batch,
        file=stored,
        added_by=actor,
        remarks=[remark.as_warning() for remark in file.remarks],
        lines=[line.stored() for line in file.lines],
        blanks=[blank.stored() for blank in file.blank_results],
    )
    facts = {"name": stored.name, "sha256": stored.sha256, "items": len(file.items)}
    audit.record(actor, N_("file attached"), batch, after=facts, reason=reason)
    charts = Chart.objects.in_bulk({control.chart for control in file.control_values})
    for control in file.control_values:
        chart, source = charts[control.chart], control.source
        # A run that is read again on another day was still measured on its own.
        day = (
            chart.counted.filter(source=source).values_list("day", flat=True).last() or control.day
        )
        result = record_control(actor, chart, day, control.value, control.unit, source, batch.code)
        BatchControl.objects.get_or_create(
            batch=batch, name=control.name, point=control.point, day=control.day, result=result
        )
