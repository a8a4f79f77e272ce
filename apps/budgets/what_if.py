"""Questions to a finished budget, in the terms in which its components were entered."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_DOWN, Context
from typing import Any

import numpy as np
from django.utils.translation import gettext

from apps.budgets.display.names import Names
from apps.budgets.display.numbers import figure, with_unit
from labunc.metrology import budget
from labunc.metrology.budget.kinds import KINDS


@dataclass(frozen=True)
class Lever:
    """An input's value, or a component's size. One `unit` is `factor` in the document."""

    input: str
    component: int | None
    label: str
    unit: str
    present: float
    factor: float = 1.0

    @property
    def caption(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def present_text(self) -> str:
        return with_unit(figure(self.present / self.factor, 6), self.unit)

    def text(self, size: float) -> str:
        """Rounded down, so that what is shown as enough is enough."""
        shown = Context(prec=3, rounding=ROUND_DOWN).create_decimal(f"{size:.12g}")
        return with_unit(figure(float(shown)), self.unit)


def levers(document: Mapping[str, Any]) -> dict[str, Lever]:
    """By the input's name, followed for a component by a point and its index."""
    found, names = {}, Names(document)
    for item, now in zip(document["inputs"], budget.prepare(document).inputs, strict=True):
        name, unit = item["name"], item.get("unit") or ""
        found[name] = Lever(name, None, f"{names.shown(name)}, {gettext('Value')}", unit, now.value)
        for index, component in enumerate(item.get("components", [])):
            kind = KINDS[component["kind"]]
            size = kind.size_label or kind.entries[0].label
            label, own = f"{names.component(name, index)}, {gettext(size)}", component.get("unit")
            shown, factor = (
                ("%", 0.01) if component.get("relative") and not own else (own or unit, 1)
            )
            present = now.components[index].size
            found[f"{name}.{index}"] = Lever(name, index, label, shown, present, factor)
    return found


def spaced(start: float, end: float, count: int, logarithmic: bool) -> list[float]:
    points = (np.geomspace if logarithmic else np.linspace)(start, end, count)
    return [float(f"{point:.15g}") for point in points]


def sweep(
    document: Mapping[str, Any], output: str, lever: Lever, points: list[float]
) -> list[dict[str, Any]]:
    """The engine's sweep, with `points` and each `at` in the lever's unit."""
    sizes = [point * lever.factor for point in points]
    found = budget.sweep(document, output, lever.input, sizes, lever.component)
    return [row | {"at": point} for point, row in zip(points, found, strict=True)]


def size_for_target(
    document: Mapping[str, Any], output: str, lever: Lever, target: float
) -> dict[str, Any]:
    """The engine's answer, with `size` and `present_size` in the lever's unit."""
    assert lever.component is not None
    found = budget.size_for_target(document, output, lever.input, lever.component, target)
    return found | {key: found[key] / lever.factor for key in ("size", "present_size")}
