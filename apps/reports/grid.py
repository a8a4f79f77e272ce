"""The editor of one table of results: its settings, and a grid of cells."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.budgets.models import BudgetVersion
from apps.budgets.standards import StandardInputs
from apps.core.forms import NumberField, UnitField
from apps.laboratory.models import ScopeItem
from apps.reports.models import Report
from apps.reports.presentation import STAGES
from apps.reports.results.tables import Table, read_tables
from apps.versions.models import State
from labunc.findings import Finding
from labunc.metrology.rounding import plain

BY_LABEL, NAMED = "label", "="


@dataclass(frozen=True)
class Column:
    key: str  # the cell's path within a row
    heading: str
    note: str = ""
    kind: str = "number"


def budget_choices() -> list[tuple[str, str]]:
    """Where a new table's results can come from, as "budget id:output"."""
    return [
        (f"{budget.pk}:{output}", f"{budget}: {output}" if len(budget.outputs) > 1 else str(budget))
        for budget in BudgetVersion.objects.current().only("series", "number", "name", "document")
        for output in budget.outputs
    ]


def new_table(report: Report, choice: str) -> Table:
    """An empty table for one of `budget_choices`, with the settings that leave no choice."""
    settings: dict[str, Any] = {}
    if choice in dict(budget_choices()):
        budget, _colon, output = choice.partition(":")
        settings |= {"budget": int(budget), "output": output}
    names = report.characteristic_names
    if len(names) == 1:
        settings |= {"characteristic": names[0]}
        if not report.is_calibration:
            settings["rows"] = [{"label": names[0]}]
    return Table(**settings, characteristic_by_label=len(names) > 1)


def readings(report: Report) -> list[dict[str, Any]]:
    """What each budget was given, row by row, as it was typed."""
    found = []
    for table in read_tables(report.tables):
        if budget := budget_of(table):
            columns = list(_columns(budget))[:-1]
            headings = [column.heading for column in columns]
            found.append({"budget": budget, "headings": headings, "rows": _texts(table, columns)})
    return found


