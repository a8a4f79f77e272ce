"""What `budgets/_result.html` and `budgets/_working.html` show of one output."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext

from apps.budgets.calculation import Calculation
from apps.budgets.display.names import Names
from apps.budgets.display.numbers import figure
from apps.budgets.display.problems import place_of
from apps.budgets.display.table import budget_table, share_chart, statement
from apps.budgets.display.working import working

_MOST_PROBLEMS = 20
_MOST_PAIRS = 50


def panel(
    document: Mapping[str, Any], result: Mapping[str, Any], output: str, *, with_working: bool
) -> dict[str, Any]:
    """Of the first output, if `output` is none of them."""
    outputs = result["outputs"]
    output = output if output in outputs else next(iter(outputs))
    shown = {
        "outputs": {name: statement(found, document) for name, found in outputs.items()},
        "table": budget_table(result, output, document),
        "warnings": budget_warnings(document, result),
        "chart": share_chart(result, output, document),
        "correlations": _correlations(result, output, Names(document)),
    }
    return shown | ({"steps": working(document, result, output)} if with_working else {})


def budget_warnings(document: Mapping[str, Any], result: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Less the failed check, which does not concern a result that is stated by Monte Carlo."""
    kept = (w for w in result["warnings"] if w["code"] != "first_order_not_validated")
    return list(map(Names(document).warning, kept))


def problems(calculation: Calculation) -> dict[str, Any]:
    """For `budgets/_problems.html`."""
    sheet, errors = calculation.reading.sheet, calculation.errors
    listed = [(n, place_of(n, sheet), n.text(gettext)) for n in errors[:_MOST_PROBLEMS]]
    return {"problems": listed, "more_problems": len(errors) - len(listed)}


def _correlations(result: Mapping[str, Any], output: str, names: Names) -> list[str]:
    others = result.get("output_correlations", {}).get(output, {})
    pairs = [((output, name), r) for name, r in others.items() if name != output and r is not None]
    pairs += [(pair["between"], pair["r"]) for pair in result["input_correlations"]]
    listed = [
        f"r({', '.join(map(names.shown, pair))}) = {figure(r)}" for pair, r in pairs[:_MOST_PAIRS]
    ]
    return listed + (["…"] if len(pairs) > _MOST_PAIRS else [])
