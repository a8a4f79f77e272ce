"""What a record says, against what it would say now. It is stored, and shown in any language."""

import math
import re
from collections.abc import Iterable, Mapping
from enum import StrEnum
from hashlib import sha256
from typing import Annotated, Any, Self

from pydantic import PlainSerializer, PlainValidator

from apps.reports.snapshot import Part, Sides
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import Notice, Refusal

MOST_CHANGES = 2000
# Float error is far below the first share of U and the second of the value, and print far above.
_OF_UNCERTAINTY, _OF_VALUE = 1e-6, 1e-12


class Effect(StrEnum):
    """The gravest comes first."""

    VERDICT = "verdict"
    REFUSED = "refused"
    FIGURE = "figure"
    QUESTION = "question"
    UNKNOWN = "unknown"
    NONE = "none"


class Amount(Part):
    """A value, whose coverage interval reaches `below` under it and `above` over it."""

    value: float
    below: float
    above: float
    unit: str

    @property
    def U(self) -> float:
        return (self.below + self.above) / 2

    def to(self, unit: str) -> Self | None:
        """None if the units are of different kinds."""
        try:
            value = convert_value(self.value, self.unit, unit)
            step = convert_difference(1, self.unit, unit)
        except Refusal:
            is_respelt = re.findall(r"[\w/%]", self.unit) == re.findall(r"[\w/%]", unit)
            return self.model_copy(update={"unit": unit}) if is_respelt else None
        return type(self)(value=value, below=step * self.below, above=step * self.above, unit=unit)

    def equals(self, other: "Amount", noise: float = 0) -> bool:
        """2 g/L is 2000 mg/L. `noise` is in this one's unit."""
        if (converted := other.to(self.unit)) is None:
            return False
        slack = noise + _OF_UNCERTAINTY * self.U + _OF_VALUE * abs(self.value)
        return all(
            abs(getattr(self, name) - getattr(converted, name)) <= slack
            for name in ("value", "below", "above")
        )


def _notice(given: Notice | Mapping[str, Any]) -> Notice:
    return given if isinstance(given, Notice) else Notice.from_warning(given)


class Objection(Part):
    """Why a record would be refused, or has to be answered for. `place` is a row's name."""

    notice: Annotated[Notice, PlainValidator(_notice), PlainSerializer(Notice.as_stored)]
    place: str = ""


class Limit(Part):
    at: float
    text: str


class Printed(Part):
    """One result as its record prints it."""

    text: str
    amount: Amount | None = None
    verdict: str = ""
    limits: str = ""
    tolerance: Sides[Limit] | None = None
    acceptance: Sides[Limit] | None = None
    risk: str = ""
    risk_kind: str = ""
    in_scope: bool | None = None

    def has_figure_of(self, other: "Printed") -> bool:
        """A change too small to be printed is none, and neither is another way to print it."""
        if self.text == other.text:
            return True
        return bool(self.amount and other.amount and self.amount.equals(other.amount))


class Change(Part):
    """`now` is None for a result that can no longer be computed."""

    name: str
    was: Printed
    now: Printed | None
    table: str = ""
    stage: str = ""
    is_result: bool = True  # and not a figure beside one, or a curve's coefficient
    column: str = ""  # the heading of a figure beside a result

    @property
    def is_of_verdict(self) -> bool:
        return self.now is not None and verdicts_differ(self.was.verdict, self.now.verdict)

    @property
    def shift(self) -> float | None:
        """How far the value moves, in the unit in which it was stated."""
        was, now = self.was.amount, self.now_as_stated
        return now.value - was.value if was and now else None

    @property
    def now_as_stated(self) -> Amount | None:
        """In the unit of the record."""
        was, now = self.was.amount, self.now.amount if self.now else None
        return now.to(was.unit) if was and now else None

    @property
    def shift_in_U(self) -> float | None:
        """As a multiple of the U that was stated."""
        was, shift = self.was.amount, self.shift
        if shift is None or not (was and was.U):
            return None
        return ratio if math.isfinite(ratio := abs(shift) / was.U) else None


class Comparison(Part):
    """Of the `compared` results, `changed` differ. The verdicts are the item's.

    `changes` also has the other printed figures that differ. `left_out` did not fit into it.
    """

    compared: int = 0
    changed: int = 0
    changes: list[Change] = []
    left_out: int = 0
    verdict_was: str = ""
    verdict_now: str = ""
    refusals: list[Objection] = []
    questions: list[Objection] = []
    is_unknown: bool = False  # it rests on what was recalled in a way that cannot be computed

    @classmethod
    def of(cls, compared: int, changes: Iterable[Change], **rest: object) -> Self:
        every = list(changes)
        kept, changed = every[:MOST_CHANGES], sum(change.is_result for change in every)
        left_out = len(every) - len(kept)
        return cls(compared=compared, changed=changed, changes=kept, left_out=left_out, **rest)

    @classmethod
    def refused(cls, notices: Iterable[Notice]) -> Self:
        distinct = {notice.text(): notice for notice in notices}
        return cls(refusals=[Objection(notice=notice) for notice in distinct.values()])

    @property
    def objections(self) -> list[Objection]:
        return [*self.refusals, *self.questions]

    @property
    def has_other_verdict(self) -> bool:
        return verdicts_differ(self.verdict_was, self.verdict_now)

    @property
    def changed_verdicts(self) -> int:
        return sum(change.is_of_verdict for change in self.changes)

    @property
    def effect(self) -> Effect:
        effects = {
            Effect.VERDICT: self.has_other_verdict or self.changed_verdicts,
            Effect.REFUSED: self.refusals,
            Effect.FIGURE: self.changes,
            Effect.QUESTION: self.questions,
            Effect.UNKNOWN: self.is_unknown,
        }
        return next((effect for effect, applies in effects.items() if applies), Effect.NONE)

    @property
    def gravest_first(self) -> list[Change]:
        """Changes of a verdict, and then the largest."""
        return sorted(self.changes, key=lambda c: (not c.is_of_verdict, -(c.shift_in_U or 0)))

    @property
    def digest(self) -> str:
        """The same whenever the same is found, however the messages are worded by then."""
        changes = [
            (c.name, c.now and (c.now.text, c.now.verdict, c.now.limits)) for c in self.changes
        ]
        findings = [(each.notice.code, each.place) for each in self.objections]
        return sha256(repr((changes, findings, self.verdict_now)).encode()).hexdigest()


def verdicts_differ(was: str, now: str) -> bool:
    """A result that was not judged, and would pass, takes nothing from its record."""
    return was != now and (was, now) != ("", "pass")
