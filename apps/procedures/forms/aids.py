from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.grid import Column, GridField
from apps.procedures.plan import Plan
from apps.suppliers.registry import describe
from apps.suppliers.standards import all_standards
from apps.trueness.models import Chart
from labunc.notices import N_, Refusal


class AidsForm(forms.Form):
    """The equipment's roles, and the controls with their charts."""

    def __init__(self, plan: Plan, **options: Any) -> None:
        controls = [
            {"name": control.name, "label": label, "chart": str(pk or "")}
            for control in plan.controls
            for label, pk in control.charts.items()
        ]
        super().__init__(
            initial={"roles": [dict(role) for role in plan.roles], "controls": controls}, **options
        )
        self.plan = plan
        standards = {role.standard: describe(role.standard) for role in plan.roles if role.standard}
        self.fields["roles"] = GridField(
            [
                Column("name", _("Role in the work"), required=True, note=_("such as “Bath”")),
                Column(
                    "standard", _("Usually used"), "choice", choices=standards | all_standards()
                ),
            ],
            label=_("Equipment"),
            most_rows=50,
            help_text=_(
                "Equipment that a report must name although no budget takes a figure from it. "
                "The budgets' own standards need no entry here."
            ),
        )
        labels = {row.label: row.label for _section, row in plan.points()}
        charts = {str(chart.pk): str(chart) for chart in Chart.objects.all()}
        self.fields["controls"] = GridField(
            [
                Column("name", _("Control sample"), required=True, note=_("as files name it")),
                Column("label", _("Point or analyte"), "choice", required=True, choices=labels),
                Column("chart", _("Control chart"), "choice", required=True, choices=charts),
            ],
            label=_("Controls"),
            most_rows=500,
            help_text=_(
                "A control's result goes onto its chart. One that is out of control holds that "
                "analyte's results in the batch."
            ),
        )

    def content(self, data: dict[str, Any]) -> dict[str, Any]:
        controls: dict[str, dict[str, int]] = {}
        for index, row in enumerate(data["controls"]):
            charts = controls.setdefault(row["name"], {})
            if row["label"] in charts:
                message = N_("This control has a chart for “%(label)s” already.")
                raise Refusal.of(
                    "invalid_value", message, field=f"controls.{index}", label=row["label"]
                )
            charts[row["label"]] = int(row["chart"])
        listed = [{"name": name, "charts": charts} for name, charts in controls.items()]
        return {"plan": self.plan.model_dump() | {"roles": data["roles"], "controls": listed}}
