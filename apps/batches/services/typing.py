"""Readings that are typed. They are kept at once, and enter the record when they are saved."""

from collections.abc import Iterable, Sequence

from apps.accounts.models import User
from apps.audit import services as audit
from apps.batches.content import Composer
from apps.batches.files.contents import Occasion
from apps.batches.models import Batch, BatchItem, Typing
from apps.batches.observed import Observed, Point
from apps.batches.services.batches import already_issued, expect_editable, expect_open, redraft
from apps.batches.services.deliveries import repeat_of
from apps.batches.sheet.rows import Cells, Key, TypedRow, cells_at, fingerprint, with_cells
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from labunc.notices import N_, Refusal


def typed_by(person: User, batch: Batch) -> dict[Key, Cells]:
    rows = batch.typings.filter(person=person).values_list("rows", flat=True).first() or {}
    return {key: cells for text, cells in rows.items() if (key := Key.read(text))}


@exclusive()
def keep(actor: User, batch: Batch, rows: Iterable[TypedRow]) -> dict[Key, Cells]:
    """Gives all that the actor has not saved. It is no record yet, and so has no audit event."""
    require(actor, DRAFTERS)
    typed = typed_by(actor, batch)
    for row in rows:
        typed[row.key] = row.cells
        if fingerprint(row.cells) == row.shown:
            del typed[row.key]
    open_to_it = {0, *batch.items.editable().values_list("pk", flat=True)}
    return _store(actor, batch, {key: typed[key] for key in typed if key.item in open_to_it})


@exclusive()
def forget(actor: User, batch: Batch) -> None:
    require(actor, DRAFTERS)
    _store(actor, batch, {})


@exclusive()
def save(actor: User, batch: Batch, rows: Sequence[TypedRow], occasion: Occasion) -> Batch:
    """Only the rows that the actor has changed, so that several people can share one sheet."""
    expect_open(actor, batch)
    changed = [row for row in rows if fingerprint(row.cells) != row.shown]
    items = batch.items.with_report_states().in_bulk({row.key.item for row in changed})
    edited = []
    for pk, item in items.items():
        observed = _typed_into(actor, item, item.observations, changed, pk, occasion)
        if observed.stored() != item.observed:
            if not item.is_editable:
                raise already_issued(item)
            _refuse_hidden_readings(item, observed)
            item.observed = observed.stored()
            edited.append(item)
    shared = _typed_into(actor, batch, batch.shared, changed, 0, occasion).stored()
    if shared != batch.observed:
        batch.observed = shared
        batch.save(update_fields=["observed"])
        edited += batch.items.editable().exclude(pk__in=[item.pk for item in edited])
    if edited:
        redraft(actor, batch, edited, "observed")
    done = {row.key for row in rows}
    _store(actor, batch, {k: cells for k, cells in typed_by(actor, batch).items() if k not in done})
    return batch


def _typed_into(
    actor: User,
    subject: Batch | BatchItem,
    observed: Observed,
    rows: Iterable[TypedRow],
    pk: int,
    occasion: Occasion,
) -> Observed:
    before, after = {}, {}
    for row in (row for row in rows if row.key.item == pk):
        point, saved = row.key.point, cells_at(observed, row.key.point)
        if saved == row.cells:
            continue
        name = ", ".join(filter(None, [point.label, point.stage])) or str(subject)
        if fingerprint(saved) != row.shown:
            message = N_(
                "%(name)s was changed to “%(text)s” after you opened the sheet, so nothing has "
                "been saved. Saving again replaces it."
            )
            raise Refusal.of("conflict", message, name=name, text="; ".join(saved.values()))
        before[name], after[name] = saved, row.cells
        observed = with_cells(observed, point, row.cells, occasion)
    if after:
        facts = after | {"measured_by": occasion.by, "day": occasion.day}
        audit.record(actor, N_("readings entered"), subject, before=before, after=facts)
    return observed


def _refuse_hidden_readings(item: BatchItem, observed: Observed) -> None:
    if observed.is_unadjusted and any(r.stage == "after" and r.text for r in observed.readings):
        message = N_("%(identity)s has readings as left, so it was not left as it was found.")
        raise Refusal.of("invalid_value", message, identity=item.identity)


@exclusive()
def measure_again(actor: User, item: BatchItem, point: Point, reason: str) -> BatchItem:
    """Set the point's readings aside with the reason, so that new ones can be entered."""
    expect_editable(actor, item)
    observed = item.observations
    if not observed.readings_at(point):
        raise Refusal.of("conflict", N_("This point has no readings."))
    earlier = list(Composer(item.batch).filler.readings_at(observed, point).values())
    repeat = repeat_of(actor, item, point, earlier, reason)
    kept = [reading for reading in observed.readings if reading not in observed.readings_at(point)]
    item.observed = observed.changed(readings=kept, repeats=[*observed.repeats, repeat]).stored()
    before = {point.label: cells_at(observed, point)}
    audit.record(actor, N_("to be measured again"), item, before=before, reason=reason)
    redraft(actor, item.batch, [item], "observed")
    return item


def _store(actor: User, batch: Batch, typed: dict[Key, Cells]) -> dict[Key, Cells]:
    if typed:
        rows = {str(key): cells for key, cells in typed.items()}
        Typing.objects.update_or_create(batch=batch, person=actor, defaults={"rows": rows})
    else:
        batch.typings.filter(person=actor).delete()
    return typed
