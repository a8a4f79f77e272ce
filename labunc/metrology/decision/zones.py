"""The zones that a rule lays over a specification, and the verdict of a value (ILAC G8 4.2)."""

from dataclasses import dataclass
from typing import Literal

from .document import Decision, Specification, needs_guard_band
from .exact import difference, slack
from .guard_bands import guard_bands
from .measurement import Measurement

Verdict = Literal["pass", "conditional_pass", "conditional_fail", "fail", "no_statement"]


@dataclass(frozen=True)
class Zones:
    """Each zone is the tolerance with its limits moved inwards by 1, 0 or −1 guard bands."""

    specification: Specification
    bands: dict[int, float]
    binary: bool
    scale: float  # the least difference that certainly counts

    @property
    def empty(self) -> bool:
        """Whether the guard bands meet."""
        lower, upper = self.specification.lower, self.specification.upper
        if lower is None or upper is None:
            return False
        room = self.specification.width - sum(self.bands.values())
        return room <= slack(lower, upper, self.scale)

    def limits(self, inwards: int) -> dict[int, float]:
        return {
            side: difference(limit, side * inwards * self.bands[side])
            for side, limit in self.specification.limits.items()
        }

    def verdict(self, value: float) -> Verdict:
        if not self.empty and self._holds(value, 1):
            return "pass"
        if self.binary or not self._holds(value, -1):
            return "fail"
        return "conditional_pass" if self._holds(value, 0) else "conditional_fail"

    def _holds(self, value: float, inwards: int) -> bool:
        for side, limit in self.specification.limits.items():
            beyond = side * difference(value, limit) + inwards * self.bands[side]
            error = slack(value, limit, self.scale)
            if beyond >= -error if self.specification.excludes(side) else beyond > error:
                return False
        return True


@dataclass(frozen=True)
class Assessment:
    verdict: Verdict
    measured: Measurement
    tur: float | None
    tur_unmet: bool
    zones: Zones | None  # None where the TUR alone gave the verdict


def assess(decision: Decision, measured: Measurement) -> Assessment:
    rule, specification = decision.rule, decision.specification
    scale = min(measured.u, specification.width)
    tur, unmet = None, False
    if (T := specification.half_width) is not None:
        tur = T / measured.U
        limit = max(specification.limits.values(), key=abs)
        unmet = (rule.min_tur or 0) * measured.U - T > slack(limit, T, scale)
    if unmet and rule.when_tur_unmet in ("no_statement", "fail"):
        return Assessment(rule.when_tur_unmet, measured, tur, unmet, None)
    bands = guard_bands(decision, measured)
    if unmet:
        bands = {side: max(w, measured.reach[side]) for side, w in bands.items()}
    binary = rule.statement == "binary"
    if not binary and (min(bands.values()) < 0 or not any(bands.values())):
        raise needs_guard_band("rule.statement")
    zones = Zones(specification, bands, binary, scale)
    return Assessment(zones.verdict(measured.value), measured, tur, unmet, zones)
