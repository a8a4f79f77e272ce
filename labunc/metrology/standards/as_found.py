"""A certificate's figures, with some of them as they were later found."""

from dataclasses import replace

from labunc.metrology.standards.calibration import Calibration
from labunc.metrology.standards.figures import Figure, Point, is_same
from labunc.metrology.standards.points import CertifiedPoint, Meaning, PointTable
from labunc.notices import N_, Refusal


def stated_at(table: PointTable, point: Point, meaning: Meaning) -> Figure:
    """The result at a point, as a certificate of that meaning would print it."""
    if meaning == "value":
        return table.value(point)
    correction = table.correction(point)
    return replace(correction, value=0.0 - correction.value) if meaning == "error" else correction


def overlaid(certified: Calibration, found: Calibration) -> Calibration:
    """Each point or member that was found takes the place of the certified one. The rest stay."""
    points = list(certified.points)
    for quantity, table in found.tables.items():
        if not isinstance(table, PointTable) or quantity not in certified.tables:
            continue
        if table.holds_values != certified.tables[quantity].holds_values:
            message = N_("“%(name)s” was found as another kind of quantity than was certified.")
            raise Refusal.of("unit_mismatch", message, name=quantity)
        points = [row for row in points if not (row.quantity == quantity and _is_in(row, table))]
        for point in table.calibrated:
            figure = stated_at(table, point, certified.meaning)
            place = {"quantity": quantity, "point": point.value, "unit": point.unit}
            stated = {"result": figure.value, "U": figure.U, "k": figure.k}
            points.append(CertifiedPoint(**place, **stated, result_unit=figure.unit))
    members = {member.name: member for member in found.members}
    return Calibration(
        meaning=certified.meaning,
        points=points,
        members=[members.get(member.name, member) for member in certified.members],
        independent_members=certified.independent_members,
    )


def _is_in(row: CertifiedPoint, table: PointTable) -> bool:
    at = Point(row.point, row.unit).in_unit(table.unit)
    return any(is_same(at, point) for point in table.points)
