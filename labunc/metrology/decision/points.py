"""The points of a report: their limits, results that are only a bound, and the overall verdict."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from math import isfinite
from typing import Any, Literal

from labunc.metrology.schema import parse
from labunc.notices import N_

from .document import LOWER, UPPER, Mpe, Specification, invalid
from .exact import last_bits
from .zones import Verdict


def limits_from_mpe(nominal: float, mpe: Mapping[str, Any], reading: float) -> dict[str, float]:
    """The specification "nominal ± MPE" at a point where the instrument shows `reading`."""
    terms = parse(Mpe, mpe)
    _require_finite(nominal=nominal, reading=reading)
    # In decimals, so that 10 ± 0.3 % has the limits that one would type.
    centre, shown, offset, of_reading, of_range, span = (
        Decimal(repr(float(number)))
        for number in (
            nominal,
            reading,
            terms.offset,
            terms.percent_of_reading,
            terms.percent_of_range,
            terms.range or 0,
        )
    )
    error = offset + (of_reading * abs(shown) + of_range * span) / 100
    if not error:
        raise invalid(N_("The maximum permissible error must be greater than zero."), "offset")
    return {"lower": float(centre - error), "upper": float(centre + error), "nominal": nominal}


def decide_bound(
    relation: Literal["<", ">"], bound: float, specification: Mapping[str, Any]
) -> Verdict:
    """The verdict of "< bound" or "> bound": a pass only if every value that it allows conforms."""
    limits = parse(Specification, specification).limits
    _require_finite(bound=bound)
    side = {"<": UPPER, ">": LOWER}[relation]
    if set(limits) == {side} and side * (bound - limits[side]) <= last_bits(bound, limits[side]):
        return "pass"
    return "no_statement"


def worst_verdict(verdicts: Iterable[str | None]) -> Verdict:
    """The verdict of an item. A point that was not assessed (None) never counts as a pass."""
    found = set(verdicts)
    for failure in ("fail", "conditional_fail"):
        if failure in found:
            return failure
    if not found or found - {"pass", "conditional_pass"}:
        return "no_statement"
    return "conditional_pass" if "conditional_pass" in found else "pass"


def _require_finite(**numbers: float) -> None:
    for name, number in numbers.items():
        if not isfinite(number):
            raise invalid(N_("This must be a finite number."), name)
