from typing import Annotated, Any, cast

from django.utils import timezone
from django.utils.translation import gettext
from pydantic import Field

from apps.core.models import StoredFile
from apps.equipment import sheets
from apps.equipment.models import Certificate, ItemRecord, MakersSpecification
from apps.equipment.reading import issued
from apps.reports.models import Report
from apps.versions.reviews import Review, reviews
from labunc.metrology.rounding import plain
from labunc.metrology.schema import Schema, parse
from labunc.metrology.standards import CertifiedPoint, Meaning, Member
from labunc.metrology.standards.calibration import MOST_MEMBERS, MOST_POINTS
from labunc.metrology.standards.figures import converts
from labunc.notices import N_, Refusal


class _Rows(Schema):
    points: Annotated[list[CertifiedPoint], Field(max_length=MOST_POINTS)]
    members: Annotated[list[Member], Field(max_length=MOST_MEMBERS)]


@reviews(Certificate)
class CertificateReview(Review[Certificate]):
    def prepare_draft(self, record: Certificate) -> None:
        rows = parse(_Rows, {"points": record.points, "members": record.members})
        record.points, record.members = _kept(_named(record, rows.points)), _kept(rows.members)
        if record.report:
            _require_as_issued(record, record.report)
        if record.calibrated_on > timezone.localdate():
            raise Refusal.of(
                "invalid_value", N_("This date is in the future."), field="calibrated_on"
            )
        record.due_on = record.due_on or record.item.due_after(record.calibrated_on)
        if record.due_on and record.due_on <= record.calibrated_on:
            message = N_("The due date must follow the calibration.")
            raise Refusal.of("invalid_value", message, field="due_on")

    def prepare_for_review(self, record: Certificate) -> None:
        _ = record.calibration
        if record.due_on is None:
            message = N_("Give the certificate a due date, since the item has no interval.")
            raise Refusal.of("missing", message, field="due_on")
        self.prepare_for_approval(record)

    def prepare_for_approval(self, record: Certificate) -> None:
        others = record.item.certificates.current().exclude(series=record.series)
        if twin := others.filter(calibrated_on=record.calibrated_on).first():
            message = N_(
                "%(label)s records a calibration of the same day, and only one can be in force. "
                "Revise or retire that one."
            )
            raise Refusal.of("conflict", message, label=twin.label)

    def outline(self, record: Certificate) -> dict[str, str]:
        lines = {
            gettext("Certificate number"): record.name,
            gettext("Issued by"): record.issuer,
            gettext("Calibrated on"): str(record.calibrated_on),
            gettext("Due date"): str(record.due_on or ""),
            gettext("It was out of tolerance on arrival"): _tick(record.out_of_tolerance),
            gettext("The results at the points are"): record.get_meaning_display(),
            gettext("The certificate says that the members are not correlated"): _tick(
                record.independent_members
            ),
        }
        return lines | _file(record) | sheets.outline(sheets.of_certificate(record))


@reviews(MakersSpecification)
class SpecificationReview(Review[MakersSpecification]):
    def prepare_draft(self, record: MakersSpecification) -> None:
        record.bands = _kept(record.limits.bands)

    def prepare_for_review(self, record: MakersSpecification) -> None:
        if not record.bands:
            raise Refusal.of("missing", N_("Fill in at least one row."), field="bands")

    def outline(self, record: MakersSpecification) -> dict[str, str]:
        lines = {gettext("Source of the limits"): record.name} | _file(record)
        return lines | sheets.outline([sheets.of_specification(record)])


def _named(record: Certificate, rows: list[CertifiedPoint]) -> list[CertifiedPoint]:
    """Budgets find a quantity by its name, so a row without one takes the name in use.

    That is the only quantity of its kind on this certificate or the last. Failing that, the
    unit serves as the name.
    """
    last = Certificate.in_force(record.item)
    known = (last.quantities if last else {}) | {r.quantity: r.unit for r in rows if r.quantity}
    names: dict[str, str] = {}
    for unit in dict.fromkeys(row.unit for row in rows if not row.quantity):
        alike = [name for name, other in known.items() if converts(unit, other)]
        names[unit] = alike[0] if len(alike) == 1 else unit or "1"
        known[names[unit]] = unit
    return [r if r.quantity else r.model_copy(update={"quantity": names[r.unit]}) for r in rows]


def _require_as_issued(record: Certificate, report: Report) -> None:
    """Rows may be named, left out or given an MPE, but no figure may differ from the report's."""

    def figures(rows: list[Any]) -> set[tuple[str, ...]]:
        cells = (row.model_dump(exclude={"quantity", "name", "mpe"}).values() for row in rows)
        return {tuple(plain(c) if isinstance(c, float) else c for c in row) for row in cells}

    content = issued.transcript(
        report, cast(Meaning, record.meaning), bool(record.members)
    ).content()
    printed = parse(_Rows, {name: content.get(name, []) for name in _Rows.model_fields})
    own = parse(_Rows, {"points": record.points, "members": record.members})
    particulars = (record.name, record.calibrated_on) == (report.number, report.work_ended_on)
    if not (
        particulars
        and figures([*own.points, *own.members]) <= figures([*printed.points, *printed.members])
    ):
        message = N_("The number, the day and the figures must stay those of %(number)s.")
        raise Refusal.of("invalid_value", message, number=str(report.number))


def _kept(rows: list[Any]) -> list[dict[str, Any]]:
    return [row.model_dump(exclude_defaults=True) for row in rows]


def _tick(is_true: bool) -> str:
    return "✓" if is_true else ""


def _file(record: ItemRecord) -> dict[str, str]:
    stored = StoredFile.objects.defer("content").filter(pk=record.file_id or 0).first()
    return {gettext("File"): f"{stored.name} ({stored.sha256[:12]})"} if stored else {}
