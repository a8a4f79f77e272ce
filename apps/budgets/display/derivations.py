"""How one component's standard uncertainty and degrees of freedom follow from what was stated."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from apps.budgets.display.numbers import estimate, with_unit, worked
from labunc.metrology.line_fit import Line
from labunc.metrology.readings import Sample

Data = Mapping[str, Any]

# The symbol of the size, its field in the document, and the divisor.
_FORMULAS = {
    "readings": ("s", "", "√n"),
    "summary": ("s", "s", "√n"),
    "normal": ("u", "u", ""),
    "student_t": ("u", "u", ""),
    "certificate": ("U", "U", "k"),
    "rectangular": ("a", "half_width", "√3"),
    "triangular": ("a", "half_width", "√6"),
    "arcsine": ("a", "half_width", "√2"),
    "trapezoidal": ("a", "half_width", "√(6 / (1 + β²))"),
    "curvilinear_trapezoid": ("a", "half_width", "(3 / √(3 + (d/a)²))"),
    "resolution": ("δ", "step", "√12"),
    "instrument_spec": ("a", "", "√3"),
}


def divisor_text(component: Data, divisor: float) -> str:
    """Such as "√3", or the number itself where it has no short form."""
    formula = _FORMULAS.get(component["kind"], ("", "", ""))[2]
    if formula == "√n":
        return f"√{round(divisor**2)}"
    return formula if formula[1:].isdigit() else worked(divisor)


def derivation(component: Data, row: Data) -> list[str]:
    """`component` is the document's, and `row` the result's."""
    u = with_unit(worked(row["u"]), row["unit"])
    if component["kind"] == "calibration_line":
        lines = [*_from_line(component), f"u = {u}"]
    else:
        symbol, _, divisor = _FORMULAS[component["kind"]]
        numbers = f"{worked(row['size'])} / {divisor_text(component, row['divisor'])}"
        last = f"u = {symbol} / {divisor} = {numbers} = {u}" if divisor else f"u = {u}"
        lines = [*_size(component, row), *_parameters(component, row), last]
    return [*lines, f"ν = {_freedom(component)}{worked(row['dof'])}"]


def _size(component: Data, row: Data) -> Iterator[str]:
    symbol, field, _ = _FORMULAS[component["kind"]]
    size, own = with_unit(worked(row["size"]), row["unit"]), component.get("unit")
    value = f"|{with_unit(estimate(row['value'], row['u'] / 1000), row['unit'])}|"
    if component["kind"] == "readings":
        sample, n = Sample.of(component["values"]), len(component["values"])
        mean = with_unit(estimate(sample.mean, sample.s / 1000), own or row["unit"])
        yield f"x̄ = Σx / n = {mean}, n = {n}"
        root = with_unit(f"√({squared(sample.norm)} / {n - 1})", own)
        yield f"s = √(Σ(x − x̄)² / (n − 1)) = {root} = {size}"
    elif component["kind"] == "instrument_spec":
        stated = {
            key: worked(x) for key, x in component.items() if isinstance(x, int | float) and x
        }
        terms = [
            "percent_of_reading" in stated and f"{stated['percent_of_reading']} % × {value}",
            "percent_of_range" in stated
            and with_unit(f"{stated['percent_of_range']} % × {stated.get('range', 0)}", own),
            "offset" in stated and with_unit(stated["offset"], own),
        ]
        yield f"a = {' + '.join(term for term in terms if term) or 0} = {size}"
    elif component.get("relative"):
        yield f"{symbol} = {with_unit(worked(component[field]), own)} × {value} = {size}"
    elif own and own != row["unit"]:
        yield f"{symbol} = {worked(component[field])} {own} → {size}"


def _parameters(component: Data, row: Data) -> Iterator[str]:
    if component.get("beta") is not None:
        yield f"β = {worked(component['beta'])}"
    if component.get("d") is not None:
        yield f"d/a = {worked(component['d'])} / {worked(component['half_width'])}"
    if level := component.get("confidence"):
        dof = component["n"] - 1 if component.get("n") else "∞"
        yield f"k = t({worked(100 * level)} %, {dof}) = {worked(row['divisor'])}"


def _from_line(component: Data) -> Iterator[str]:
    line, responses = Line.fit(component["x"], component["y"]), component["readings"]
    b, s, n, p = worked(line.slope), worked(line.residual_sd), line.dof + 2, len(responses)
    x0, mean, spread = worked(line.x_from(responses)), worked(line.x.mean), squared(line.x.norm)
    yield f"y = a + b·x: a = {worked(line.y_at(0))}, b = {b}, s = {s}, n = {n}"
    yield f"x₀ = (ȳ₀ − a) / b = {x0}, ȳ₀ = {worked(Sample.of(responses).mean)}, p = {p}"
    yield (
        "u = s / |b| × √(1/p + 1/n + (x₀ − x̄)² / Sxx) = "
        f"{s} / |{b}| × √(1/{p} + 1/{n} + ({x0} − {mean})² / {spread})"
    )


def _freedom(component: Data) -> str:
    if reliability := component.get("reliability_percent"):
        return f"½ × (100 / {worked(reliability)})² = "
    if component["kind"] == "calibration_line":
        return "n − 2 = "
    counted = "values" in component or component.get("n")
    return "n − 1 = " if counted and not component.get("dof") else ""


def squared(number: float) -> str:
    """The square worked out, unless no float can hold it."""
    square = number * number
    return worked(square) if 0 < square < math.inf or not number else f"({worked(number)})²"
