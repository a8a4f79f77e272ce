"""A batch as one person's data sheet has it: what is saved, with what they have typed since."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from apps.batches import checks as of_the_batch
from apps.batches.content import Composer, unjudged
from apps.batches.files.contents import Occasion
from apps.batches.filling import Filler
from apps.batches.models import BatchItem
from apps.batches.observed import Observed, Point
from apps.batches.sheet.rows import Cells, Key, cells_at, with_cells
from apps.batches.summary import Outcome, PlacedFinding
from apps.procedures.checks import check as against_the_procedure
from apps.reports import checks
from labunc.findings import Level

# These are shown while a row is still being filled. The others wait until it is complete.
_OF_ONE_CELL = ("not_a_number", "ambiguous_number", "ambiguous_list", "overload")


@dataclass
class RowResult:
    outcome: Outcome | None = None
    findings: list[PlacedFinding] = field(default_factory=list)


class SheetState:
    """`typed` has the cells of the rows that are not saved."""

    def __init__(
        self,
        composer: Composer,
        items: Iterable[BatchItem],
        typed: dict[Key, Cells],
        occasion: Occasion,
    ) -> None:
        self.composer, self.layout, self.occasion = composer, composer.layout, occasion
        self.items, self.typed = {item.pk: item for item in items}, typed

    @cached_property
    def saved(self) -> dict[int, Observed]:
        """By the item's id; 0 is the batch."""
        own = {pk: item.observations for pk, item in self.items.items()}
        return {0: self.composer.batch.shared} | own

    @cached_property
    def current(self) -> dict[int, Observed]:
        observed = dict(self.saved)
        for key, cells in self.typed.items():
            if key.item in observed:
                observed[key.item] = with_cells(observed[key.item], key.point, cells, self.occasion)
        return observed

    def cells(self, key: Key) -> Cells:
        return cells_at(self.current[key.item], key.point)

    def affected_by(self, changed: Iterable[Key], shown: Collection[Point]) -> list[Key]:
        """The rows whose results follow from these."""
        keys = []
        for key in changed:
            table = self.layout.asked[key.label].section.table if key.label else None
            if table and not (table.statistic or table.without_uncertainty):
                keys.append(key)
            else:
                keys += [Key(pk, *p) for pk in self.items if key.item in (0, pk) for p in shown]
        return [key for key in keys if key.item in self.items]

    def results(self, keys: Iterable[Key]) -> dict[Key, RowResult]:
        by_item = defaultdict(set)
        for key in keys:
            by_item[key.item].add(key.point)
        filler = replace(self.composer.filler, shared=self.current[0])
        return {
            Key(pk, *point): result
            for pk, points in by_item.items()
            for point, result in self._results_of(filler, self.items[pk], points).items()
        }

    def _results_of(
        self, filler: Filler, item: BatchItem, points: set[Point]
    ) -> dict[Point, RowResult]:
        observed, results = self.current[item.pk], {point: RowResult() for point in points}
        if not (begun := {p for p in points if observed.readings_at(p) or p in observed.reasons}):
            return results
        report = self.composer.unsaved_report(item, observed)
        tables = filler.tables(observed, only=begun)
        work = filler.trial(report, tables if report.agreement else map(unjudged, tables))
        for table, row in work.rows():
            outcome = Outcome.of(table.entered.stage, row.result)
            results.get(Point(outcome.stage, outcome.point), RowResult()).outcome = outcome
        for finding in checks.run(work, [*checks.OF_EACH_TABLE, against_the_procedure]):
            placed = PlacedFinding.of(finding, work.entered)
            point = Point(placed.stage, placed.point)
            # Without an agreement the rows are not judged, which the batch's page asks about.
            if point in begun and finding.notice.code != "departs":
                results[point].findings.append(placed)
        for point in begun:
            result, section = results[point], self.layout.asked[point.label].section
            own = of_the_batch.of_the_readings(section, observed, point)
            result.findings += (PlacedFinding.of(finding, []) for finding in own)
            if self._is_being_filled(observed, point):
                result.findings = [f for f in result.findings if f.notice.code in _OF_ONE_CELL]
            if any(finding.level is Level.STOP for finding in result.findings):
                result.outcome = None
        return results

    def _is_being_filled(self, observed: Observed, point: Point) -> bool:
        """A reading that is a word stands for all of its row."""
        given = {r.name: [text for text in r.texts if text] for r in observed.readings_at(point)}
        asked = self.layout.asked[point.label]
        is_short = any(len(given.get(b.place.name, [])) < b.measured.count for b in asked.own)
        has_a_word = any(not text[-1].isdigit() for texts in given.values() for text in texts)
        has_a_word &= any(blank.takes_words for blank in asked.own)
        return is_short and not has_a_word and point not in observed.reasons
