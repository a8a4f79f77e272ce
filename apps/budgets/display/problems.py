"""Say where in a worksheet a fault lies."""

from dataclasses import replace

from django.utils.translation import gettext

from apps.budgets.calculation import Calculation
from apps.budgets.worksheet.schema import Worksheet
from labunc.metrology.budget.kinds import KINDS
from labunc.notices import N_, Notice, Refusal

_LABELS = {
    "model": N_("Measurement model"),
    "results": N_("Results"),
    "inputs": N_("Inputs"),
    "correlations": N_("Correlations"),
    "simultaneous": N_("Simultaneous readings"),
    "probability": N_("Coverage probability"),
    "k": N_("Coverage factor k"),
    "monte_carlo": N_("Monte Carlo"),
    "value": N_("Value"),
    "unit": N_("Unit"),
    "low": N_("Lowest valid value"),
    "high": N_("Highest valid value"),
}


def place_of(notice: Notice, sheet: Worksheet) -> str:
    """Such as "C1, Limits ±a", or nothing for a fault of the whole budget."""
    steps = notice.field.split(".")
    if steps[0] == "model" and notice.position is not None:
        before = sheet.model[: notice.position].split("\n")
        place = {"line": len(before), "character": len(before[-1]) + 1}
        return gettext("Line %(line)s, character %(character)s") % place
    if steps[0] not in ("inputs", "results") or len(steps) == 1:
        return gettext(_LABELS[steps[0]]) if steps[0] in _LABELS else ""
    row = getattr(sheet, steps[0])[int(steps[1])]
    label = _LABELS.get(steps[-1])
    if len(steps) > 3 and steps[2] == "components":
        kind = KINDS[row.components[int(steps[3])].kind]
        label = next((e.label for e in kind.all_entries if e.name in steps[4:]), kind.label)
    return f"{row.name}, {gettext(label)}" if label else row.name


def located(calculation: Calculation) -> Refusal:
    """The errors as a refusal that names their places, to be read away from the editor."""
    notices = []
    for notice in calculation.errors:
        if place := place_of(notice, calculation.reading.sheet):
            values = {"place": place, "cause": notice.text(gettext)}
            notices.append(replace(notice, template="%(place)s: %(cause)s", values=values))
        else:
            notices.append(notice)
    return Refusal(notices)
