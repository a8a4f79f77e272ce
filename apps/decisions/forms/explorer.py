from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import NumberField
from apps.decisions.characteristics import Characteristic
from apps.decisions.explorer import MOST_CANDIDATES, Scenario
from apps.decisions.forms.parts import BranchingForm, PercentField
from apps.decisions.forms.rules import STATEMENTS
from apps.decisions.models import RuleVersion
from labunc.metrology.schema import parse
from labunc.notices import Refusal


class ExplorerForm(BranchingForm):
    """For the limits of `item`, or else for limits that are typed. Gives a `scenario`."""

    lower = NumberField(label=_("Lower limit"), required=False)
    upper = NumberField(label=_("Upper limit"), required=False)
    nominal = NumberField(label=_("Nominal value"), required=False)
    U = NumberField(label=_("U, at k = 2"), min_value=1e-40)
    probability = PercentField(
        label=_("Share in tolerance, %"),
        required=False,
        help_text=_("Of all such items, if it is known. It affects the global risks only."),
    )
    value = NumberField(label=_("Measured value"))
    r = NumberField(label=_("Guard band, in multiples of U"))
    statement = forms.ChoiceField(label=_("Statement"), choices=STATEMENTS)
    compare = forms.MultipleChoiceField(
        label=_("Rules to compare"), required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(
        self, data: Any, item: Characteristic | None, rules: dict[str, RuleVersion]
    ) -> None:
        super().__init__(data)
        self.item, self.rules = item, rules
        self.fields["compare"].choices = [(key, rule.name) for key, rule in rules.items()]  # type: ignore[attr-defined]
        if item:
            del self.fields["lower"], self.fields["upper"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if len(data.get("compare", [])) > MOST_CANDIDATES:
            message = gettext("Compare at most %(count)s rules at a time.")
            self.add_error("compare", message % {"count": MOST_CANDIDATES})
        if self.errors:
            return data
        fields: dict[str, Any] = self.item.model_dump() if self.item else {"name": "-"}
        fields |= self.given("lower", "upper", "nominal")
        if data["probability"]:
            fields["prior"] = {"kind": "in_tolerance", "probability": data["probability"]}
        try:
            item = parse(Characteristic, fields)
        except Refusal as refusal:
            self.show(refusal)
        else:
            candidates = [self.rules[key] for key in dict.fromkeys(data["compare"])]
            self.scenario = Scenario(
                item, data["value"], data["U"], data["r"], data["statement"], candidates
            )
        return data
