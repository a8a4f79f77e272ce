"""A budget applied to the readings of one row."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from apps.reports.snapshot import Taken
from labunc.metrology.budget.curves import curve_of, with_own_curves
from labunc.metrology.budget.kinds import FromCurve
from labunc.metrology.line_fit import Line
from labunc.notices import N_, Notice, Refusal


@dataclass(frozen=True)
class Quantity:
    """An input's or an output's estimate."""

    name: str
    value: float
    u: float
    unit: str


@dataclass(frozen=True)
class Standards:
    """The points of a calibration line or curve, and the amount that was read back from it."""

    amounts: list[float]
    responses: list[float]
    read_back: float
    r_squared: float | None = None  # of a straight line


@dataclass(frozen=True)
class InputQuantity(Quantity):
    """With `standards`, the `readings` are responses, and the value is read back from them."""

    is_per_sample: bool
    readings: list[float]
    standards: Standards | None
    has_valid_range: bool
    has_resolution: bool


@dataclass(frozen=True)
class AppliedBudget:
    """The engine's document and its result, and the name of the output that is reported."""

    document: dict[str, Any]
    result: dict[str, Any]
    output: str
    taken: list[Taken] = field(default_factory=list)

    @cached_property
    def reported(self) -> Quantity:
        figures = self.result["outputs"][self.output]
        return Quantity(self.output, figures["value"], figures["u"], figures["unit"] or "")

    @property
    def expanded_uncertainty(self) -> float:
        return self.result["outputs"][self.output]["U"]

    def quantity(self, name: str) -> Quantity:
        """An input, an output or an intermediate result. The last has no `u`."""
        for part in ("inputs", "outputs"):
            if figures := self.result[part].get(name):
                return Quantity(name, figures["value"], figures["u"], figures["unit"] or "")
        for equation in self.result["equations"]:
            if equation["name"] == name:
                return Quantity(name, equation["value"], 0, equation["unit"] or "")
        raise Refusal.of("invalid_value", N_("The budget has no quantity “%(name)s”."), name=name)

    @property
    def is_temperature_difference(self) -> bool:
        return self.result["outputs"][self.output].get("temperature") == "difference"

    @cached_property
    def inputs(self) -> dict[str, InputQuantity]:
        return {i["name"]: self._input(i) for i in with_own_curves(self.document["inputs"])}

    @property
    def warnings(self) -> list[Notice]:
        return [Notice.from_warning(warning) for warning in self.result["warnings"]]

    def _input(self, item: Mapping[str, Any]) -> InputQuantity:
        figures = self.result["inputs"][item["name"]]
        kinds = {component["kind"]: component for component in item.get("components", [])}
        line = curve_of(item)
        return InputQuantity(
            item["name"],
            figures["value"],
            figures["u"],
            figures["unit"] or "",
            is_per_sample=item.get("per_sample", False),
            readings=line["readings"] if line else kinds.get("readings", {}).get("values", []),
            standards=self._standards(line) if line else None,
            has_valid_range=bool(item.get("valid")),
            has_resolution="resolution" in kinds,
        )

    @staticmethod
    def _standards(line: Mapping[str, Any]) -> Standards:
        # The input's value may be in another unit than the standards.
        if line["kind"] == "calibration_line":
            fit = Line.fit(line["x"], line["y"])
            r = fit.x.correlation(fit.y)
            return Standards(line["x"], line["y"], fit.x_from(line["readings"]), r**2)
        place = FromCurve.model_validate(line).place
        # A curve that is read forwards has its responses along x, and those are compared.
        return Standards(line["x"], line["y" if place.is_backward else "x"], place.x)
