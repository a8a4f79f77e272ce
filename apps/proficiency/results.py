"""A round's rows, as they are entered and as they are scored."""

from typing import Annotated, Literal

from pydantic import Field, StrictStr

from labunc.metrology.budget.kinds import UnitText
from labunc.metrology.schema import Count, NonNegative, Number, Positive, Schema
from labunc.metrology.studies.scores import Signal

MOST_ROWS = 500
SIGNALS: tuple[Signal, ...] = ("satisfactory", "warning", "action")  # the gravest last

ScoreName = Literal["z", "z_prime", "zeta", "En"]
SYMBOLS: dict[ScoreName, str] = {"z": "z", "z_prime": "z′", "zeta": "ζ", "En": "En"}

_Id = Annotated[Count, Field(gt=0, lt=2**63)]
_Name = Annotated[StrictStr, Field(min_length=1, max_length=200)]


class Measurement(Schema):
    """All its figures are in `unit`. `scope_item` takes the place of the round's."""

    analyte: _Name
    sample: _Name | None = None
    unit: UnitText | None = None
    value: Number
    U: NonNegative | None = None
    k: Positive | None = None
    assigned: Number
    assigned_U: NonNegative | None = None
    assigned_k: Positive | None = None
    sigma: Positive | None = None
    scope_item: _Id | None = None
    budget: _Id | None = None

    @property
    def name(self) -> str:
        return f"{self.analyte} ({self.sample})" if self.sample else self.analyte


class Score(Schema):
    """z does not count where the assigned value is too uncertain for it. z′ does."""

    value: float
    signal: Signal
    counts: bool = True


class Outcome(Schema):
    """`scope_item` and `budget_series` say on which reports it bears."""

    measured: Measurement
    scores: dict[ScoreName, Score]
    scope_item: int | None = None
    budget_series: int | None = None

    @property
    def signal(self) -> Signal:
        signals = (score.signal for score in self.scores.values() if score.counts)
        return max(signals, key=SIGNALS.index)
