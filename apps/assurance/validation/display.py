"""Outcomes as the page and the PDF print them."""

import math
from itertools import groupby
from typing import Any, NamedTuple

from django.utils.translation import get_language, gettext

from apps.core.figures import typeset
from labunc.notices import N_
from labunc.validation.cases import CONSTRUCTED, NONE
from labunc.validation.comparison import Outcome

# By the end of a figure's path. What is not here is a symbol, and is printed as it is.
_LABELS = {
    "value": N_("Value"),
    "dof": N_("Degrees of freedom"),
    "u_second_order": N_("u to second order"),
    "display.value": N_("Rounded value"),
    "display.U": N_("Rounded U"),
    "monte_carlo.mean": N_("MC mean"),
    "monte_carlo.u": "MC u",
    "monte_carlo.half_width": N_("MC half-width"),
    "monte_carlo.symmetric.0": N_("MC symmetric, lower end"),
    "monte_carlo.symmetric.1": N_("MC symmetric, upper end"),
    "monte_carlo.shortest.0": N_("MC shortest, lower end"),
    "monte_carlo.shortest.1": N_("MC shortest, upper end"),
    "monte_carlo.converged": N_("MC converged"),
    "monte_carlo.validates_first_order": N_("MC confirms first order"),
    "mean": N_("Mean"),
    "median": N_("Median"),
    "modes.0": N_("Most frequent value"),
    "range": N_("Range of the readings"),
    "sum_of_squares": "Σ(x − m)²",
    "variance": "s²",
    "population_variance": "Σ(x − m)²/n",
    "cv_percent": "CV, %",
    "standard_error": "s/√n",
    "z_scores.2": "z₃",
    "intercept": N_("Intercept a"),
    "slope": N_("Slope b"),
    "u_intercept": "u(a)",
    "u_slope": "u(b)",
    "r_intercept_slope": "r(a, b)",
    "residual_sd": N_("Residual standard deviation"),
    "r_squared": "R²",
    "x_predicted": N_("Predicted x"),
    "y_predicted": N_("Predicted y"),
    "u_x_predicted": "u(x)",
    "u_y_predicted": "u(y)",
    "u_certified": N_("u of the certified value"),
    "u_measured": N_("u of the measured value"),
    "difference": N_("Difference Δ"),
    "U_difference": "U(Δ)",
    "significant": N_("Significant difference"),
    "verdict": N_("Verdict"),
    "tur": "TUR",
    "acceptance": N_("Acceptance interval"),
    "acceptance.lower": N_("Lower acceptance limit"),
    "acceptance.upper": N_("Upper acceptance limit"),
    "p_conform": N_("Probability of conformity"),
    "p_nonconform": N_("Probability of nonconformity"),
    "global_risk.consumer": N_("Consumer's risk"),
    "global_risk.producer": N_("Producer's risk"),
    "global_risk.consumer_given_accepted": N_("Consumer's risk if accepted"),
    "global_risk.worst_consumer": N_("Consumer's risk at worst"),
    "emission": N_("Emission"),
    "U_percent": "U, %",
    "U_percent_correlated": N_("Correlated U in percent"),
    "warning": N_("Warning code"),
    "refusal": N_("Refusal code"),
}
_MOST_NAME = 16  # characters of a quantity's name that fit the PDF's column


class Row(NamedTuple):
    figure: str
    published: str
    expected: str
    computed: str
    tolerance: str
    outcome: str
    passed: bool


def by_subject(outcomes: list[Outcome]) -> list[dict[str, Any]]:
    language = get_language() or "en"
    subjects = []
    for title, group in groupby(outcomes, lambda outcome: outcome["subject"][language]):
        cases = [_case(outcome, language) for outcome in group]
        failed = sum(not case["passed"] for case in cases)
        subjects.append({"title": title, "cases": cases, "failed": failed})
    return subjects


def row(figure: dict[str, Any]) -> Row:
    path, tolerance, passed = figure["path"], figure["tolerance"], figure.get("passed", False)
    return Row(
        _label(path),
        _text(path, figure.get("published"), None),
        _text(path, figure["expected"], tolerance),
        _text(path, figure.get("computed"), tolerance) or "–",
        gettext("exact") if tolerance is None else f"±{_text(path, tolerance, None)}",
        gettext("Pass") if passed else gettext("Fail"),
        passed,
    )


def _case(outcome: Outcome, language: str) -> dict[str, Any]:
    source, rows = outcome["source"], [row(figure) for figure in outcome["figures"]]
    return outcome | {
        "title": outcome["title"][language],
        "source": gettext("Constructed to check this rule") if source == CONSTRUCTED else source,
        "rows": rows,
        "columns": ["\n".join(column) for column in zip(*(r[:-1] for r in rows), strict=True)],
    }


def _label(path: str) -> str:
    group, *rest = path.split(".")
    if group == "output_correlations":
        return f"r({', '.join(rest)})"
    if group in ("outputs", "sources", "facilities"):
        name, *rest = rest
    elif group == "total":
        name = gettext("Total")
    else:
        name, rest = "", [group, *rest]
    key = ".".join(rest)
    label = gettext(_LABELS[key]) if key in _LABELS else key
    name = name if len(name) <= _MOST_NAME else f"{name[: _MOST_NAME - 1]}…"
    return f"{name}: {label}" if name else label


def _text(path: str, value: Any, tolerance: float | None) -> str:
    if value == NONE:
        return "∞" if path.endswith("dof") else gettext("Does not exist")
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, int | float):
        return typeset(f"{value:.{_digits(value, tolerance)}g}")
    return "" if value is None else str(value)


def _digits(number: float, tolerance: float | None) -> int:
    """Down to a tenth of the tolerance, so that a reader can check the outcome."""
    if not (number and tolerance):
        return 15
    last_place = min(math.floor(math.log10(tolerance)) - 1, 0)
    return max(2, min(15, math.floor(math.log10(abs(number))) - last_place + 1))
