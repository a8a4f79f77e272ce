"""Whether a budget's equation has the sign that its table defines on the certificate."""

from collections.abc import Iterator

from apps.budgets.models import BudgetVersion
from apps.procedures.budgets import result_unit
from apps.procedures.units import converts
from apps.reports.results.tables import Table
from labunc.metrology import calculate
from labunc.notices import N_, Notice, Refusal

_STEP = 1e-6


def contradictions(table: Table, budget: BudgetVersion) -> Iterator[Notice]:
    """An error rises with the indication. A correction and a deviation fall."""
    name = next((column.name for column in table.columns if column.key == "indication"), "")
    units = {each.name: each.unit for each in budget.sample_inputs}
    output = table.output or budget.outputs[0]
    if not (table.sign and name in units and output in budget.outputs):
        return
    if not converts(units[name], result_unit(budget, output)):
        return  # A thermistor's resistance falls as its temperature rises.
    slope = _slope(budget, output, name)
    if slope < 0 if table.sign == "error" else slope > 0:
        message = N_(
            "With %(name)s as the indication, the budget gives the opposite sign to the one that "
            "the certificate would define. Choose again what the result is, or the column's "
            "quantity. A pipette or a weight has a deviation."
        )
        yield Notice("opposite_sign", message, {"name": name}, "table.sign")


def _slope(budget: BudgetVersion, output: str, name: str) -> float:
    """Only its sign counts. An exact input has no row in the budget, and so is moved a little."""
    result = budget.result["outputs"][output]
    for row in result["rows"]:
        if row["input"] == name:
            return row["sensitivity"] or 0
    value = budget.result["inputs"][name]["value"]
    moved = {"value": value + _STEP * (abs(value) or 1)}
    inputs = [each | moved if each["name"] == name else each for each in budget.document["inputs"]]
    try:
        again = calculate(budget.document | {"inputs": inputs, "monte_carlo": None})
    except Refusal:
        return 0
    return again["outputs"][output]["value"] - result["value"]
