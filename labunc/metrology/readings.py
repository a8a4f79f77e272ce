"""Statistics of repeated readings (GUM 4.2)."""

import math
import statistics
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import AfterValidator, Field

from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.schema import Number, Schema, parse
from labunc.metrology.student import t_beyond, t_factor
from labunc.notices import N_, Notice, Refusal

MOST_READINGS = 100_000


def is_overload(number: float) -> bool:
    """SCPI instruments send ±9.9×10³⁷ for an overload, and 9.91×10³⁷ for "no value"."""
    return 9.8999e37 < abs(number) < 9.9101e37


def measured(number: float) -> float:
    if is_overload(number):
        template = N_(
            "%(number)s is an instrument's code for an overload or a missing value, not a "
            "reading. Remove it, or measure again."
        )
        raise Refusal.of("overload", template, number=f"{number:.3g}")
    return number


Reading = Annotated[Number, AfterValidator(measured)]
Values = Annotated[list[Reading], Field(max_length=MOST_READINGS, fail_fast=True)]
Repeated = Annotated[Values, Field(min_length=2)]

_ALPHA = 0.05


class Readings(Schema):
    type: Literal["readings"]
    values: Repeated


class Sample(NamedTuple):
    mean: float
    deviations: list[float]
    # The root of the sum of squared deviations, which survives where that sum would underflow.
    norm: float

    @classmethod
    def of(cls, values: Sequence[float]) -> "Sample":
        # Dividing a sum need not give back the reading that was repeated.
        mean = values[0] if min(values) == max(values) else statistics.fmean(values)
        deviations = [value - mean for value in values]
        norm = math.hypot(*deviations)
        if math.isinf(norm):
            raise out_of_range()
        return cls(mean, deviations, norm)

    @property
    def s(self) -> float:
        return self.norm / math.sqrt(len(self.deviations) - 1)

    def correlation(self, other: "Sample") -> float:
        if not (self.norm and other.norm):
            return 0.0
        pairs = zip(self.deviations, other.deviations, strict=True)
        return max(-1.0, min(1.0, math.fsum(a / self.norm * (b / other.norm) for a, b in pairs)))


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    values = parse(Readings, document).values
    sample, n = Sample.of(values), len(values)
    mean, s, t = sample.mean, sample.s, t_factor(1 - _ALPHA, n - 1)
    error = s / math.sqrt(n)
    # A mean that is only the float error of its readings is zero, and has no percentages.
    size = abs(mean) if abs(mean) > 1e-15 * max(map(abs, values)) else None
    counts = Counter(values)
    most = max(counts.values())
    test = grubbs(sample)
    return {
        "n": n,
        "mean": mean,
        "median": statistics.median(values),
        "modes": sorted(value for value, count in counts.items() if count == most > 1),
        "range": max(values) - min(values),
        "sum_of_squares": sample.norm**2,
        "variance": sample.norm**2 / (n - 1),
        "population_variance": sample.norm**2 / n,
        "s": s,
        "cv_percent": size and 100 * s / size,
        "standard_error": error,
        "z_scores": [deviation / s if s else None for deviation in sample.deviations],
        "dof": n - 1,
        "t": t,
        "U": t * error,
        "U_percent": size and 100 * t * error / size,
        "interval_of_mean": [mean - t * error, mean + t * error],
        "interval_of_readings": [mean - t * s, mean + t * s],
        "grubbs": test,
        "warnings": [notice.as_warning() for notice in _warnings(sample, test)],
    }


def grubbs(sample: Sample) -> dict[str, Any] | None:
    """Grubbs' two-sided test at 5 % of the reading furthest from the mean."""
    n = len(sample.deviations)
    if n < 3 or not sample.s:
        return None
    index = max(range(n), key=lambda i: abs(sample.deviations[i]))
    statistic = abs(sample.deviations[index]) / sample.s
    t = t_beyond(_ALPHA / (2 * n), n - 2)
    critical = (n - 1) / math.sqrt(n) * t / math.sqrt(n - 2 + t * t)
    return {"index": index, "G": statistic, "critical": critical, "outlier": statistic > critical}


def _warnings(sample: Sample, test: dict[str, Any] | None) -> list[Notice]:
    if not sample.norm:
        template = N_("The readings are all equal: the resolution is hiding the scatter.")
        return [Notice.of("zero_scatter", template)]
    if test and test["outlier"]:
        template = N_("Reading %(number)s is an outlier by Grubbs' test. It has been kept.")
        return [Notice.of("outlier", template, number=test["index"] + 1)]
    return []
