"""One result of a batch, with all that it came from."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from apps.batches.content import Composer
from apps.batches.display.review import FindingLine
from apps.batches.display.run import ShownLine
from apps.batches.display.words import point_name
from apps.batches.earlier import earlier_reports, earlier_results
from apps.batches.models import BatchItem
from apps.batches.observed import DayLine, Point, Reading, Repeat
from apps.batches.summary import Outcome, PlacedFinding, point_of
from apps.budgets.display.table import Table, budget_table
from apps.reports import checks, findings
from apps.reports.models import Report
from apps.reports.results.rows import ComputedRow
from apps.reports.results.work import ComputedTable, Work
from labunc.tables.row_numbers import write_rows


@dataclass(frozen=True)
class ShownReading:
    heading: str
    unit: str
    reading: Reading

    @property
    def source(self) -> str:
        if not self.reading.file:
            return _("Typed on the data sheet")
        rows = write_rows(self.reading.rows)
        return _("%(file)s, row %(rows)s") % {"file": self.reading.file, "rows": rows}


class ShownResult:
    def __init__(self, item: BatchItem, point: Point) -> None:
        self.item, self.point, self.name = item, point, point_name(point)
        self.composer, self.observed = Composer(item.batch), item.observations
        self.layout = self.composer.layout

    @cached_property
    def _work(self) -> Work:
        if self.item.report:
            return Work(self.item.report)
        filler, report = (
            self.composer.filler,
            self.composer.unsaved_report(self.item, self.observed),
        )
        return filler.trial(report, filler.tables(self.observed, only=[self.point]))

    @cached_property
    def computed(self) -> tuple[ComputedTable, ComputedRow] | None:
        pairs = self._work.rows()
        is_it = (p for p in pairs if point_of(p[0].entered.stage, p[1].entered.label) == self.point)
        return next(is_it, None)

    @property
    def outcome(self) -> Outcome | None:
        """Of a signed report, as it was signed."""
        if self.item.report and not self.item.is_editable:
            tables = self.item.report.snapshot.tables
            outcomes = (Outcome.of(table.stage, row) for table in tables for row in table.rows)
            return next((each for each in outcomes if (each.stage, each.point) == self.point), None)
        return self.computed and Outcome.of(self.computed[0].entered.stage, self.computed[1].result)

    @cached_property
    def findings(self) -> list[FindingLine]:
        work, report = self._work, self.item.report
        if report and not report.is_editable:
            pairs = [(kept.finding, kept.reason) for kept in findings.kept_by(report)]
        else:
            pairs = [
                (each, "") for each in checks.run(work, None if report else checks.OF_EACH_TABLE)
            ]
        placed = ((PlacedFinding.of(finding, work.entered), reason) for finding, reason in pairs)
        return [
            FindingLine(each.id, each.level, each.notice.text(_), each.link, reason)
            for each, reason in placed
            if (each.stage, each.point) == self.point
        ]

    @cached_property
    def readings(self) -> list[ShownReading]:
        readings = self.composer.filler.readings_at(self.observed, self.point)
        return [self._shown(reading) for reading in readings.values()]

    @property
    def is_measured(self) -> bool:
        return bool(self.observed.readings_at(self.point))

    @property
    def repeats(self) -> list[tuple[Repeat, list[ShownReading]]]:
        repeats = self.observed.repeats_at(self.point)
        return [(repeat, [*map(self._shown, repeat.readings)]) for repeat in repeats]

    def _shown(self, reading: Reading) -> ShownReading:
        blank = self.layout.asked[self.point.label].blanks[reading.name]
        unit = self.layout.unit_of(self.point.label, blank)
        return ShownReading(blank.heading or _("Reading"), unit, reading)

    @cached_property
    def budget(self) -> Table | None:
        applied = self.computed and self.computed[1].applied
        return budget_table(applied.result, applied.output, applied.document) if applied else None

    @property
    def lines(self) -> list[ShownLine]:
        return [
            ShownLine(
                self.layout,
                DayLine(point=r.point, name=r.name, standards=standards, day=r.day, file=r.file),
            )
            for r in (each.reading for each in self.readings)
            if r.point and (standards := self.composer.filler.line_of(r))
        ]

    @cached_property
    def earlier(self) -> tuple[Report, Outcome] | None:
        outcome = earlier_results([self.item], self.layout).get(self.item.pk, {}).get(self.point)
        return (earlier_reports([self.item])[self.item.pk], outcome) if outcome else None
