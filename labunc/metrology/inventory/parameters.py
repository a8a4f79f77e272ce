"""A parameter's value, and its relative expanded uncertainty at 95 %."""

import math
from typing import Any, NamedTuple

from labunc.metrology.budget import kinds
from labunc.metrology.inventory import masses
from labunc.metrology.inventory.document import Certificate, Parameter
from labunc.metrology.readings import Sample, grubbs
from labunc.metrology.student import t_factor
from labunc.metrology.units.symbols import QUALIFIERS
from labunc.notices import N_, Refusal

LEVEL = 0.95
NORMAL_K = t_factor(LEVEL, math.inf)
# Above this, a normal distribution has a noticeable share below zero (IPCC 2006, vol. 1, ch. 3).
LARGE_PERCENT = 60


class Evaluated(NamedTuple):
    """`working` holds the `basis` and its figures; `doubts` are the codes of warnings."""

    given: Parameter
    name: str
    value: float
    U_percent: float
    working: dict[str, Any]
    doubts: tuple[str, ...] = ()

    @property
    def dof(self) -> float:
        return self.working["n"] - 1 if "n" in self.working else math.inf


def evaluated(given: Parameter) -> Evaluated:
    if given.name is None:
        raise Refusal.of("invalid_value", N_("This is required."), field="name")
    if (given.U_percent, given.readings, given.certificate).count(None) != 2:
        template = N_("Give one of these: a percentage, readings or a certificate.")
        raise Refusal.of("invalid_value", template, field="U_percent")
    if given.readings is not None:
        found = _from_readings(given, given.name, given.readings)
    elif given.value is None:
        raise Refusal.of("invalid_value", N_("This is required."), field="value")
    elif given.certificate is not None:
        try:
            found = _from_certificate(given, given.name, given.value, given.certificate)
        except Refusal as refusal:
            raise refusal.under("certificate") from None
    else:
        found = Evaluated(given, given.name, given.value, given.U_percent or 0.0, _STATED)
    if found.U_percent > LARGE_PERCENT and given.distribution != "lognormal":
        return found._replace(doubts=(*found.doubts, "large_uncertainty"))
    return found


_STATED = {"basis": "stated"}


def _from_readings(given: Parameter, name: str, readings: list[float]) -> Evaluated:
    sample, n = Sample.of(readings), len(readings)
    if abs(sample.mean) <= 1e-15 * max(map(abs, readings)):
        raise _of_zero("readings")
    if given.value is not None and not math.isclose(given.value, sample.mean, rel_tol=1e-9):
        template = N_("The readings give the value %(value)s. Leave this field empty.")
        raise Refusal.of("invalid_value", template, field="value", value=f"{sample.mean:.12g}")
    t, test = t_factor(LEVEL, n - 1), grubbs(sample)
    percent = 100 * t * sample.s / math.sqrt(n) / abs(sample.mean)
    doubts = {"zero_scatter": not sample.norm, "outlier": test and test["outlier"]}
    working = {"basis": "readings", "n": n, "s": sample.s, "t": t}
    return Evaluated(
        given, name, sample.mean, percent, working, tuple(filter(doubts.__getitem__, doubts))
    )


def _from_certificate(given: Parameter, name: str, value: float, stated: Certificate) -> Evaluated:
    """A bare k is taken to k = 2, the customary 95 %; a level is taken to 95 % exactly."""
    if stated.U is not None and stated.U_percent is None:
        if not value:
            raise _of_zero("U")
        percent = 100 * stated.U * _conversion(stated.unit, given.unit) / abs(value)
    elif stated.U_percent is not None and stated.U is None and not stated.unit:
        percent = stated.U_percent
    else:
        template = N_("Give the certificate's U either as a percentage or in a unit.")
        raise Refusal.of("invalid_value", template, field="U")
    component = kinds.Certificate(kind="certificate", U=1, k=stated.k, confidence=stated.confidence)
    divisor = component.stated(value).divisor
    k = 2.0 if stated.k else NORMAL_K
    working = {"basis": "certificate", "stated_percent": percent, "divisor": divisor, "k": k}
    # Such a k is usually Student's t at 95 %, and U must then not be scaled down.
    doubts = ("unusual_k",) if stated.k and stated.k > 2 and stated.k != 3 else ()
    return Evaluated(given, name, value, percent * (k / divisor), working, doubts)


def _conversion(unit: str | None, to: str | None) -> float:
    if not unit or unit == to:
        return 1.0
    own, wanted = masses.read(unit), masses.read(to)
    if own.without(QUALIFIERS) == own:  # 20 kg, of a value in t CO2
        wanted = wanted.without(QUALIFIERS)
    if own.dimension != wanted.dimension:
        template = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
        raise Refusal.of("unit_mismatch", template, field="unit", given=unit, wanted=to or "1")
    return own.factor_to(wanted)


def _of_zero(field: str) -> Refusal:
    template = N_("A value of zero has no relative uncertainty. State a percentage instead.")
    return Refusal.of("invalid_value", template, field=field)
