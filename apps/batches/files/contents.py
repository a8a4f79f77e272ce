"""What files hold, once they are understood."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from apps.batches.files.names import Topic
from apps.batches.observed import BlankResult, DayLine, Point, Reading
from apps.procedures.blanks import Place
from apps.procedures.mapping import Use
from labunc.notices import Notice
from labunc.tables import Table


@dataclass(frozen=True)
class Occasion:
    """Who measured, when and with what, wherever a file does not say."""

    by: str
    day: date
    instrument: str = ""
    identity: str = ""  # of the item, for a file that names none


@dataclass
class Specimen:
    """An item, a control or a blank, with what the files say of it. `row` is its first."""

    identity: str
    row: int
    details: dict[str, Any] = field(default_factory=dict)
    readings: dict[Place, Reading] = field(default_factory=dict)
    reasons: dict[Point, str] = field(default_factory=dict)
    stages: set[str] = field(default_factory=set)

    @property
    def is_unadjusted(self) -> bool:
        return self.stages == {"both"}


@dataclass(frozen=True)
class Word:
    """A heading or a word of a file, and what it is taken to mean: None is a question."""

    topic: Topic
    text: str
    meaning: Use | str | None


@dataclass(frozen=True)
class ControlValue:
    """`source` is the same however often, and in whatever encoding, its run is read."""

    name: str
    point: str
    chart: int
    day: date
    value: float
    unit: str
    source: str


@dataclass
class FileContents:
    """`items` go by their folded identity."""

    name: str
    content: bytes
    table: Table | None = None
    words: dict[tuple[Topic, str], Word] = field(default_factory=dict)
    faults: list[Notice] = field(default_factory=list)
    remarks: list[Notice] = field(default_factory=list)
    items: dict[str, Specimen] = field(default_factory=dict)
    controls: list[Specimen] = field(default_factory=list)
    blanks: list[Specimen] = field(default_factory=list)
    lines: list[DayLine] = field(default_factory=list)
    control_values: list[ControlValue] = field(default_factory=list)
    blank_results: list[BlankResult] = field(default_factory=list)
