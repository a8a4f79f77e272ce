"""From what was observed to the tables of a report."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from apps.batches.layout import Asked, Layout
from apps.batches.observed import DayLine, Observed, Point, Reading
from apps.procedures.blanks import Place
from apps.procedures.budgets import result_unit
from apps.procedures.filling import Observations, filled_row
from apps.procedures.units import converts
from apps.reports.models import Report
from apps.reports.results.cells import Bound
from apps.reports.results.cells import result as read_result
from apps.reports.results.tables import Readings, Row, Standards, Table
from apps.reports.results.work import Work
from labunc.metrology.rounding import plain
from labunc.metrology.units import convert_value
from labunc.notices import Refusal
from labunc.tables import read_number


@dataclass(frozen=True)
class Filler:
    """`shared` and `lines` are those of the batch."""

    layout: Layout
    shared: Observed
    lines: Sequence[DayLine] = ()

    def readings_at(self, observed: Observed, point: Point) -> dict[str, Reading]:
        """By input: the point's own reading, or else the item's, or else the batch's."""
        readings = {}
        for name in self.layout.asked[point.label].blanks:
            once = Place("", "", name)
            own = observed.by_place.get(Place(*point, name)) or observed.by_place.get(once)
            if (reading := own or self.shared.by_place.get(once)) and any(reading.texts):
                readings[name] = reading
        return readings

    def line_of(self, reading: Reading) -> Standards | None:
        """The standards that were run with it, or else the last that were run on its day."""
        wanted = (reading.point, reading.name, reading.day)
        of_the_day = (e for e in reversed(self.lines) if (e.point, e.name, e.day) == wanted)
        return reading.line or next((each.standards for each in of_the_day), None)

    def row(self, observed: Observed, point: Point) -> Row:
        asked, readings = self.layout.asked[point.label], self.readings_at(observed, point)
        cells, standards = {}, {}
        for name, reading in readings.items():
            place = Place.of(point.stage, asked.row, asked.blanks[name].measured)
            cells[place] = self._of_the_result(asked, name, readings) or _cell(reading.texts)
            if asked.blanks[name].measured.is_calibrated_daily and (line := self.line_of(reading)):
                standards[place] = line
        people = dict.fromkeys(reading.by for reading in readings.values() if reading.point)
        # A reason never hides readings: the row then has both, and says so.
        has_readings = any(asked.blanks[name].place.point for name in readings)
        row = filled_row(
            asked.section,
            asked.row,
            point.stage,
            Observations(cells, standards, {}, {point: ", ".join(people)[:300]}),
        )
        if reason := observed.reasons.get(point):
            return (row if has_readings else asked.row).model_copy(update={"omitted": reason})
        return row

    def _of_the_result(self, asked: Asked, name: str, readings: dict[str, Reading]) -> str:
        """A bound in place of a budget's reading, such as < 1 µg/L, as a bound of its result."""
        table, text = asked.section.table, readings[name].text
        if not (table.budget and text[:1] in "<>＜＞" and name not in asked.row.part_loqs):
            return ""
        given = self.layout.unit_of(asked.row.label, asked.blanks[name])
        wanted = result_unit(self.layout.budgets[table.budget], table.output)
        dilution = readings.get(table.dilution)
        try:
            if not isinstance(bound := read_result(text), Bound):
                return ""
            if not converts(given, wanted):
                return f"{text} {given or 'a.u.'}"  # which the row refuses
            factor = read_number(dilution.text) if dilution else 1
        except Refusal:
            return ""
        limit = float(f"{convert_value(bound.limit, given, wanted) * factor:.12g}")
        return text if limit == bound.limit else f"{bound.relation}{plain(limit)}"

    def tables(self, observed: Observed, only: Collection[Point] | None = None) -> list[Table]:
        """With `only`, just those rows and the ones whose results they may take."""
        layout, tables = self.layout, []
        is_once = layout.plan.has_stages and observed.is_unadjusted
        for stage in layout.stages[: 1 if is_once else None]:
            for section in layout.plan.sections:
                table = section.table.model_copy(update={"stage": "both" if is_once else stage})
                points = [Point(stage, row.label) for row in table.rows]
                if only is not None and not (table.statistic or table.without_uncertainty):
                    points = [point for point in points if point in only]
                    table = table.model_copy(update={"fit": None, "with_uncertainty_line": False})
                if rows := [self.row(observed, point) for point in points]:
                    tables.append(table.model_copy(update={"rows": rows}))
        return tables

    def trial(self, report: Report, tables: Iterable[Table]) -> Work:
        """The work of a report that is not stored, with these tables."""
        report.tables = dumped(tables)
        work = Work(report)
        work.budgets = {t.budget: self.layout.budgets[t.budget] for t in work.entered if t.budget}
        return work


def dumped(tables: Iterable[Table]) -> list[dict[str, object]]:
    return [table.model_dump(exclude_defaults=True) for table in tables]


def _cell(texts: list[str]) -> Readings:
    """One reading keeps its typed digits. Several that cannot be read are left to their row."""
    given = [text for text in texts if text]
    if len(given) < 2:
        return "".join(given)
    try:
        return [read_number(text) for text in given]
    except Refusal:
        return "; ".join(given)
