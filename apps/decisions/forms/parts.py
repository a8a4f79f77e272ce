"""What the forms of this app share."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext

from apps.core.forms import NumberField
from labunc.notices import Refusal

Branches = Mapping[str, tuple[str, tuple[str, ...]]]


class PercentField(NumberField):
    """A probability, typed in per cent."""

    def prepare_value(self, value: Any) -> Any:
        return super().prepare_value(100 * value if isinstance(value, float) else value)

    def clean(self, value: Any) -> float | None:
        number = super().clean(value.strip().removesuffix("%") if value else value)
        if number is None:
            return None
        if not 0 < number < 100:
            raise forms.ValidationError(gettext("Give a percentage between 0 and 100."))
        return float(f"{number / 100:.15g}")


class BranchingForm(forms.Form):
    """A form in which a choice decides which other fields apply. The rest are hidden and ignored.

    `branches` is {field: (choice field, the values with which the field applies)}.
    """

    branches: Branches = {}
    use_required_attribute = False

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for name, (choice, values) in self.branches.items():
            condition = " ".join([choice, *values])
            self.fields[name].widget.attrs["data-when"] = condition

    def clean(self) -> dict[str, Any]:
        for name, (choice, values) in self.branches.items():
            if self.cleaned_data.get(choice) not in values:
                self.errors.pop(name, None)
                self.cleaned_data.pop(name, None)
        return self.cleaned_data

    def given(self, *names: str) -> dict[str, Any]:
        """Those of these fields that apply and are filled in."""
        found = {name: self.cleaned_data.get(name) for name in names}
        return {name: value for name, value in found.items() if value not in (None, "")}

    def show(self, refusal: Refusal) -> None:
        """Put each cause beside the field that its path names last."""
        for notice in refusal.notices:
            name = notice.field.rstrip("0123456789.").rpartition(".")[2]
            self.add_error(name if name in self.cleaned_data else None, notice.text(gettext))
