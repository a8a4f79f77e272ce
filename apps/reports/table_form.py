"""The form of one table of results: its settings, and a grid of its rows."""

from typing import Any

from django import forms
from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from apps.budgets.models import BudgetVersion
from apps.core.forms import NumberField, UnitField
from apps.core.grid import GridField, grid_of
from apps.laboratory.models import ScopeItem
from apps.reports import grid
from apps.reports.columns import SIGNS, STATISTICS
from apps.reports.models import Report
from apps.reports.presentation import STAGES
from apps.reports.results.tables import MOST_ROWS, Table
from labunc.findings import Finding, Level

BY_LABEL, NAMED = "label", "="
# The sources of a new table besides the budgets, each with the settings that it stands for.
OTHER_SOURCES = {
    "": (_("Values with a stated uncertainty"), {}),
    "plain": (_("Values without an uncertainty"), {"without_uncertainty": True}),
    "statistic": (_("A statistic of readings, such as repeatability"), {"statistic": "s"}),
}
_OCCASIONAL = ("quantity", "sign", "below_loq", "fits_prefixes", "with_uncertainty_line")


def sources() -> list[tuple[str, Any]]:
    """Where a new table's results can come from. A budget's result is "budget id:output"."""
    return [
        *_budget_results(),
        *((key, label) for key, (label, _settings) in OTHER_SOURCES.items()),
    ]


def _budget_results() -> list[tuple[str, str]]:
    return [
        (f"{budget.pk}:{output}", f"{budget}: {output}" if len(budget.outputs) > 1 else str(budget))
        for budget in BudgetVersion.objects.current().only("series", "number", "name", "document")
        for output in budget.outputs
    ]


def new_table(report: Report, choice: str) -> Table:
    """An empty table for one of the `sources`, with the settings that leave no choice."""
    settings: dict[str, Any] = {}
    if choice and choice in OTHER_SOURCES:
        return Table.model_validate(OTHER_SOURCES[choice][1])
    if choice in dict(_budget_results()):
        budget, _colon, output = choice.partition(":")
        settings |= {"budget": int(budget), "output": output}
    names = report.characteristic_names
    if len(names) == 1:
        settings |= {"characteristic": names[0]}
        if not report.is_calibration:
            settings["rows"] = [{"label": names[0]}]
    return Table(**settings, characteristic_by_label=len(names) > 1)


class TableForm(forms.Form):
    use_required_attribute = False

    title = forms.CharField(label=_("Heading"), max_length=300, required=False)
    budget = forms.TypedChoiceField(label=_("Uncertainty budget"), coerce=int)
    statistic = forms.ChoiceField(
        label=_("Statistic"), choices=[(k, _(v)) for k, v in STATISTICS.items()]
    )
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
        label=pgettext_lazy("origin", "Measured by"),
        required=False,
        choices=[
            ("", _("This laboratory")),
            ("customer", _("Customer")),
            ("external", _("External provider")),
        ],
    )
    quantity = forms.CharField(
        label=_("What the result is"),
        max_length=300,
        required=False,
        help_text=_("It heads the column of results."),
    )
    sign = forms.ChoiceField(
        label=_("Error or correction"),
        required=False,
        choices=[("", "—"), *((key, _(label)) for key, label in SIGNS.items())],
    )
    below_loq = forms.CharField(
        label=_("Word for a result under the LOQ"),
        max_length=300,
        required=False,
        help_text=_("Without one, it is printed like “< 0.001”."),
    )
    fits_prefixes = forms.BooleanField(
        label=_("Give each row the prefix that suits it, such as µV"), required=False
    )
    with_uncertainty_line = forms.BooleanField(
        label=_("Add U as a function of the value"), required=False
    )

    def __init__(self, report: Report, table: Table, data: QueryDict | None = None) -> None:
        judged = NAMED + table.characteristic if table.characteristic else ""
        initial = table.model_dump(exclude={"rows"}) | {
            "judged": judged or (BY_LABEL if table.characteristic_by_label else ""),
            "level_percent": float(table.level_percent),
            "rows": [row.model_dump() for row in table.rows],
        }
        super().__init__(data, initial=initial)
        self.table, self.budget_version = table, grid.budget_of(table)
        self.levels: set[Level] = set()
        self.table_findings: list[Finding] = []
        columns = grid.columns(table, self.budget_version, report)
        self.fields["rows"] = GridField(
            columns,
            label=gettext("Results"),
            keeps_text=True,
            posted_as="cell",
            most_rows=MOST_ROWS,
        )
        self._offer(report)

    def settings(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in (*_OCCASIONAL, "rows")]

    def occasional(self) -> list[forms.BoundField]:
        return [self[name] for name in _OCCASIONAL]

    def has_occasional(self) -> bool:
        return any(field.value() or field.errors for field in self.occasional())

    def content(self) -> dict[str, Any]:
        """The table to store. What only a procedure or the API can set stays as it was."""
        settings = dict(self.cleaned_data)
        judged = settings.pop("judged", "")
        return (
            self.table.model_dump()
            | settings
            | {
                "characteristic": judged.removeprefix(NAMED) if judged.startswith(NAMED) else "",
                "characteristic_by_label": judged == BY_LABEL,
                "rows": grid.rows_to_store(self.table, settings["rows"]),
            }
        )

    def show(self, findings: list[Finding], path: str) -> None:
        """Put the saved table's findings beside their cells or rows, and the others above."""
        rows = grid_of(self, "rows")
        for finding in findings:
            self.levels.add(finding.level)
            if rows.show([finding.notice], finding.level.value, under=f"{path}.rows"):
                self.table_findings.append(finding)

    @property
    def needs_mending(self) -> bool:
        return Level.STOP in self.levels

    def _offer(self, report: Report) -> None:
        fields: Any = self.fields
        if budget := self.budget_version:
            del fields["uncertainty_source"], fields["level_percent"]
            versions = [budget, *budget.siblings.current().exclude(pk=budget.pk)]
            fields["budget"].choices = [(version.pk, str(version)) for version in versions]
        else:
            del fields["budget"]
        if self.table.statistic or self.table.without_uncertainty:
            fields.pop("uncertainty_source", None)
            fields.pop("level_percent", None)
        if not self.table.statistic:
            del fields["statistic"]
        names = report.characteristic_names
        has_own = any(row.characteristic for row in self.table.rows)
        fields["judged"].choices = [
            (
                "",
                _("Each row's own characteristic")
                if has_own
                else _("Nothing: no statement of conformity"),
            ),
            *((NAMED + name, name) for name in names),
            *([(BY_LABEL, _("The characteristic that each row is named after"))] if names else []),
        ]
        scope = ScopeItem.objects.filter(Q(is_accredited=True) | Q(pk=self.table.scope))
        fields["scope"].choices = [("", _("Outside the scope")), *scope.values_list("pk", "name")]
        fields["stage"].choices = [("", _("Not adjusted")), *((k, _(v)) for k, v in STAGES.items())]
        if not (report.is_calibration or self.table.stage):
            del fields["stage"]