class TableForm(forms.Form):
    use_required_attribute = False

    title = forms.CharField(label=_("Heading"), max_length=300, required=False)
    budget = forms.TypedChoiceField(label=_("Uncertainty budget"), coerce=int)
    uncertainty_source = forms.CharField(
        label=_("Source of the uncertainty"),
        max_length=300,
        required=False,
        help_text=_("Such as a validation report or a provider's certificate."),
    )
    level_percent = NumberField(label=_("Level of confidence of U (%)"))
    judged = forms.ChoiceField(label=_("Judged against"), required=False)
    scope = forms.TypedChoiceField(
        label=_("Accredited scope"), coerce=int, required=False, empty_value=None
    )
    nominal_unit = UnitField(
        label=_("Unit of the nominal values"),
        help_text=_("Where it differs from the result's."),
    )
    stage = forms.ChoiceField(label=_("Adjustment"), required=False)
    origin = forms.ChoiceField(
        label=_("Measured by"),
        required=False,
        choices=[
            ("", _("This laboratory")),
            ("customer", _("Customer")),
            ("external", _("External provider")),
        ],
    )

    def __init__(self, report: Report, table: Table, data: QueryDict | None = None) -> None:
        judged = NAMED + table.characteristic if table.characteristic else ""
        initial = table.model_dump(exclude={"rows"}) | {
            "judged": judged or (BY_LABEL if table.characteristic_by_label else ""),
            "level_percent": float(table.level_percent),
        }
        super().__init__(data, initial=initial)
        self.table, self.problems = table, defaultdict[str, list[str]](list)
        self.budget_version = budget_of(table)
        self.columns = list(_columns(self.budget_version))
        self._offer(report)

    def content(self) -> dict[str, Any]:
        """The table to store. Rows left empty are dropped."""
        settings = dict(self.cleaned_data)
        judged = settings.pop("judged", "")
        rows = []
        for texts in self._typed():
            row: dict[str, Any] = {"inputs": {}}
            for column, cell in zip(self.columns, texts, strict=True):
                group, _dot, name = column.key.rpartition(".")
                (row[group] if group else row)[name] = cell
            rows.append(row)
        return settings | {
            "output": self.table.output if self.budget_version else "",
            "characteristic": judged.removeprefix(NAMED) if judged.startswith(NAMED) else "",
            "characteristic_by_label": judged == BY_LABEL,
            "rows": rows,
        }

    def show(self, findings: list[Finding], path: str) -> None:
        """Put the saved table's problems beside their cells; the others go under their row."""
        keys = {column.key for column in self.columns}
        for problem in (finding.notice for finding in findings):
            place = problem.field.removeprefix(f"{path}.")
            if place.startswith("rows."):
                index, _dot, key = place.removeprefix("rows.").partition(".")
                place = f"{index}.{key}" if key in keys else index
            self.problems[place if place[0].isdigit() else ""].append(problem.text(gettext))

    def table_problems(self) -> list[str]:
        return self.problems.get("", [])

    def rows(self) -> Iterator[dict[str, Any]]:
        """For the template, with one empty row at the end."""
        filled = self._typed() if self.is_bound else _texts(self.table, self.columns)
        for index, texts in enumerate([*filled, [""] * len(self.columns)]):
            yield {
                "problems": self.problems.get(str(index)),
                "cells": [
                    {
                        "column": column,
                        "text": cell,
                        "problems": self.problems.get(f"{index}.{column.key}"),
                    }
                    for column, cell in zip(self.columns, texts, strict=True)
                ],
            }

    def _typed(self) -> list[list[str]]:
        data: Any = self.data
        columns = (data.getlist(f"cell.{column.key}") for column in self.columns)
        rows = ([cell.strip() for cell in row] for row in zip_longest(*columns, fillvalue=""))
        return [row for row in rows if any(row)]

    def _offer(self, report: Report) -> None:
        fields: Any = self.fields
        if budget := self.budget_version:
            del fields["uncertainty_source"], fields["level_percent"]
            versions = [budget, *budget.siblings.current().exclude(pk=budget.pk)]
            fields["budget"].choices = [(version.pk, str(version)) for version in versions]
        else:
            del fields["budget"]
        names = report.characteristic_names
        fields["judged"].choices = [
            ("", _("Nothing: no statement of conformity")),
            *((NAMED + name, name) for name in names),
            *([(BY_LABEL, _("The characteristic that each row is named after"))] if names else []),
        ]
        scope = ScopeItem.objects.filter(Q(is_accredited=True) | Q(pk=self.table.scope))
        fields["scope"].choices = [("", _("Outside the scope")), *scope.values_list("pk", "name")]
        fields["stage"].choices = [("", _("Not adjusted")), *((k, _(v)) for k, v in STAGES.items())]
        if not (report.is_calibration or self.table.stage):
            del fields["stage"]


def _columns(budget: BudgetVersion | None) -> Iterator[Column]:
    yield Column("label", gettext("Point or analyte"), kind="text")
    yield Column("nominal", gettext("Nominal value"), gettext("if it has one"))
    if budget is None:
        yield Column("value", gettext("Result"), gettext("a number, < 0.01, or text"))
        yield from (Column("U", "U"), Column("k", "k"))
        yield Column("unit", gettext("Unit"), kind="text")
        return
    for item in budget.sample_inputs:
        asked = gettext("readings") if item.takes_readings else gettext("one value")
        if item.takes_responses:
            asked = gettext("the instrument's responses, not concentrations")
        heading = f"{item.name} ({item.unit})" if item.unit else item.name
        note = ": ".join(filter(None, [item.description, asked]))
        kind = "readings" if item.takes_readings else "number"
        yield Column(f"inputs.{item.name}", heading, note, kind)
    if StandardInputs.of_version(budget).take_members:
        note = gettext("such as 50 g + 20 g; empty: the fewest")
        yield Column("members", gettext("Members used"), note, "text")
    yield Column("value", gettext("Instead of a number"), gettext("such as < 0.01"), "text")


def budget_of(table: Table) -> BudgetVersion | None:
    return BudgetVersion.objects.filter(pk=table.budget or 0, state=State.APPROVED).first()


def _texts(table: Table, columns: list[Column]) -> list[list[str]]:
    return [[_text(row.model_dump(), column.key) for column in columns] for row in table.rows]


def _text(row: dict[str, Any], key: str) -> str:
    """A stored cell as the grid shows it. The API may have given numbers, and lists of them."""
    group, _dot, name = key.rpartition(".")
    cell = (row[group] if group else row).get(name, "")
    if isinstance(cell, str):
        return "; ".join(cell.splitlines())
    return "; ".join(map(plain, cell if isinstance(cell, list) else [cell]))
