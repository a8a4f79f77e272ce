"""Which rows of a worksheet its equations and formulas call for."""

from dataclasses import dataclass
from typing import TypeVar

from apps.budgets.worksheet.formulas import with_those_of_formulas
from apps.budgets.worksheet.schema import MOST_ROWS, Input, Result, Worksheet
from labunc.metrology.budget.document import MOST_INPUTS
from labunc.metrology.model import names
from labunc.metrology.model.lexer import canonical
from labunc.metrology.model.parser import PI
from labunc.metrology.schema import did_you_mean
from labunc.notices import N_, Refusal

Q = TypeVar("Q", Input, Result)


@dataclass(frozen=True)
class Rows:
    """The rows in use, by their place in `sheet`. The others keep their contents, and wait."""

    sheet: Worksheet
    inputs: dict[int, Input]
    outputs: dict[int, Result]
    intermediates: dict[int, Result]

    def meant(self, row: Input) -> int | None:
        """For a row that is still blank, the waiting row whose name is nearest, if any is near."""
        if not row.is_blank("name") or len(self.inputs) == len(self.sheet.inputs):
            return None
        waiting = {
            other.name: index
            for index, other in enumerate(self.sheet.inputs)
            if index not in self.inputs and not other.is_blank("name")
        }
        return waiting.get(did_you_mean(row.name, list(waiting)) or "")


def arrange(sheet: Worksheet) -> Rows:
    """Adds a blank row, after the others, for each name that has none."""
    declared = [row.name for row in sheet.inputs if not row.is_blank("name")]
    found = names([text for _, text in sheet.equations], declared)
    defined, last = set(map(canonical, found.defined)), set(map(canonical, found.results))
    kept = [row.name for row in sheet.inputs if row.keep and canonical(row.name) not in defined]
    formulas = {canonical(row.name): row.formulas for row in sheet.inputs}
    constants = set(PI) - set(declared)
    wanted = with_those_of_formulas([*found.inputs, *kept], formulas, defined | constants)
    used = set(map(canonical, wanted))
    inputs = _with_rows(sheet.inputs, wanted, Input)
    results = _with_rows(sheet.results, found.defined, Result)
    if len(used) > MOST_INPUTS or max(len(inputs), len(results)) > MOST_ROWS:
        template = N_("A budget may have at most %(most)s inputs, and twice as many equations.")
        raise Refusal.of("invalid_value", template, field="model", most=MOST_INPUTS)
    in_use = {index: row for index, row in enumerate(inputs) if canonical(row.name) in used}
    known = defined | {canonical(row.name) for row in in_use.values()}
    outputs, intermediates = {}, {}
    for index, row in enumerate(results):
        key = canonical(row.name)
        if (row.role == "output" and key in known) or (not row.role and key in last):
            outputs[index] = row
        elif key in defined:
            intermediates[index] = row
    whole = sheet.model_copy(update={"inputs": inputs, "results": results})
    return Rows(whole, in_use, outputs, intermediates)


def _with_rows(rows: list[Q], wanted: list[str], blank: type[Q]) -> list[Q]:
    present = {canonical(row.name) for row in rows}
    missing = [name for name in wanted if canonical(name) not in present]
    return rows + [blank(name=name) for name in missing[: MOST_ROWS + 1]]
