"""Limits of detection and quantification, from a calibration line or from blanks."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from apps.studies.kinds.base import DataColumn, Design, Json, Offer, Replicates
from labunc.metrology.schema import Number, Schema
from labunc.metrology.studies.detection_limits import DEFAULT_ALPHA, LimitsResult
from labunc.metrology.studies.variance import Spread
from labunc.notices import N_

LINE_CONVENTIONS = {
    "din_32645": N_("DIN 32645: from the prediction interval of the line"),
    "ich_q2": N_("ICH Q2: 3.3 s and 10 s, over the slope"),
}
BLANK_CONVENTIONS = {
    "blanks": N_("Blanks: 3 s and 10 s"),
    "mdl": N_("Method detection limit: t(99 %) × s, and 10 s"),
}
X = DataColumn("x", "x", required=True, names=("concentration", "conc", "standard", "농도"))
Y = DataColumn(
    "y",
    "y",
    unit_field="response_unit",
    required=True,
    names=("response", "signal", "area", "absorbance", "응답", "면적", "흡광도"),
)


class LineOptions(Schema):
    convention: Literal["din_32645", "ich_q2"] = "din_32645"
    alpha: Annotated[Number, Field(ge=1e-9, lt=0.5)] = DEFAULT_ALPHA
    replicates: Replicates = 1


class BlankOptions(Schema):
    convention: Literal["blanks", "mdl"] = "blanks"
    replicates: Replicates = 1


class StandardRow(Schema):
    x: Number
    y: Number


class BlankRow(Schema):
    result: Number


class LineDesign(Design[LineOptions, StandardRow, LimitsResult]):
    options_schema, row_schema, result_type = LineOptions, StandardRow, LimitsResult
    purpose = N_(
        "The limits of detection and quantification, from standards near those limits "
        "(DIN 32645 or ICH Q2)."
    )
    layout = N_("One row for each reading of a standard: its content x, and the response y.")
    columns = (X, Y)

    def write_document(self) -> Json:
        points = {"x": [row.x for row in self.rows], "y": [row.y for row in self.rows]}
        return {"type": "detection_limits", **points, **self.options.model_dump()}

    def place(self, field: str) -> str:
        return _place(field)

    def offers(self, n: int) -> Iterator[Offer]:
        yield Offer("s_line", N_("Scatter about the line"), _of_mean(self.result, n), n)


class BlanksDesign(Design[BlankOptions, BlankRow, LimitsResult]):
    options_schema, row_schema, result_type = BlankOptions, BlankRow, LimitsResult
    purpose = N_(
        "The limits of detection and quantification, from the scatter of seven or more blanks "
        "or low spikes."
    )
    layout = N_("One row for each blank: its result, in the unit of the limits, and not rounded.")
    columns = (DataColumn("result", N_("Result"), required=True, names=("blank", "value", "바탕")),)

    def write_document(self) -> Json:
        blanks = [row.result for row in self.rows]
        return {"type": "detection_limits", "blanks": blanks, **self.options.model_dump()}

    def place(self, field: str) -> str:
        return _place(field)

    def offers(self, n: int) -> Iterator[Offer]:
        yield Offer("s_blank", N_("Scatter of the blanks"), _of_mean(self.result, n), n)


def _of_mean(result: LimitsResult, n: int) -> Spread:
    return Spread(result.s / n**0.5, result.dof)


def _place(field: str) -> str:
    return "options.replicates" if field == "replicates" else "rows"
