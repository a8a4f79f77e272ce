"""Precision by one-way analysis of variance (ISO 5725-2; GUM H.5)."""

import math
import statistics
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator
from scipy.special import fdtrc, fdtri

from labunc.metrology.finite import finite_result, out_of_range
from labunc.metrology.readings import MOST_READINGS, Sample, Values, grubbs
from labunc.metrology.schema import Count, NonNegative, Number, Schema, parse
from labunc.metrology.studies.variance import Levels, MeanSquare, differences
from labunc.notices import N_, Notice, Refusal

MOST_GROUPS = 10_000
_ALPHA = 0.05
_GROUPS = Field(min_length=2, max_length=MOST_GROUPS, fail_fast=True)


class Summary(Schema):
    mean: Number
    s: NonNegative
    n: Annotated[Count, Field(ge=1, le=10**9)]


class Precision(Schema):
    type: Literal["precision"] = "precision"
    groups: Annotated[list[Annotated[Values, Field(min_length=1)]], _GROUPS] | None = None
    summaries: Annotated[list[Summary], _GROUPS] | None = None

    @model_validator(mode="after")
    def _has_replicates(self) -> Self:
        if (self.groups is None) == (self.summaries is None):
            template = N_("Give either the groups of readings or their summaries.")
            raise Refusal.of("invalid_value", template, field="groups")
        sizes = [len(group) for group in self.groups or []]
        if sum(sizes) > MOST_READINGS:
            template = N_("At most %(max_length)s are allowed.")
            raise Refusal.of("invalid_value", template, field="groups", max_length=MOST_READINGS)
        if max(sizes or [summary.n for summary in self.summaries or []]) < 2:
            template = N_("At least one group needs two readings, to show the repeatability.")
            raise Refusal.of("invalid_value", template, field="groups" if sizes else "summaries")
        return self


@dataclass(frozen=True)
class Group:
    n: int
    mean: float
    s: float | None


@dataclass(frozen=True)
class PrecisionResult:
    n: int
    # The effective size of a group, n₀.
    group_size: float
    mean: float
    ms_between: float
    ms_within: float
    dof_between: int
    dof_within: int
    F: float | None
    p_value: float | None
    s_r: float
    s_between: float
    s_intermediate: float
    dof_intermediate: float
    u_mean: float
    groups: list[Group]

    @property
    def levels(self) -> Levels:
        between = MeanSquare(self.ms_between, self.dof_between)
        return Levels(between, MeanSquare(self.ms_within, self.dof_within), self.group_size)


@finite_result
def calculate(document: Mapping[str, Any]) -> dict[str, Any]:
    result = evaluate(parse(Precision, document))
    return asdict(result) | {"warnings": [notice.as_warning() for notice in _warnings(result)]}


def evaluate(study: Precision) -> PrecisionResult:
    origin, groups = _about_an_origin(study)
    count, total = len(groups), sum(group.n for group in groups)
    mean = math.fsum(group.n * group.mean for group in groups) / total
    squares_between = math.fsum(group.n * (group.mean - mean) ** 2 for group in groups)
    squares_within = math.fsum((group.n - 1) * (group.s or 0) ** 2 for group in groups)
    if not squares_within and any(group.s for group in groups):
        raise out_of_range()
    between = MeanSquare(squares_between / (count - 1), count - 1)
    within = MeanSquare(squares_within / (total - count), total - count)
    size = (total - sum(group.n**2 for group in groups) / total) / (count - 1)
    levels = Levels(between, within, size)
    F = between.value / within.value if within.value else None
    return PrecisionResult(
        n=total,
        group_size=size,
        mean=origin + mean,
        ms_between=between.value,
        ms_within=within.value,
        dof_between=between.dof,
        dof_within=within.dof,
        F=F,
        p_value=None if F is None else float(fdtrc(between.dof, within.dof, F)),
        s_r=within.of_mean(1).s,
        s_between=levels.s_between,
        s_intermediate=levels.of_mean(1).s,
        dof_intermediate=levels.of_mean(1).dof,
        u_mean=math.sqrt(between.value / total),
        groups=[Group(group.n, origin + group.mean, group.s) for group in groups],
    )


def _about_an_origin(study: Precision) -> tuple[float, list[Group]]:
    """The first reading or mean, and the groups with that taken off their means."""
    if study.groups:
        origin = study.groups[0][0]
        samples = [(len(group), Sample.of(differences(group, origin))) for group in study.groups]
        return origin, [Group(n, sample.mean, sample.s if n > 1 else None) for n, sample in samples]
    summaries = study.summaries or []
    means = differences((summary.mean for summary in summaries), summaries[0].mean)
    return summaries[0].mean, [
        Group(summary.n, mean, summary.s if summary.n > 1 else None)
        for summary, mean in zip(summaries, means, strict=True)
    ]


def _warnings(result: PrecisionResult) -> Iterator[Notice]:
    if not result.s_r:
        template = N_("Within each group the readings are equal: the resolution hides the scatter.")
        yield Notice.of("zero_scatter", template)
    elif (index := _cochran(result.groups)) is not None:
        template = N_("Group %(number)s scatters unusually by Cochran's test. It has been kept.")
        yield Notice.of("outlier", template, number=index + 1)
    test = grubbs(Sample.of([group.mean for group in result.groups]))
    # Of three means, two that happen to be equal always make the third an outlier.
    if test and test["outlier"] and len(result.groups) > 3:
        template = N_(
            "The mean of group %(number)s is an outlier by Grubbs' test. It has been kept."
        )
        yield Notice.of("outlier", template, number=test["index"] + 1)


def _cochran(groups: list[Group]) -> int | None:
    """The group whose variance is too large a part of their sum at 5 % (ISO 5725-2 7.3.3)."""
    variances = {index: group.s**2 for index, group in enumerate(groups) if group.s is not None}
    count = len(variances)
    if count < 3:
        return None
    # For groups of unequal size the standard takes the commonest.
    dof = statistics.mode(groups[index].n for index in variances) - 1
    critical = 1 / (1 + (count - 1) / fdtri(dof, (count - 1) * dof, 1 - _ALPHA / count))
    largest = max(variances, key=variances.__getitem__)
    return largest if variances[largest] > critical * sum(variances.values()) else None
