"""The grid that says who supplies each input of a table's budget."""

from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.budgets.models import SampleInput
from apps.core.grid import Column, GridField, Row
from apps.procedures.display import words
from apps.procedures.plan import Measured, Section
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal

# Beside these and the keys of `words.PER`, a supplier is "=" and the name of another result.
OWN, NOMINAL, PART, DAILY = "own", "nominal", "part", "daily"
_OF_READINGS = ("heading", "count", "lowest", "highest")


@dataclass
class Suppliers:
    """`own` are the inputs that each point gives, and `parts` those of a sum."""

    measured: list[Measured] = field(default_factory=list)
    own: list[str] = field(default_factory=list)
    parts: list[str] = field(default_factory=list)
    nominal_input: str = ""
    results_taken: dict[str, str] = field(default_factory=dict)


def grid(inputs: list[SampleInput], results: list[str]) -> GridField:
    """`results` are the labels of the rows whose results can be taken."""
    choices = dict(words.PER)
    if any(each.takes_responses for each in inputs):
        choices[DAILY] = _("Measured against the batch's own standards")
    choices |= {
        PART: _("Measured as a part of a sum, with its own LOQ"),
        NOMINAL: _("The point's nominal value"),
        OWN: _("A column of the table of points"),
        **{f"={label}": _("The result “%(name)s”") % {"name": label} for label in results},
    }
    columns = [
        Column("name", _("Input"), "label"),
        Column("supplier", _("Supplied by"), "choice", required=True, choices=choices),
        Column("count", _("Number of readings"), "count"),
        Column("heading", _("Heading"), note=_("on the data sheet, and in files")),
        Column("lowest", words.CELLS["lowest"], "number", is_folded=True),
        Column("highest", words.CELLS["highest"], "number", is_folded=True),
    ]
    return GridField(columns, label=_("Inputs"))


def rows(section: Section, inputs: list[SampleInput]) -> list[Row]:
    measured = {each.name: each for each in section.measured}
    return [
        {
            **(dict(measured[each.name]) if each.name in measured else {}),
            "name": words.input_name(each),
            "supplier": _supplier(section, each.name, measured.get(each.name)),
        }
        for each in inputs
    ]


def read(typed: list[Row], inputs: list[SampleInput]) -> Suppliers:
    if [row.get("name") for row in typed] != [words.input_name(each).strip() for each in inputs]:
        message = N_("The budget's inputs have changed since you opened this page. Open it again.")
        raise Refusal.of("invalid_value", message)
    suppliers = Suppliers()
    for index, (row, wanted) in enumerate(zip(typed, inputs, strict=True)):
        try:
            _add(suppliers, wanted.name, row)
        except Refusal as refusal:
            raise refusal.under(f"inputs.{index}") from None
    return suppliers


def _add(suppliers: Suppliers, name: str, row: Row) -> None:
    supplier = row["supplier"]
    if supplier == OWN:
        suppliers.own.append(name)
    elif supplier == NOMINAL:
        if suppliers.nominal_input:
            message = N_("Only one input can be the nominal value.")
            raise Refusal.of("invalid_value", message, field="supplier")
        suppliers.nominal_input = name
    elif supplier.startswith("="):
        suppliers.results_taken[name] = supplier.removeprefix("=")
    else:
        settings: dict[str, Any] = {key: row[key] for key in _OF_READINGS if key in row}
        settings |= {"per": supplier if supplier in words.PER else "point"}
        settings |= {"name": name, "is_calibrated_daily": supplier == DAILY}
        suppliers.measured.append(parse(Measured, settings))
        suppliers.parts += [name] if supplier == PART else []


def _supplier(section: Section, name: str, measured: Measured | None) -> str:
    if measured is None:
        if name in section.results_taken:
            return f"={section.results_taken[name]}"
        return NOMINAL if name == section.nominal_input else OWN
    if any(name in row.part_loqs for row in section.table.rows):
        return PART
    return DAILY if measured.is_calibrated_daily else measured.per
