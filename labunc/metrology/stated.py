"""A result as a certificate states it: what is printed, and what the decision is made on."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from scipy.special import stdtridf

from labunc.metrology.budget.result import FEW_DOF
from labunc.metrology.decision import coverage_probability
from labunc.metrology.decision.document import Result
from labunc.metrology.decision.measurement import ABOUT_95, measure
from labunc.metrology.rounding import round_like, round_result, round_sides, significant
from labunc.metrology.schema import parse
from labunc.metrology.student import t_factor
from labunc.notices import N_, Refusal

USUAL_LEVEL = 0.95
# A k within this ratio of the normal distribution's is that distribution's, as 2 is of 1.96.
_ROUNDED_K = 1.025
# Of all shapes that a budget gives, a rectangular one needs the least k: 1.65 for 1.96.
_LEAST_K = 0.83


@dataclass(frozen=True)
class Stated:
    """The coverage interval reaches `below` under the value and `above` over it."""

    value: float
    below: float
    above: float
    probability: float
    k: float | None = None  # None from Monte Carlo, which gives `quantiles` instead
    dof: float | None = None
    quantiles: Mapping[str, list[float]] | None = None
    dominant: Mapping[str, Any] | None = None  # as a budget's result gives it, if k follows from it

    @classmethod
    def by_first_order(cls, output: Mapping[str, Any]) -> Self:
        """From an output of a budget's result."""
        k, dof, U = output["k"], output["dof"], output["U"]
        customary = k == 2 and (dof is None or round(dof, 6) >= FEW_DOF)
        level = output["probability"] or (
            USUAL_LEVEL if customary else coverage_probability(k, dof)
        )
        return cls(output["value"], U, U, level, k, dof, dominant=output.get("dominant"))

    @classmethod
    def by_monte_carlo(cls, output: Mapping[str, Any]) -> Self:
        """The mean, or the median where the moments fail, and the symmetric interval."""
        sample = output["monte_carlo"]
        low, high = sample["symmetric"]
        has_mean = sample["u"] is not None and low < sample["mean"] < high
        value = sample["mean"] if has_mean else sample["median"]
        level, quantiles = sample["probability"], sample["quantiles"]
        return cls(value, value - low, high - value, level, quantiles=quantiles)

    @classmethod
    def as_given(cls, value: float, U: float, k: float, probability: float) -> Self:
        """With U from elsewhere. A k above the normal one implies a t distribution (GUM G.3)."""
        normal = t_factor(probability, float("inf"))
        if k < _LEAST_K * normal:
            message = N_("k = %(k)s is too small for a level of confidence of %(level)s %%.")
            raise Refusal.of(
                "invalid_value", message, field="k", k=f"{k:g}", level=_percent(probability)
            )
        dof = float(stdtridf((1 + probability) / 2, k)) if k > _ROUNDED_K * normal else None
        return cls(value, U, U, probability, k, dof)

    @property
    def u(self) -> float:
        """For a Monte Carlo interval, that of the normal distribution with the same width."""
        return (self.below + self.above) / 2 / self._k

    @property
    def _k(self) -> float:
        return self.k or t_factor(self.probability, float("inf"))

    def scaled(self, factor: float) -> Self:
        """The same result in another multiple of its unit."""
        quantiles = self.quantiles and {
            **self.quantiles,
            "values": [value * factor for value in self.quantiles["values"]],
        }
        sides = {name: getattr(self, name) * factor for name in ("value", "below", "above")}
        return replace(self, quantiles=quantiles, **sides)

    def at_least(self, cmc: float, *, up: bool = False) -> Self:
        """Widened where needed, so that no side is or prints below the CMC (ILAC P14 5.5)."""
        if self.probability > ABOUT_95[1]:  # a CMC is at about 95 %, as a decision's U is
            cmc *= self._k * self.u / measure(parse(Result, self.for_decision()), printed=False).U
        least = float(round_result(0, cmc, up=True).U)
        shown = self.display(up=up)
        below, above = (
            side if min(side, float(shown[name])) >= cmc * (1 - 1e-12) else max(side, least)
            for name, side in (("below", self.below), ("above", self.above))
        )
        if (below, above) == (self.below, self.above):
            return self
        quantiles = self.quantiles and self._stretched(self.quantiles, below, above)
        return replace(self, below=below, above=above, quantiles=quantiles)

    def display(self, *, up: bool = False) -> dict[str, str]:
        """Decimal strings. `U` is empty where the two sides print differently."""
        value, below, above = round_sides(self.value, self.below, self.above, up=up)
        return {
            "value": value,
            "U": below if below == above else "",
            "below": below,
            "above": above,
            "k": "" if self.k is None else "2" if self.k == 2 else round_like(self.k, "0.00"),
            "level": _percent(self.probability),
        }

    def for_decision(self) -> dict[str, Any]:
        """The `result` of a decision document."""
        result = {"value": self.value, "u": self.u, "k": self._k, "probability": self.probability}
        if self.quantiles:
            interval = [self.value - self.below, self.value + self.above]
            return result | {"interval": interval, "quantiles": self.quantiles}
        if self.dominant:
            return result | {"dominant": {key: self.dominant[key] for key in ("beta", "ratio")}}
        return result if self.dof is None else result | {"dof": self.dof}

    def _stretched(
        self, quantiles: Mapping[str, list[float]], below: float, above: float
    ) -> dict[str, list[float]]:
        values, centre = quantiles["values"], self.value
        split = bisect_left(values, centre)
        lower = [centre + (x - centre) * below / self.below for x in values[:split]]
        upper = [centre + (x - centre) * above / self.above for x in values[split:]]
        return {**quantiles, "values": lower + upper}

    def __post_init__(self) -> None:
        if not min(self.below, self.above) > 0:
            raise Refusal.of("invalid_value", N_("A result needs an uncertainty above zero."))


def _percent(probability: float) -> str:
    text = significant(100 * probability, 4 if probability > 0.99 else 3)
    return text.rstrip("0").rstrip(".") if "." in text else text
