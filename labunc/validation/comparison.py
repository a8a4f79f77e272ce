"""Calculate cases and compare each figure. The outcomes are JSON, to be stored as they are."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict
from typing import Any

from labunc.metrology import calculate
from labunc.notices import N_, Notice, Refusal
from labunc.validation.cases import NONE, REFUSAL, WARNING, Case, Figure

Outcome = dict[str, Any]


def run(cases: Sequence[Case], progress: Callable[[float], None] | None = None) -> list[Outcome]:
    outcomes = []
    for done, case in enumerate(cases, 1):
        outcomes.append(check(case))
        if progress:
            progress(done / len(cases))
    return outcomes


def check(case: Case) -> Outcome:
    """The case without its document, with `computed` (null for nothing) and `passed`."""
    problems: list[Notice] = []
    try:
        result = calculate(case.document)
    except Refusal as refusal:
        result, problems = {"errors": refusal.errors}, refusal.notices
    except Exception as error:  # a broken installation is what a validation has to record
        message = N_("The calculation broke off: %(error)s")
        result, problems = {}, [Notice.of("crash", message, error=repr(error))]
    figures = [_compare(figure, result) for figure in case.figures]
    passed = bool(figures) and all(figure["passed"] for figure in figures)
    facts = {name: value for name, value in vars(case).items() if name != "document"}
    causes = [] if passed else [notice.as_stored() for notice in problems]
    return facts | {"figures": figures, "passed": passed, "problems": causes}


def _compare(figure: Figure, result: dict[str, Any]) -> dict[str, Any]:
    computed, expected = _computed(figure, result), figure.expected
    if figure.tolerance is None:
        # The type too, since 0 == False.
        passed = type(computed) is type(expected) and computed == expected
    else:
        is_number = isinstance(computed, int | float) and not isinstance(computed, bool)
        passed = is_number and bool(abs(computed - expected) <= figure.tolerance)
    return asdict(figure) | {"computed": computed, "passed": passed}


def _computed(figure: Figure, result: dict[str, Any]) -> Any:
    if figure.path in (WARNING, REFUSAL):
        notices = result.get("warnings" if figure.path == WARNING else "errors", [])
        codes = [notice["code"] for notice in notices]
        return figure.expected if figure.expected in codes else ", ".join(codes) or None
    found: Any = result
    try:
        for key in figure.path.split("."):
            found = found[int(key) if isinstance(found, list) else key]
    except (LookupError, TypeError, ValueError):
        return None
    if isinstance(found, float) and not math.isfinite(found):
        return str(found)  # JSON has no NaN
    return NONE if found is None else found
