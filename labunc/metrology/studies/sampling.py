"""Uncertainty from sampling by the duplicate method (Eurachem 2019; classical nested ANOVA)."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.readings import Sample
from labunc.metrology.schema import Flag, Number, Schema, parse
from labunc.metrology.studies.variance import Levels, MeanSquare, differences
from labunc.notices import N_, Notice, Refusal

MOST_TARGETS = 10_000
ADVISED_TARGETS = 8

# Sample 1 twice, then sample 2 twice.
Target = Annotated[list[Number], Field(min_length=4, max_length=4)]


class Sampling(Schema):
    type: Literal["sampling"] = "sampling"
    targets: Annotated[list[Target], Field(min_length=2, max_length=MOST_TARGETS, fail_fast=True)]
    log: Flag = False

    @model_validator(mode="after")
    def _has_logarithms(self) -> Self:
        for index, target in enumerate(self.targets if self.log else []):
            if min(target) <= 0:
                template = N_("Only a result above zero has a logarithm.")
                field = f"targets.{index}.{target.index(min(target))}"
                raise Refusal.of("outside_domain", template, field=field)
        return self


@dataclass(frozen=True)
class SamplingResult:
    """With `log`, the mean, the mean squares and each s are those of the natural logarithms."""

    n_targets: int
    mean: float
    ms_target: float
    ms_sampling: float
    ms_analysis: float
    s_analysis: float
    s_sampling: float
    s_measurement: float
    dof_measurement: float
    s_target: float
    s_total: float
    U_percent: float | None
    factor_U: float | None

    @property
    def levels(self) -> Levels:
        """The samples of a target, as groups of two analyses."""
        return _samples(self.ms_sampling, self.ms_analysis, self.n_targets)


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    result = evaluate(parse(Sampling, document))
    return asdict(result) | {"warnings": [notice.as_warning() for notice in _warnings(result)]}


def evaluate(study: Sampling) -> SamplingResult:
    if study.log:
        origin, targets = 0.0, [[math.log(value) for value in target] for target in study.targets]
    else:
        origin = study.targets[0][0]
        targets = [differences(target, origin) for target in study.targets]
    count = len(targets)
    means = Sample.of([math.fsum(target) / 4 for target in targets])
    ms_target = 4 * means.s**2
    ms_sampling = math.fsum(((a + b - c - d) / 2) ** 2 for a, b, c, d in targets) / count
    ms_analysis = math.fsum((a - b) ** 2 + (c - d) ** 2 for a, b, c, d in targets) / (4 * count)
    if not ms_analysis and any(a != b or c != d for a, b, c, d in targets):
        raise out_of_range()
    samples = _samples(ms_sampling, ms_analysis, count)
    measurement = samples.of_mean(1)
    s_target = Levels(MeanSquare(ms_target, count - 1), samples.between, 4).s_between
    mean = origin + means.mean
    has_percent = not study.log and abs(mean) > 1e-15 * abs(origin)
    return SamplingResult(
        n_targets=count,
        mean=mean,
        ms_target=ms_target,
        ms_sampling=ms_sampling,
        ms_analysis=ms_analysis,
        s_analysis=samples.within.of_mean(1).s,
        s_sampling=samples.s_between,
        s_measurement=measurement.s,
        dof_measurement=measurement.dof,
        s_target=s_target,
        s_total=math.hypot(s_target, measurement.s),
        U_percent=200 * measurement.s / abs(mean) if has_percent else None,
        factor_U=math.exp(2 * measurement.s) if study.log else None,
    )


def _samples(ms_sampling: float, ms_analysis: float, targets: int) -> Levels:
    return Levels(MeanSquare(ms_sampling, targets), MeanSquare(ms_analysis, 2 * targets), 2)


def _warnings(result: SamplingResult) -> Iterator[Notice]:
    if result.n_targets < ADVISED_TARGETS:
        template = N_("The duplicate method needs at least %(least)s targets to be reliable.")
        yield Notice.of("few_results", template, least=ADVISED_TARGETS)
    if not result.s_analysis:
        template = N_(
            "The two analyses of each sample are equal: the resolution hides the scatter."
        )
        yield Notice.of("zero_scatter", template)
