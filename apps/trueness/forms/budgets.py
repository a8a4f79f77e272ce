from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.budgets.models import BudgetVersion
from apps.budgets.worksheet.rows import arrange
from apps.core.forms import NumberField
from apps.trueness.models import Chart, Check
from apps.trueness.services.budgets import LATEST_CHECKS, MOST_MATERIALS, CheckedValue
from apps.versions.models import State
from labunc.notices import Refusal


class RecordField(forms.ChoiceField):
    """A choice among things that are not rows of one table: {key: (label, the thing)}."""

    def offer(self, things: dict[str, tuple[str, Any]]) -> None:
        self.things = things
        self.choices = [(key, label) for key, (label, _thing) in things.items()]

    def clean(self, value: Any) -> Any:
        keys = super().clean(value)
        return (
            [self.things[key][1] for key in keys]
            if isinstance(keys, list)
            else self.things[keys][1]
        )


class RecordsField(RecordField, forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple


class NordtestForm(forms.Form):
    """Its `cleaned_data` are the arguments of `draft_nordtest`."""

    name = forms.CharField(label=_("Name"), max_length=200)
    findings = RecordsField(
        label=_("Checks that give the bias"),
        help_text=_("With several CRMs, the root mean square of their biases is taken."),
    )
    relative = forms.BooleanField(
        label=_("Relative to the result"),
        required=False,
        initial=True,
        help_text=_("Usual well above the limit of quantification. Otherwise it is a fixed size."),
    )
    chart = forms.ModelChoiceField(
        Chart.objects.with_limits(),
        label=_("Control chart"),
        required=False,
        help_text=_("Its standard deviation is the within-laboratory reproducibility."),
    )
    s_reproducibility = NumberField(
        label=_("Or type the reproducibility"),
        required=False,
        help_text=_("In percent if relative; otherwise in the unit of the certified value."),
    )

    def __init__(self, first: CheckedValue, chart: int | None, **bound: Any) -> None:
        name = f"{first.property}, {first.check.method}"[:200]
        charts = Chart.objects.with_limits().filter(
            analyte__iexact=first.property, method__iexact=first.check.method
        )
        chosen = charts.filter(pk=chart or 0).first() or charts.first()
        initial = {"name": name, "findings": [_key(first)], "chart": chosen}
        super().__init__(initial=initial, **bound)
        others = sorted(
            _on_other_materials(first), key=lambda found: found.property != first.property
        )
        offered = [first, *others][:MOST_MATERIALS]
        field: Any = self.fields["findings"]
        field.offer({_key(found): (str(found), found) for found in offered})


class RecoveryForm(forms.Form):
    output = RecordField(label=_("Draft budget and the result to correct"))

    def __init__(self, **bound: Any) -> None:
        super().__init__(**bound)
        self.offered = {
            f"{draft.pk}:{name}": (f"{draft}: {name}", (draft, name))
            for draft in BudgetVersion.objects.filter(state=State.DRAFT).order_by("-updated_at")
            for name in _outputs(draft)
        }
        field: Any = self.fields["output"]
        field.offer(self.offered)


def _key(finding: CheckedValue) -> str:
    return f"{finding.check.pk}:{finding.property}"


def _on_other_materials(first: CheckedValue) -> Iterator[CheckedValue]:
    """By the same method, or of the same analyte."""
    checks = Check.objects.approved().exclude(certificate__series=first.check.certificate.series)
    for check in checks.select_related("certificate")[:LATEST_CHECKS]:
        for name in (row["certified"]["name"] for row in check.results):
            if check.method == first.check.method or name.casefold() == first.property.casefold():
                yield CheckedValue(check, name)


def _outputs(draft: BudgetVersion) -> list[str]:
    try:
        return [row.name for row in arrange(draft.sheet).outputs.values()]
    except Refusal:  # a draft that is past the limits
        return []
