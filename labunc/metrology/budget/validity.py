"""The range in which a budget holds for one of its quantities."""

import math
from collections.abc import Iterator
from typing import Self

from pydantic import model_validator

from labunc.metrology.schema import Number, Schema
from labunc.notices import N_, Notice, Refusal

# Ends the name of a copy of a quantity, which a chain of budgets makes only to check its range.
RANGED = "__ranged"
_BELOW = N_("%(name)s is %(value)s, but the budget is valid only from %(low)s.")
_ABOVE = N_("%(name)s is %(value)s, but the budget is valid only up to %(high)s.")


class ValidRange(Schema):
    """In the quantity's own unit. Both ends belong to it, and either may be absent."""

    low: Number | None = None
    high: Number | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.low is not None and self.high is not None and self.low > self.high:
            template = N_("The upper end of the range cannot be below its lower end.")
            raise Refusal.of("invalid_value", template, field="high")
        return self

    def warnings(self, name: str, value: float, unit: str | None) -> Iterator[Notice]:
        ends = {key: end for key, end in self if end is not None}
        # A mean or a converted value may miss an end by float error alone.
        scale = max(map(abs, ends.values()), default=0.0)
        for key, end in ends.items():
            is_beyond = value < end if key == "low" else value > end
            if is_beyond and not math.isclose(value, end, rel_tol=1e-12, abs_tol=1e-15 * scale):
                digits = 6 if f"{value:.6g}" != f"{end:.6g}" else 13
                figures = {"value": f"{value:.{digits}g}"} | {k: f"{ends[k]:.12g}" for k in ends}
                values = {k: f"{text} {unit or ''}".rstrip() for k, text in figures.items()}
                values["name"] = name.removesuffix(RANGED)
                template = _BELOW if key == "low" else _ABOVE
                yield Notice("outside_valid_range", template, values)
