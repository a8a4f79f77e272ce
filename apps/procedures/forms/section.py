"""The editor of one table."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from apps.core.forms import NumberField, UnitField
from apps.core.grid import Level, grid_of
from apps.laboratory.models import ScopeItem
from apps.procedures import budgets
from apps.procedures.display import words
from apps.procedures.forms import inputs, printing
from apps.procedures.forms.points import PointsGrid
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import MOST_READINGS, READINGS, RESULT, Measured, Section
from apps.reports.results.tables import Table
from labunc.metrology.schema import parse
from labunc.notices import Notice

BY_LABEL, BY_RANGE, NAMED = "label", "range", "="
_FIRST = (
    "title",
    "source",
    "statistic",
    "count",
    "uncertainty_source",
    "judged",
    "scope",
    "nominal_unit",
)
_RARE = ("dilution", "level_percent", "origin", "without_uncertainty")
# These are named as in the table.
_SETTINGS = ("title", "statistic", "uncertainty_source", "scope", "nominal_unit", *_RARE)


class SectionForm(forms.Form):
    use_required_attribute = False

    title = forms.CharField(label=_("Heading"), max_length=300, required=False)
    source = forms.ChoiceField(label=_("Uncertainty budget"))
    statistic = forms.ChoiceField(label=_("Statistic"), choices=words.STATISTICS)
    count = forms.IntegerField(label=_("Number of readings"), min_value=2, max_value=MOST_READINGS)
    uncertainty_source = forms.CharField(
        label=_("Source of the uncertainty"),
        max_length=300,
        required=False,
        help_text=_("Such as a validation report or a provider's certificate."),
    )
    judged = forms.ChoiceField(label=_("Judged against"), required=False)
    scope = forms.TypedChoiceField(
        label=_("Accredited scope"), coerce=int, required=False, empty_value=None
    )
    nominal_unit = UnitField(
        label=_("Unit of the nominal values"), help_text=_("Where it differs from the result's.")
    )
    dilution = forms.ChoiceField(
        label=_("The LOQ is multiplied by"),
        required=False,
        help_text=_("The dilution factor, if any."),
    )
    level_percent = NumberField(label=_("Level of confidence of U (%)"))
    origin = forms.ChoiceField(
        label=pgettext_lazy("origin", "Measured by"), required=False, choices=words.ORIGINS
    )
    without_uncertainty = forms.BooleanField(
        label=_("Numbers without U, which are not judged"), required=False
    )
    is_joined = forms.BooleanField(
        label=_("Print it as a part of the table above"),
        required=False,
        help_text=_("It then has that table's heading and columns."),
    )

    def __init__(
        self, procedure: ProcedureVersion, index: int, section: Section, **options: Any
    ) -> None:
        table = section.table
        self.procedure, self.plan, self.index, self.section = (
            procedure,
            procedure.planned,
            index,
            section,
        )
        self.budget = budgets.budget_with(table.budget)
        self.inputs = self.budget.sample_inputs if self.budget else []
        self.points = PointsGrid(procedure, index, section, self.budget)
        self.remarks: list[tuple[Level, str]] = []
        super().__init__(initial=self._initial(), **options)
        self.fields |= printing.fields(
            list(budgets.quantities_of(self.budget)) if self.budget else []
        )
        self.fields["points"] = self.points.field()
        if self.inputs:
            self.fields["inputs"] = inputs.grid(self.inputs, self.plan.labels_without_uncertainty())
        self._offer()

    def first(self) -> list[forms.BoundField]:
        return self._bound(_FIRST)

    def printed(self) -> list[forms.BoundField]:
        return self._bound(printing.PRINTED)

    def fitted(self) -> list[forms.BoundField]:
        return self._bound(printing.FITTED)

    def rare(self) -> list[forms.BoundField]:
        return self._bound((*_RARE, "with_uncertainty_line"))

    def unfolds(self) -> dict[str, bool]:
        """The folded parts that hold an error."""
        parts = {
            "printed": (*printing.PRINTED, "columns"),
            "fitted": printing.FITTED,
            "rare": _RARE,
        }
        return {part: any(name in self.errors for name in names) for part, names in parts.items()}

    def show(self, notices: Iterable[Notice], level: Level) -> None:
        """Put the saved table's problems beside their cells, and the others above the form."""
        under = f"plan.sections.{self.index}."
        own = [
            replace(n, field=n.field.removeprefix(under))
            for n in notices
            if n.field.startswith(under)
        ]
        others = grid_of(self, "points").show(own, level, under="table.rows")
        self.remarks += [(level, text) for text in dict.fromkeys(n.text(gettext) for n in others)]

    def content(self, data: dict[str, Any]) -> dict[str, Any]:
        sections = list(self.plan.sections)
        sections[self.index : self.index + 1] = [self._section(data)]
        return {"plan": self.plan.with_sections(sections)}

    def _section(self, data: dict[str, Any]) -> Section:
        judged, settings = data.get("judged", ""), {n: data[n] for n in _SETTINGS if n in data}
        settings["characteristic"] = judged.removeprefix(NAMED) if judged.startswith(NAMED) else ""
        settings["characteristic_by_label"] = judged == BY_LABEL
        if "source" in data:
            pk, _colon, settings["output"] = data["source"].partition(":")
            settings["budget"] = int(pk)
            if not self.inputs:  # Its budget is gone or unfinished, and so no input was shown.
                return self.section.with_table(budget=settings["budget"], output=settings["output"])
            suppliers = inputs.read(data["inputs"], self.inputs)
            if nominal := next((i for i in self.inputs if i.name == suppliers.nominal_input), None):
                settings["nominal_unit"] = settings["nominal_unit"] or nominal.unit
        else:
            measured = Measured(
                name=READINGS if "count" in data else RESULT, count=data.get("count", 1)
            )
            suppliers = inputs.Suppliers([measured])
        table = parse(Table, settings | printing.settings(data))
        rows, notes = self.points.read(data["points"], table, suppliers, judged == BY_RANGE)
        return Section(
            table=table.model_copy(update={"rows": rows}),
            measured=suppliers.measured,
            notes=notes,
            nominal_input=suppliers.nominal_input,
            results_taken=suppliers.results_taken,
            is_judged_by_range=judged == BY_RANGE,
            is_joined=data.get("is_joined", False),
        )

    def _initial(self) -> dict[str, Any]:
        section, table = self.section, self.section.table
        by_row = (
            BY_LABEL if table.characteristic_by_label else BY_RANGE * section.is_judged_by_range
        )
        return {
            **dict(table),
            **printing.initial(section),
            "source": self._source,
            "judged": NAMED + table.characteristic if table.characteristic else by_row,
            "level_percent": float(table.level_percent),
            "count": next((each.count for each in section.measured), None),
            "is_joined": section.is_joined,
            "inputs": inputs.rows(section, self.inputs),
            "points": self.points.rows(),
        }

    @property
    def _source(self) -> str:
        outputs = self.budget.outputs if self.budget else []
        return f"{self.section.table.budget}:{self.section.table.output or ''.join(outputs[:1])}"

    def _offer(self) -> None:
        fields: Any = self.fields
        table, specification = self.section.table, self.procedure.specification
        if table.budget:
            own = budgets.source_name(self.budget, table.output) if self.budget else "—"
            fields["source"].choices = {self._source: own} | budgets.sources()
        fields["dilution"].choices = {"": "", **{i.name: words.input_name(i) for i in self.inputs}}
        names = [
            *(specification.characteristic_names if specification else []),
            table.characteristic,
        ]
        fields["judged"].choices = {
            "": _("What each row says, if anything"),
            BY_LABEL: _("The characteristic that each row is named after"),
            BY_RANGE: _("The characteristic that is named like each row's range"),
            **{NAMED + name: name for name in names if name},
        }
        scope = ScopeItem.objects.filter(Q(is_accredited=True) | Q(pk=table.scope))
        fields["scope"].choices = [("", _("Outside the scope")), *scope.values_list("pk", "name")]
        is_typed = not (table.budget or table.statistic)
        applies = {
            **dict.fromkeys(("source", "dilution"), bool(table.budget)),
            **dict.fromkeys(("statistic", "count"), bool(table.statistic)),
            **dict.fromkeys(
                ("uncertainty_source", "level_percent", "without_uncertainty"), is_typed
            ),
            "judged": bool(specification or table.is_judged),
            "is_joined": self.index > 0,
        }
        for name in (name for name, is_asked in applies.items() if not is_asked):
            del fields[name]

    def _bound(self, names: Iterable[str]) -> list[forms.BoundField]:
        return [self[name] for name in names if name in self.fields]
