"""The same work by other means: from a budget document to the symmetric and shortest intervals.

Each is used as its manual shows. The peers are imported only here.
"""

import math
from collections.abc import Callable
from typing import Any

import metrolopy
import numpy as np
import suncal
from monte_carlo_models import Document

Intervals = tuple[Any, Any]


def _evaluated(document: Document, make: Callable[..., Any]) -> Any:
    """The model, which is this benchmark's own text, on what `make` gives for each input."""
    names = {i["name"]: make(i["value"], **i["components"][0]) for i in document["inputs"]}
    return eval(document["model"][0].partition("=")[2], names)


def by_numpy(document: Document, trials: int) -> Intervals:
    random = np.random.default_rng(1)

    def draw(value: float, kind: str, u: float = 0, half_width: float = 0, **more: float) -> Any:
        low, high = value - half_width, value + half_width
        match kind:
            case "normal":
                return random.normal(value, u, trials)
            case "student_t":
                return value + u * random.standard_t(more["dof"], trials)
            case "rectangular":
                return random.uniform(low, high, trials)
            case "triangular":
                return random.triangular(low, value, high, trials)
            case "arcsine":
                return value + half_width * np.sin(random.uniform(-np.pi / 2, np.pi / 2, trials))
        widths = random.uniform(half_width - more["d"], half_width + more["d"], trials)
        return value + widths * random.uniform(-1, 1, trials)

    y = _evaluated(document, draw)
    y.mean(), y.std(ddof=1)
    y.sort()
    inside = round(document["coverage"]["probability"] * trials)
    middle, best = (trials - inside) // 2, (y[inside:] - y[:-inside]).argmin()
    return y[[middle, middle + inside]], y[[best, best + inside]]


def by_metrolopy(document: Document, trials: int) -> Intervals:
    def gummy(value: float, kind: str, u: float = 0, half_width: float = 0, **more: float) -> Any:
        limits = {"center": value, "half_width": half_width}
        match kind:
            case "normal" | "student_t":
                return metrolopy.gummy(value, u, dof=more.get("dof", math.inf))
            case "rectangular":
                return metrolopy.gummy(metrolopy.UniformDist(**limits))
            case "triangular":
                return metrolopy.gummy(metrolopy.TriangularDist(value, half_width=half_width))
            case "arcsine":
                return metrolopy.gummy(metrolopy.ArcSinDist(**limits))
        return metrolopy.gummy(metrolopy.CurvlinearTrapDist(**limits, limit_half_range=more["d"]))

    y = _evaluated(document, gummy)
    y.p = document["coverage"]["probability"]
    y.sim(trials)
    y.cimethod = "symmetric"
    symmetric = y.cisim
    y.cimethod = "shortest"
    return symmetric, y.cisim


def by_suncal(document: Document, trials: int) -> Intervals:
    model = suncal.Model(*document["model"])
    for item in document["inputs"]:
        variable, [part] = model.var(item["name"]).measure(item["value"]), item["components"]
        match part["kind"]:
            case "normal":
                variable.typeb(std=part["u"])
            case "student_t":
                variable.typeb("t", scale=part["u"], df=part["dof"])
            case "curvilinear_trapezoid":
                variable.typeb("curvtrap", a=part["half_width"], d=part["d"])
            case kind:
                variable.typeb(kind.replace("rectangular", "uniform"), a=part["half_width"])
    result, level = model.monte_carlo(samples=trials), document["coverage"]["probability"]
    symmetric, shortest = (result.expand("y", shortest=s, conf=level) for s in (False, True))
    return (symmetric.low, symmetric.high), (shortest.low, shortest.high)
