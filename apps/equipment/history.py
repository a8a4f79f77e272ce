"""Each point of an item over its calibrations."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from apps.accounts.models import User
from apps.core.access import READERS
from apps.equipment.models import Certificate, Item
from apps.versions.models import VersionQuerySet
from labunc.metrology.standards import Bands, Calibration, MemberSet, Observation, Point, PointTable
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import Refusal

Table = PointTable | MemberSet


@dataclass(frozen=True)
class Series:
    """The observations are in order of time. They and the limits are in `unit`."""

    title: str
    unit: str
    observations: list[Observation]
    lower: float | None = None
    upper: float | None = None


class History:
    """An item's certificates in order of time, read once."""

    def __init__(self, certificates: Sequence[Certificate]) -> None:
        self._calibrations: list[tuple[date, Calibration]] = [
            (certificate.calibrated_on, certificate.calibration) for certificate in certificates
        ]

    def observations(self, quantity: str, point: Point, like: Table) -> list[Observation]:
        """Of the certificates that cover the point, as the table `like` states its figures."""
        return list(self._observations(quantity, point, like))

    def _observations(self, quantity: str, point: Point, like: Table) -> Iterator[Observation]:
        unit = like.result_unit
        convert = convert_value if like.holds_values else convert_difference
        for day, calibration in self._calibrations:
            try:
                table = calibration.table(quantity)
                left, found = table.at(point), calibration.as_found.table(quantity).at(point)
                figures = [convert(figure.value, left.unit, unit) for figure in (found, left)]
                U = convert_difference(left.U, left.unit, unit)
            except Refusal:
                continue
            if table.holds_values == like.holds_values:
                yield Observation(day, figures[0], figures[1], U)

    def points(self) -> list[tuple[str, Table, Point]]:
        """Those of the latest certificate, each with its quantity and its table."""
        tables = self._calibrations[-1][1].tables if self._calibrations else {}
        return [(name, table, p) for name, table in tables.items() for p in table.calibrated]

    def series(self, quantity: str, table: Table, point: Point, bands: Bands | None) -> Series:
        """Of the errors; for a set, of the deviations from the nominal value."""
        observations = self.observations(quantity, point, table)
        if isinstance(table, PointTable) and not table.holds_values:
            observations = [Observation(o.day, -o.found, -o.left, o.U) for o in observations]
        limit = limit_at(bands, quantity, table, point)
        name = "" if quantity == table.unit else quantity  # The point says the unit already.
        title = ", ".join(filter(None, [name, point.label]))
        return Series(title, table.result_unit, observations, limit and -limit, limit)


def certificates_shown(item: Item, user: User) -> VersionQuerySet[Certificate]:
    """Those that count. The item's owner gets the laboratory's own only as their reports."""
    current = item.certificates.current()
    return current if user.has_role(READERS) else current.filter(report=None)


def limit_at(bands: Bands | None, quantity: str, table: Table, point: Point) -> float | None:
    """The tolerance in the unit of the table's figures: a member's MPE, or the maker's limit."""
    try:
        if isinstance(table, MemberSet) and all(table.members[m].mpe for m in point.members):
            return table.mpe(point)
        if bands is None or table.holds_values:
            return None
        limit, unit = bands.limit(quantity if quantity in bands.quantities else "", point)
        return convert_difference(limit, unit, table.result_unit)
    except Refusal:
        return None
