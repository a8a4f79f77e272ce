"""Scores of a proficiency test (ISO 13528 clause 9)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labunc.metrology.decision.exact import difference
from labunc.metrology.finite import finite_result
from labunc.metrology.schema import NonNegative, Number, Positive, Schema, parse
from labunc.notices import N_, Notice, Refusal

MOST_RESULTS = 10_000

Signal = Literal["satisfactory", "warning", "action"]


class Reported(Schema):
    value: Number
    U: NonNegative | None = None
    k: Positive | None = None

    @property
    def u(self) -> float | None:
        """A coverage factor is never assumed."""
        return None if self.U is None or self.k is None else self.U / self.k


class Scores(Schema):
    type: Literal["scores"] = "scores"
    assigned: Reported
    results: Annotated[list[Reported], Field(min_length=1, max_length=MOST_RESULTS, fail_fast=True)]
    sigma: Positive | None = None

    @model_validator(mode="after")
    def _can_be_scored(self) -> Self:
        for index, result in enumerate(self.results):
            if not (self.sigma or _combined(result.U, self.assigned.U)):
                template = N_("A score needs sigma, or the U of the result and the assigned value.")
                raise Refusal.of("invalid_value", template, field=f"results.{index}")
        return self


@dataclass(frozen=True)
class Scored:
    """A score is None where what it needs was not given. `signals` has one for each other."""

    difference: float
    z: float | None
    z_prime: float | None
    zeta: float | None
    En: float | None
    signals: dict[str, Signal]


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    test = parse(Scores, document)
    results = evaluate(test)
    return {
        "results": [asdict(result) for result in results],
        "warnings": [notice.as_warning() for notice in _warnings(test, results)],
    }


def evaluate(test: Scores) -> list[Scored]:
    return [_scored(result, test.assigned, test.sigma) for result in test.results]


def _scored(result: Reported, assigned: Reported, sigma: float | None) -> Scored:
    deviation = difference(result.value, assigned.value)
    divisors = {
        "z": sigma,
        "z_prime": _combined(sigma, assigned.u),
        "zeta": _combined(result.u, assigned.u),
        "En": _combined(result.U, assigned.U),
    }
    scores = {name: deviation / divisor if divisor else None for name, divisor in divisors.items()}
    signals = {name: _signal(name, score) for name, score in scores.items() if score is not None}
    return Scored(difference=deviation, signals=signals, **scores)


def _combined(first: float | None, second: float | None) -> float | None:
    return None if first is None or second is None else math.hypot(first, second)


def _signal(name: str, score: float) -> Signal:
    size = round(abs(score), 12)  # a score that is 3 but for float error is 3
    if name == "En":
        return "action" if size > 1 else "satisfactory"
    return "action" if size >= 3 else "warning" if size > 2 else "satisfactory"


def _warnings(test: Scores, results: list[Scored]) -> Iterator[Notice]:
    signals = [set(result.signals.values()) for result in results]
    if count := sum("action" in given for given in signals):
        template = N_("Results with a score that needs action: %(count)s.")
        yield Notice.of("action_signal", template, count=count)
    if count := sum("warning" in given and "action" not in given for given in signals):
        template = N_("Results with a score that gives a warning: %(count)s.")
        yield Notice.of("warning_signal", template, count=count)
    if test.sigma and round((test.assigned.u or 0) / test.sigma, 12) > 0.3:
        template = N_("The assigned value's u is over 0.3 of sigma, so judge by z′ and not by z.")
        yield Notice.of("uncertain_assigned_value", template)
