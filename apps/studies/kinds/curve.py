"""A calibration curve: its points, their weights, and what is fitted to them."""

import json
from collections.abc import Iterator
from functools import lru_cache
from typing import Annotated, Literal, Self

from pydantic import Field, StrictStr, model_validator

from apps.studies.kinds.base import DataColumn, Design, Json
from apps.studies.kinds.limits import X, Y
from labunc.metrology.curve import Curve, CurveResult, Fit, fit_curve
from labunc.metrology.curve.document import MOST_CHARACTERS, MOST_DEGREE, MOST_PARAMETERS, Weights
from labunc.metrology.curve.equation import Equation
from labunc.metrology.schema import Count, Flag, NonNegative, Number, Positive, Schema, parse
from labunc.notices import N_, Notice, Refusal

WEIGHTS = {
    "none": N_("None: every y scatters alike"),
    "1/x": "1/x",
    "1/x^2": "1/x²",
    "1/y": "1/y",
    "1/y^2": "1/y²",
    "known": N_("The points' uncertainties, as they are stated (ISO 6143, ISO/TS 28037)"),
    "relative": N_("The points' uncertainties, scaled to the scatter about the curve"),
}


class CurveOptions(Schema):
    """An `equation` takes the place of the `degree`."""

    degree: Annotated[Count, Field(ge=1, le=MOST_DEGREE)] = 1
    through_zero: Flag = False
    equation: Annotated[StrictStr, Field(max_length=MOST_CHARACTERS)] = ""
    start: Annotated[dict[StrictStr, Number], Field(max_length=MOST_PARAMETERS)] = {}
    weights: Literal["none"] | Weights = "none"

    @property
    def uses_uncertainties(self) -> bool:
        return self.weights in ("known", "relative")

    @model_validator(mode="after")
    def _readable_equation(self) -> Self:
        if self.equation:
            Equation.compile(self.equation, list(self.start))
        return self


class PointRow(Schema):
    x: Number
    y: Number
    u_y: Positive | None = None
    u_x: NonNegative | None = None


class CurveDesign(Design[CurveOptions, PointRow, CurveResult]):
    options_schema, row_schema, result_type = CurveOptions, PointRow, CurveResult
    purpose = N_(
        "A line, a polynomial or any equation through calibration points, with or without "
        "weights, to be read in either direction."
    )
    layout = N_(
        "One row for each point. Standard uncertainties are needed only where they are the weights."
    )
    columns = (
        X,
        Y,
        DataColumn("u_y", N_("u of y"), unit_field="response_unit", spread_of="y"),
        DataColumn("u_x", N_("u of x"), spread_of="x"),
    )

    @property
    def fit(self) -> Fit:
        return _fitted(json.dumps(self.outcome.document))

    def write_document(self) -> Json:
        options = self.options
        document: Json = {"type": "curve", "x": self._column("x"), "y": self._column("y")}
        if options.uses_uncertainties:
            document["u_y"] = self._column("u_y")
            if any(row.u_x is not None for row in self.rows):
                document["u_x"] = self._column("u_x")
        if options.weights != "none":
            document["weights"] = options.weights
        if options.equation:
            document |= {"equation": options.equation, "start": options.start}
        else:
            document["degree"] = options.degree
        return document | ({"through_zero": True} if options.through_zero else {})

    def place(self, field: str) -> str:
        name, _, row = field.partition(".")
        if name in CurveOptions.model_fields:
            return f"options.{name}"
        return f"rows.{row}.{name}" if row else "rows"

    def own_warnings(self) -> Iterator[Notice]:
        if not self.options.uses_uncertainties and any(row.u_x or row.u_y for row in self.rows):
            template = N_("The points have uncertainties, but the chosen weights do not use them.")
            yield Notice.of("unused_uncertainties", template)
        # This is what x, u(x), y, u(y) look like when they are read in the grid's order.
        if self.options.uses_uncertainties and all(0 < r.y < (r.u_y or 0) for r in self.rows):
            template = N_(
                "Each y is smaller than its uncertainty. Check that the columns are in the order "
                "x, y, u of y, u of x."
            )
            yield Notice.of("exchanged_columns", template)

    def _column(self, key: str) -> list[float]:
        column = [getattr(row, key) for row in self.rows]
        if None in column:
            template = N_("With these weights, each point needs this uncertainty.")
            raise Refusal.of("missing", template, field=f"rows.{column.index(None)}.{key}")
        return column


@lru_cache(maxsize=8)
def _fitted(document: str) -> Fit:
    return fit_curve(parse(Curve, json.loads(document)))
