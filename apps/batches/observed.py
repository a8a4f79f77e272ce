"""What was observed on an item, as its batch keeps it."""

from datetime import date
from functools import cached_property
from typing import Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict

from apps.procedures.blanks import Place
from apps.reports.results.tables import Stage, Standards


class Point(NamedTuple):
    stage: Stage
    label: str


class Document(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    def stored(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)


class Reading(Document):
    """The readings of one input, as text, and where they came from.

    An input that is measured once for an item has no `point`, except where one point had another
    value, as when one analyte is run again at another dilution.
    """

    stage: Stage = ""
    point: str = ""
    name: str
    texts: list[str]
    by: str
    day: date
    instrument: str = ""
    file: str = ""
    rows: list[int] = []
    in_file: list[str] = []  # what the file said, if that has been typed over
    line: Standards | None = None  # the standards that were run with it

    @property
    def place(self) -> Place:
        return Place(self.stage, self.point, self.name)

    @property
    def text(self) -> str:
        return "; ".join(filter(None, self.texts))


class Omission(Document):
    stage: Stage = ""
    point: str
    reason: str


class Repeat(Document):
    """A measurement that another took the place of."""

    stage: Stage = ""
    point: str
    readings: list[Reading]
    result: str
    reason: str
    by: str
    day: date


class Observed(Document):
    readings: list[Reading] = []
    omissions: list[Omission] = []
    repeats: list[Repeat] = []
    is_unadjusted: bool = False  # as left is as found

    @cached_property
    def by_place(self) -> dict[Place, Reading]:
        return {reading.place: reading for reading in self.readings}

    @cached_property
    def reasons(self) -> dict[Point, str]:
        """Why each point that was left out was."""
        return {Point(each.stage, each.point): each.reason for each in self.omissions}

    def readings_at(self, point: Point) -> list[Reading]:
        """The point's own, without what it shares with the others."""
        return [each for each in self.readings if (each.stage, each.point) == point]

    def repeats_at(self, point: Point) -> list[Repeat]:
        return [each for each in self.repeats if (each.stage, each.point) == point]

    def changed(self, **parts: Any) -> Self:
        # `model_copy` would carry the cached properties along.
        return type(self)(**{name: getattr(self, name) for name in type(self).model_fields} | parts)

    def holding(self, readings: dict[Place, Reading], reasons: dict[Point, str]) -> Self:
        omissions = [
            Omission(stage=point.stage, point=point.label, reason=reason)
            for point, reason in reasons.items()
            if reason
        ]
        return self.changed(readings=list(readings.values()), omissions=omissions)


class DayLine(Document):
    """The standards of one analyte in one run."""

    point: str
    name: str
    standards: Standards
    day: date
    file: str


class BlankResult(Document):
    """A blank, calculated like a sample. `loq` is that of its analyte, if it has one."""

    name: str
    point: str
    value: float
    unit: str
    loq: float | None = None
    day: date

    @property
    def is_quantified(self) -> bool:
        return self.loq is not None and self.value >= self.loq
