"""One standard as it stood on the days of a job, and what it gives at a point."""

from collections.abc import Hashable
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Self

from django.utils.translation import gettext

from apps.equipment.history import History, Table
from apps.equipment.models import Certificate, Item, MakersSpecification
from apps.equipment.origins import Origin, origin_of
from apps.suppliers.interface import Occasion
from apps.suppliers.standards import Figures, Lookup, Part
from labunc.metrology.standards import Calibration, MemberSet, Point, drift_limit
from labunc.notices import N_, Refusal


@dataclass(frozen=True)
class Standard:
    """`certificate` is the one in force on the last day of the work."""

    item: Item
    certificate: Certificate
    occasion: Occasion

    @classmethod
    def find(cls, origin: Origin, occasion: Occasion) -> Self:
        item = _item_used(origin, occasion)
        if (certificate := Certificate.in_force(item, occasion.last_day, occasion.as_of)) is None:
            message = N_("%(code)s has no approved certificate from %(day)s or before.")
            raise Refusal.of("no_certificate", message, code=item.code, day=str(occasion.last_day))
        return cls(item, certificate, occasion)

    @cached_property
    def specification(self) -> MakersSpecification | None:
        return self.item.makersspecifications.current(self.occasion.as_of).first()

    def lookup(self, part: Part, quantity: str) -> Lookup:
        """Its refusals name the standard."""

        def at(point: Point | None) -> Figures:
            try:
                return unnamed(point)
            except Refusal as refusal:
                raise self._named(refusal) from None

        try:
            unnamed = (
                self._limits(quantity) if part == "specification" else self._of(part, quantity)
            )
        except Refusal as refusal:
            raise self._named(refusal) from None
        return at

    def _named(self, refusal: Refusal) -> Refusal:
        code, cause = refusal.notices[0].code, refusal.notices[0].text(gettext)
        return Refusal.of(code, "%(place)s: %(cause)s", place=self.item.code, cause=cause)

    def _limits(self, quantity: str) -> Lookup:
        if self.specification is None:
            raise Refusal.of("no_specification", N_("It has no approved maker's specification."))
        bands, label = self.specification.limits, self.specification.label

        def at(point: Point | None) -> Figures:
            if point is None:
                raise Refusal.of("missing", N_("Say which input gives the point."))
            point = Point(point.value, point.unit)
            limit, unit = bands.limit(quantity, point)
            shared = (label, quantity, unit, f"{point.in_unit(unit):.12g}")
            code = self.item.code
            return Figures(
                code,
                label,
                "specification",
                point,
                0.0,
                unit,
                half_width=limit,
                shared_error=shared,
            )

        return at

    def _of(self, part: Part, quantity: str) -> Lookup:
        substitute = self.occasion.substitutes.get(origin_of(self.item))
        calibration: Calibration = substitute or self.certificate.calibration
        table = calibration.table(quantity)
        # Later ones are left out, so that a report computes the same after a recalibration.
        as_of = self.occasion.as_of
        history = History(certificates_up_to(self.certificate, as_of) if part == "drift" else [])

        def at(point: Point | None) -> Figures:
            point = table.settled(point)
            head = (self.item.code, self.certificate.name, part, point)
            shared = (self.certificate.pk, part == "drift", quantity, _error_at(table, point))
            if part == "mpe" and isinstance(table, MemberSet):
                return Figures(*head, table.mpe(point), table.unit)
            if part in ("correction", "value"):
                figure = table.value(point) if part == "value" else table.correction(point)
                return Figures(*head, figure.value, figure.unit, figure.U, figure.k, None, shared)
            figure = table.at(point)
            if part == "U":
                return Figures(*head, figure.U, figure.unit)
            limit = drift_limit(history.observations(quantity, point, table), self._days_relied_on)
            return Figures(*head, 0.0, figure.unit, half_width=limit, shared_error=shared)

        return at

    @property
    def _days_relied_on(self) -> int:
        until = max(self.certificate.due_on or self.occasion.last_day, self.occasion.last_day)
        return (until - self.certificate.calibrated_on).days


def certificates_up_to(
    certificate: Certificate, as_of: datetime | None = None
) -> list[Certificate]:
    """In order of time, and ending with this one."""
    earlier = certificate.item.certificates.current(as_of).exclude(series=certificate.series)
    earlier = earlier.filter(calibrated_on__lt=certificate.calibrated_on)
    return [*earlier.order_by("calibrated_on"), certificate]


def _item_used(origin: Origin, occasion: Occasion) -> Item:
    """The one that the budget names, unless a like one was chosen for this job."""
    if (named := Item.objects.own().filter(pk=origin.item_id).first()) is None:
        raise Refusal.of("invalid_value", N_("The laboratory has no such standard."))
    if not (origin.part and origin.standard in occasion.chosen):
        return named
    chosen = Origin.read(occasion.chosen[origin.standard])
    # The groups may have changed since a report was signed.
    alike = Item.objects.own() if occasion.as_of else named.like_standards()
    if chosen and (item := alike.filter(pk=chosen.item_id).first()):
        return item
    message = N_("The standard that was chosen for %(code)s is not in its group of like standards.")
    raise Refusal.of("invalid_value", message, code=named.code)


def _error_at(table: Table, point: Point) -> Hashable:
    """The same for two uses of a table that have one and the same error."""
    if isinstance(table, MemberSet):
        return frozenset(point.members) if table.independent else None
    return f"{point.in_unit(table.unit):.12g}"
