"""Sampling by duplicates: two samples of each target, each analysed twice."""

from collections.abc import Iterator

from apps.studies.kinds.base import DataColumn, Design, Json, Label, Offer, Replicates
from labunc.metrology.schema import Flag, Number, Schema
from labunc.metrology.studies.sampling import SamplingResult
from labunc.notices import N_

SAMPLING, ANALYSIS, MEASUREMENT = N_("Sampling"), N_("Analysis"), N_("Sampling and analysis")
_RESULTS = {
    "s1a1": N_("Sample 1, analysis 1"),
    "s1a2": N_("Sample 1, analysis 2"),
    "s2a1": N_("Sample 2, analysis 1"),
    "s2a2": N_("Sample 2, analysis 2"),
}


class SamplingOptions(Schema):
    log: Flag = False
    replicates: Replicates = 1


class TargetRow(Schema):
    label: Label = ""
    s1a1: Number
    s1a2: Number
    s2a1: Number
    s2a2: Number

    @property
    def results(self) -> list[float]:
        return [self.s1a1, self.s1a2, self.s2a1, self.s2a2]


class SamplingDesign(Design[SamplingOptions, TargetRow, SamplingResult]):
    options_schema, row_schema, result_type = SamplingOptions, TargetRow, SamplingResult
    purpose = N_(
        "The uncertainty that sampling adds, from two samples of each of eight or more targets, "
        "each analysed twice (Eurachem's duplicate method)."
    )
    layout = N_("One row for each sampling target, with its four results.")
    columns = (
        DataColumn("label", N_("Sampling target"), "text", "", names=("target", "site", "지점")),
        *(DataColumn(key, heading, required=True) for key, heading in _RESULTS.items()),
    )

    def write_document(self) -> Json:
        targets = [row.results for row in self.rows]
        return {"type": "sampling", "targets": targets, "log": self.options.log}

    def place(self, field: str) -> str:
        match field.split("."):
            case ["targets", row, result]:
                return f"rows.{row}.{list(_RESULTS)[int(result)]}"
        return "rows"

    def offers(self, n: int) -> Iterator[Offer]:
        levels, mean, is_log = self.result.levels, self.result.mean, self.options.log
        yield Offer("s_measurement", MEASUREMENT, levels.of_mean(n), n, mean, is_log)
        if n == 1 and (between := levels.of_groups()):
            yield Offer("s_sampling", SAMPLING, between, n, mean, is_log)
        yield Offer("s_analysis", ANALYSIS, levels.within.of_mean(n), n, mean, is_log)
