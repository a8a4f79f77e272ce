"""Precision: groups of readings, such as days, analysts or laboratories."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from apps.studies.kinds.base import DataColumn, Design, Json, Label, Offer, Replicates
from labunc.metrology.readings import Sample, Values
from labunc.metrology.schema import Count, Flag, NonNegative, Number, Schema
from labunc.metrology.studies.precision import PrecisionResult
from labunc.notices import N_, Refusal

REPEATABILITY, BETWEEN = N_("Repeatability"), N_("Between groups")
INTERMEDIATE = N_("Intermediate precision")


class PrecisionOptions(Schema):
    by_column: Flag = False
    replicates: Replicates = 1


class GroupRow(Schema):
    """Readings, or their summary."""

    label: Label = ""
    readings: Values = []
    mean: Number | None = None
    s: NonNegative | None = None
    n: Annotated[Count, Field(ge=2, le=10**9)] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = sum(part is not None for part in (self.mean, self.s, self.n))
        if given != (0 if self.readings else 3):
            template = N_("Give either the readings, or their mean, s and n.")
            raise Refusal.of("invalid_value", template, field="readings")
        return self


class NamedGroup(NamedTuple):
    """`summary` is the row of a group that has no readings."""

    name: str
    readings: list[float]
    summary: GroupRow | None = None


class PrecisionDesign(Design[PrecisionOptions, GroupRow, PrecisionResult]):
    options_schema, row_schema, result_type = PrecisionOptions, GroupRow, PrecisionResult
    purpose = N_(
        "Repeatability and intermediate precision, from replicates on several days, by several "
        "analysts or in several laboratories (ISO 5725-2)."
    )
    layout = N_(
        "One row for each group, such as a day, with all its readings. Rows with the same name "
        "are one group."
    )
    columns = (
        DataColumn(
            "label",
            N_("Group"),
            "text",
            "",
            names=("day", "date", "run", "analyst", "lab", "laboratory", "bottle", "일자", "날짜"),
        ),
        DataColumn(
            "readings",
            N_("Readings"),
            "readings",
            names=("reading", "result", "value", "replicate", "rep", "결과", "반복"),
        ),
        DataColumn("mean", N_("Mean"), is_folded=True),
        DataColumn("s", "s", spread_of="mean", is_folded=True),
        DataColumn("n", "n", "count", "", is_folded=True),
    )

    @cached_property
    def groups(self) -> list[NamedGroup]:
        if self.options.by_column:
            return self._columns()
        groups: dict[str | int, NamedGroup] = {}
        for index, row in enumerate(self.rows):
            name = row.label or str(len(groups) + 1)
            earlier = groups.get(row.label or index)
            if earlier and (earlier.summary or not row.readings):
                template = N_("%(name)s is defined twice.")
                raise Refusal.of("invalid_value", template, field=f"rows.{index}.label", name=name)
            group = earlier or NamedGroup(name, [], None if row.readings else row)
            groups.setdefault(row.label or index, group).readings.extend(row.readings)
        return list(groups.values())

    def write_document(self) -> Json:
        if len(self.groups) < 2:
            raise Refusal.of("missing", N_("At least two groups are needed."), field="rows")
        if any(group.summary for group in self.groups):
            return {"type": "precision", "summaries": [_summary(group) for group in self.groups]}
        return {"type": "precision", "groups": [group.readings for group in self.groups]}

    def offers(self, n: int) -> Iterator[Offer]:
        levels, mean = self.result.levels, self.result.mean
        yield Offer("s_r", REPEATABILITY, levels.within.of_mean(n), n, mean)
        yield Offer("s_intermediate", INTERMEDIATE, levels.of_mean(n), n, mean)
        if n == 1 and (between := levels.of_groups()):
            yield Offer("s_between", BETWEEN, between, level=mean)

    def _columns(self) -> list[NamedGroup]:
        """An empty cell leaves no trace in a row's readings, so every row must be complete."""
        for index, row in enumerate(self.rows):
            if not row.readings or len(row.readings) != len(self.rows[0].readings):
                template = N_("With groups in columns, each row needs one reading for each group.")
                raise Refusal.of("invalid_value", template, field=f"rows.{index}.readings")
        columns = zip(*(row.readings for row in self.rows), strict=True)
        return [NamedGroup(str(number), list(column)) for number, column in enumerate(columns, 1)]


def _summary(group: NamedGroup) -> Json:
    if group.summary:
        return group.summary.model_dump(include={"mean", "s", "n"})
    sample, n = Sample.of(group.readings), len(group.readings)
    return {"mean": sample.mean, "s": sample.s if n > 1 else 0.0, "n": n}
