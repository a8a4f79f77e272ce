"""Readings that an instrument in good order might give."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import cycle, islice
from statistics import fmean

from apps.budgets.models import BudgetVersion, SampleInput
from apps.decisions.characteristics import Characteristic, folded
from apps.procedures.blanks import Place
from apps.procedures.filling import Observations
from apps.procedures.plan import Measured, Plan, Section
from apps.procedures.units import converts
from apps.reports.results import cells
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.tables import Readings, Row, Standards
from labunc.metrology.units import convert_value
from labunc.notices import Refusal

_STEPS = 4
# A budget whose own result is within this many U of zero gives an error, and not a value.
_NEAR_ZERO = 20

# The budgets applied to some observations, by the row's label.
Compute = Callable[[Observations], Mapping[str, AppliedBudget]]


@dataclass(frozen=True)
class Series:
    """Readings whose scatter keeps its share of their level."""

    level: float
    shares: tuple[float, ...]

    @property
    def readings(self) -> list[float]:
        return [float(f"{self.level * share:.12g}") for share in self.shares]


@dataclass
class Aim:
    """Moves the readings at one place, by the secant method, until the result is on `target`."""

    place: Place
    series: Series
    target: float
    before: tuple[float, float] | None = None  # the level that was tried, and its miss

    def improve(self, applied: AppliedBudget) -> bool:
        level, miss = self.series.level, applied.reported.value - self.target
        if abs(miss) <= applied.expanded_uncertainty / 2:
            return False
        step = abs(level) / 100 or 0.01
        if self.before and miss != self.before[1]:
            step = -miss * (level - self.before[0]) / (miss - self.before[1])
        self.before, self.series = (level, miss), Series(level + step, self.series.shares)
        return True


class Inventor:
    """Invents for a plan without stages."""

    def __init__(
        self, plan: Plan, budgets: Mapping[int, BudgetVersion], limits: list[Characteristic]
    ) -> None:
        self.plan, self.budgets = plan, budgets
        self.limits = {folded(item.name): item for item in limits}
        self.cells: dict[Place, Readings] = {}
        self.standards: dict[Place, Standards] = {}
        self.aims: list[Aim] = []

    def observations(self, compute: Compute) -> Observations:
        for section, row in self.plan.points():
            budget = self.budgets.get(section.table.budget or 0)
            if budget:
                self._for_a_budget(section, row, budget)
            elif not section.table.budget:
                for measured in section.measured:
                    self.cells[Place.of("", row, measured)] = self._typed(section, row, measured)
        observed, aims = Observations(self.cells, self.standards), self.aims
        for _step in range(_STEPS):
            results = compute(observed) if aims else {}
            aims = [
                a for a in aims if a.place.point in results and a.improve(results[a.place.point])
            ]
            self.cells.update((aim.place, aim.series.readings) for aim in aims)
        return observed

    def _for_a_budget(self, section: Section, row: Row, budget: BudgetVersion) -> None:
        output = (
            section.table.output if section.table.output in budget.outputs else budget.outputs[0]
        )
        typical = AppliedBudget(budget.document, budget.result, output)
        inputs = {each.name: each for each in budget.sample_inputs}
        nominal, unit = _number(row.nominal), section.table.nominal_unit or typical.reported.unit
        movable = []
        for measured in (each for each in section.measured_at(row) if each.name in inputs):
            place, wanted = Place.of("", row, measured), inputs[measured.name]
            series = _like_the_budget(typical, wanted, measured.count)
            if measured.per == "point" and nominal is not None:
                if converts(unit, wanted.unit) and not wanted.takes_responses:
                    series = Series(convert_value(nominal, unit, wanted.unit), series.shares)
                movable.append((measured.count, place, series))
            self.cells[place] = series.readings
            if line := typical.inputs[measured.name].standards:
                self.standards[place] = Standards(x=line.amounts, y=line.responses)
        if movable and nominal is not None:
            _count, place, series = max(movable, key=lambda candidate: candidate[0])
            if self._gives_an_error(section, row, typical):
                self.aims.append(Aim(place, series, 0))
            elif converts(unit, typical.reported.unit):
                self.aims.append(
                    Aim(place, series, convert_value(nominal, unit, typical.reported.unit))
                )

    def _gives_an_error(self, section: Section, row: Row, typical: AppliedBudget) -> bool:
        if item := self._limits_of(section, row):
            return item.applies_to == "error"
        is_small = abs(typical.reported.value) < _NEAR_ZERO * typical.expanded_uncertainty
        return bool(section.table.sign) or is_small

    def _typed(self, section: Section, row: Row, measured: Measured) -> Readings:
        nominal, item = _number(row.nominal), self._limits_of(section, row)
        if section.table.statistic:
            step = float(f"{self._usual_size(row.label):.1g}")
            steps = islice(cycle((0, 1, -1)), measured.count)
            return [float(f"{(nominal or 0) + step * each:.12g}") for each in steps]
        if item and item.conforming:
            return item.conforming[0]
        if item and item.upper is not None and item.unit == row.unit:
            return f"{((item.lower or 0) + item.upper) / 2:.2g}"
        is_number = item or row.U != "" or section.table.without_uncertainty
        return (nominal or 1.0) if is_number else "…"

    def _usual_size(self, label: str) -> float:
        """Of a statistic, as a budget that takes it has it."""
        for section in self.plan.sections:
            budget = self.budgets.get(section.table.budget or 0)
            for name, taken in section.results_taken.items():
                if budget and taken == label and name in budget.result["inputs"]:
                    return budget.result["inputs"][name]["value"] or 0.01
        return 0.01

    def _limits_of(self, section: Section, row: Row) -> Characteristic | None:
        return self.limits.get(folded(section.table.characteristic_of(row) or row.label))


def _like_the_budget(typical: AppliedBudget, wanted: SampleInput, count: int) -> Series:
    given = typical.inputs[wanted.name]
    readings = given.readings or [given.value]
    level = fmean(readings)
    shares = [reading / level if level else 1 for reading in readings]
    return Series(level, tuple(islice(cycle(shares), count)) if count > 1 else (1,))


def _number(cell: str | float) -> float | None:
    try:
        return cells.number(cell, "nominal")
    except Refusal:  # It is empty, or the row will name its fault.
        return None
