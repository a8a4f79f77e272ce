"""A procedure as its batches see it: the points, and what is asked at each."""

import re
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from apps.batches.observed import Point
from apps.budgets.models import BudgetVersion, Method
from apps.procedures.blanks import Blank, Place, blanks_of, stages_of
from apps.procedures.budgets import budgets_of
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Section
from apps.reports.results.tables import Row, Stage
from labunc.metrology.budget.curves import curve_of, with_own_curves
from labunc.metrology.budget.kinds.curve import DEFINITION

_BLANK = re.compile(r"\bblank\b|_bl(an)?k$|바탕|공시험|공시료", re.IGNORECASE)


@dataclass(frozen=True)
class Axes:
    """Of a calibration line. On one that is read forwards, the responses lie along x."""

    amount_unit: str
    response_unit: str
    is_forward: bool
    definition: dict[str, Any]  # of any curve but a plain straight line


@dataclass(frozen=True)
class Asked:
    """One point of the procedure, with its blanks by the input's name."""

    index: int  # of its section
    section: Section
    row: Row
    blanks: dict[str, Blank]

    @cached_property
    def own(self) -> list[Blank]:
        """Those that are measured at the point, and not once for the item or the batch."""
        return [blank for blank in self.blanks.values() if blank.place.point]

    @cached_property
    def blank_input(self) -> str:
        """The input that the run's blank fills, if the budget corrects for one."""
        names = (b.place.name for b in self.blanks.values() if _is_for_the_blank(b))
        return next(names, "") if len(self.blanks) > 1 else ""

    @cached_property
    def candidates(self) -> list[Blank]:
        """What a column may hold that is named after the point alone."""
        aside = (self.blank_input, self.section.table.dilution)
        return [blank for blank in self.own if blank.place.name not in aside] or self.own


class Layout:
    def __init__(self, procedure: ProcedureVersion) -> None:
        self.procedure, self.plan = procedure, procedure.planned
        self.stages = stages_of(self.plan)

    @cached_property
    def blanks(self) -> dict[Place, Blank]:
        return {blank.place: blank for blank in blanks_of(self.plan)}

    @cached_property
    def asked(self) -> dict[str, Asked]:
        """By the point's label."""
        points = {}
        for index, section in enumerate(self.plan.sections):
            for row in section.table.rows:
                places = (Place.of(self.stages[0], row, m) for m in section.measured_at(row))
                blanks = {place.name: self.blanks[place] for place in places}
                points[row.label] = Asked(index, section, row, blanks)
        return points

    @cached_property
    def shared(self) -> dict[str, Blank]:
        """What is measured once for an item or a batch, by name."""
        return {place.name: blank for place, blank in self.blanks.items() if not place.point}

    def has(self, point: Point) -> bool:
        return point.stage in self.stages and point.label in self.asked

    def points(self, is_unadjusted: bool = False) -> Iterator[Point]:
        stages: tuple[Stage, ...] = self.stages[:1] if is_unadjusted else self.stages
        return (Point(stage, label) for stage in stages for label in self.asked)

    @cached_property
    def budgets(self) -> dict[int, BudgetVersion]:
        """By the law of propagation, for figures that cannot wait for Monte Carlo."""
        budgets = {pk: copy(each) for pk, each in budgets_of(self.plan).items() if each.document}
        for budget in budgets.values():
            budget.method = Method.FIRST_ORDER
        return budgets

    def axes(self, label: str, name: str) -> Axes | None:
        """None unless the input is read back from a line or a curve."""
        return self._axes.get((self.asked[label].section.table.budget or 0, name))

    @cached_property
    def _axes(self) -> dict[tuple[int, str], Axes]:
        return {
            (pk, each["name"]): Axes(
                curve.get("unit") or each.get("unit") or "",
                curve.get("response_unit") or "",
                curve.get("read") == "y",
                {name: curve[name] for name in DEFINITION if name in curve}
                if curve["kind"] == "curve"
                else {},
            )
            for pk, budget in self.budgets.items()
            for each in with_own_curves(budget.document["inputs"])
            if (curve := curve_of(each))
        }

    def unit_of(self, label: str, blank: Blank) -> str:
        """The unit in which a blank is filled: for a line, that of the instrument's responses."""
        axes = self.axes(label, blank.place.name) if label else None
        return axes.response_unit if axes else blank.unit


def _is_for_the_blank(blank: Blank) -> bool:
    return any(_BLANK.search(name) for name in (blank.heading, blank.place.name))
