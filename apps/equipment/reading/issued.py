"""The calibration certificates that the laboratory itself has issued for an item."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date

from apps.equipment.history import Series
from apps.equipment.models import Item
from apps.equipment.reading.transcript import Result, Transcript, paired
from apps.reports import snapshot
from apps.reports.models import Kind, Report, ReportQuerySet
from apps.versions.models import State
from labunc.metrology.standards import Meaning, Observation
from labunc.metrology.units import convert_difference, convert_value
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Notice, Refusal

_FAILED = ("fail", "conditional_fail")


def valid_calibrations(item: Item) -> ReportQuerySet:
    """Those that are neither withdrawn nor replaced, the latest first."""
    issued = item.reports.issued().filter(kind=Kind.CALIBRATION, withdrawal=None)
    return issued.exclude(amendment__state=State.ISSUED).order_by("-work_ended_on", "-pk")


def stated_meaning(report: Report) -> str:
    """What an issued report says that its results are, if it does."""
    tables = report.snapshot.tables if report.content else []
    return next((_meaning(table) for table in tables if table.sign), "")


def _meaning(table: snapshot.ResultTable) -> str:
    """A measure's value is its nominal value plus its deviation, as with a correction."""
    return "correction" if table.sign == "deviation" else table.sign


def transcript(report: Report, meaning: Meaning, is_set: bool) -> Transcript:
    """With the figures as they are printed."""
    content, results, notes = report.snapshot, [], []
    for table in content.tables:
        if _meaning(table) not in ("", meaning):
            message = N_("The certificate itself says that its results are of another kind.")
            raise Refusal.of("invalid_value", message, field="meaning")
        for row in table.rows:
            if row.nominal and row.display and row.display.U and row.display.k:
                results.append(_printed(table, row, row.display))
            else:
                notes.append(Notice.of("left_out", N_("“%(name)s” was left out."), name=row.name))
    results, unpaired = paired(results, meaning)
    assert report.number is not None
    assert report.work_ended_on is not None
    return Transcript(
        number=report.number,
        issuer=content.laboratory.name[content.languages[0]],
        calibrated_on=report.work_ended_on,
        meaning=meaning,
        results=results,
        is_set=is_set,
        out_of_tolerance=any(row.verdict in _FAILED for row in content.results),
        notes=notes + unpaired,
    )


def _printed(table: snapshot.ResultTable, row: snapshot.Result, shown: snapshot.Display) -> Result:
    return Result(
        heading=row.characteristic or table.title,
        point=float(row.nominal),
        unit=row.nominal_unit,
        result=float(shown.value),
        result_unit=row.unit,
        U=float(shown.U),
        k=float(shown.k),
        is_before_adjustment=table.stage == "before",
    )


@dataclass(frozen=True)
class _Calibrated:
    day: date
    found: snapshot.Result
    left: snapshot.Result

    def observation(self, unit: str) -> Observation:
        """A row may be printed with another prefix each time."""
        found, left = (convert_value(r.value or 0, r.unit, unit) for r in (self.found, self.left))
        low, high = self.left.interval or (0, 0)
        U = convert_difference((high - low) / 2, self.left.unit, unit)
        return Observation(self.day, found, left, U)


def series(latest_first: Iterable[Report]) -> Iterator[Series]:
    """A point is followed from one report to the next by its name, nominal value and kind."""
    points: dict[Hashable, list[_Calibrated]] = defaultdict(list)
    for report in latest_first:
        tables = report.snapshot.tables
        found = _by_point(table for table in tables if table.stage == "before")
        left = found | _by_point(table for table in tables if table.stage != "before")
        for point, row in left.items():
            points[point].append(
                _Calibrated(report.work_ended_on or date.min, found.get(point, row), row)
            )
    for calibrations in points.values():
        row = calibrations[0].left
        limits = row.decision.specification if row.decision else snapshot.Tolerance()
        observations = []
        for each in reversed(calibrations):
            with suppress(Refusal):  # Its unit has another qualifier.
                observations.append(each.observation(row.unit))
        if observations:
            yield Series(row.name, row.unit, observations, limits.lower, limits.upper)


def _by_point(tables: Iterable[snapshot.ResultTable]) -> dict[Hashable, snapshot.Result]:
    """A point that is measured twice, as on the way up and down, counts as two."""
    rows: dict[Hashable, snapshot.Result] = {}
    seen = Counter[Hashable]()
    for row in (row for table in tables for row in table.rows if row.display):
        point = (row.label, row.nominal and float(row.nominal), row.nominal_unit, _kind(row.unit))
        seen[point] += 1
        rows[point, seen[point]] = row
    return rows


def _kind(unit: str) -> Hashable:
    """The same for units that differ only by a factor."""
    read = read_unit(unit)
    return (read.dimension, read.zero) if read.dimension else unit
