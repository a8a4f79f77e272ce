import re
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import DateField, TextField, form_field
from apps.inventories.models import InventoryVersion
from apps.inventories.table import rows as table
from apps.inventories.table.rows import COLUMNS, Column, Row
from labunc.metrology.inventory.document import Inventory
from labunc.metrology.inventory.gases import potentials
from labunc.metrology.rounding import plain
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal
from labunc.tables import read_number

PAGE_ROWS = 100
_GWP = re.compile(r"(\S.*?)\s*[=:\t]\s*(.+)|(\S+)\s+(.+)")


def checked_gwps(gwps: Any) -> dict[str, float]:
    """Refuses what the engine would."""
    source = {"name": "-", "facility": "-", "parameters": [{}]}
    found = parse(Inventory, {"type": "inventory", "sources": [source], "gwps": gwps}).gwps
    try:
        potentials(None, found)
    except Refusal as refusal:
        raise refusal.under("gwps") from None
    return found


class PotentialsField(TextField):
    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "\n".join(f"{gas} = {plain(gwp)}" for gas, gwp in value.items())
        return value

    def clean(self, value: Any) -> dict[str, float]:
        gwps: dict[str, float] = {}
        try:
            for line in filter(None, map(str.strip, super().clean(value).splitlines())):
                if not (match := _GWP.fullmatch(line)):
                    raise Refusal.of("invalid_value", N_("Write each line like SF6 = 23500."))
                gas, number = filter(None, match.groups())
                if gas in gwps:
                    raise Refusal.of("invalid_value", N_("%(name)s is defined twice."), name=gas)
                gwps[gas] = read_number(number)
            return checked_gwps(gwps)
        except Refusal as refusal:
            raise forms.ValidationError([n.text(gettext) for n in refusal.notices]) from None


class DetailsForm(forms.ModelForm):  # type: ignore[type-arg]
    gwps = PotentialsField(
        label=_("Other warming potentials"),
        required=False,
        help_text=_("One gas on each line, like SF6 = 23500. They come before those of the set."),
    )

    class Meta:
        model = InventoryVersion
        formfield_callback = form_field
        fields = ["name", "customer", "site", "period_start", "period_end", "language", "gwp_set"]
        help_texts = {"gwp_set": _("The set that the scheme prescribes for this period.")}


class CopyForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    period_start = DateField(label=_("First day of the period"))
    period_end = DateField(label=_("Last day of the period"))
    keep_activity = forms.BooleanField(
        label=_("Keep the values of the activity data"),
        required=False,
        help_text=_("Otherwise they are emptied, so that none is carried over by mistake."),
    )


class Cell(NamedTuple):
    column: Column
    text: str
    problems: list[str]


class GridForm(forms.Form):
    """One page of the table, from row `start` on. Saving replaces the `count` rows that it had."""

    count = forms.IntegerField(min_value=0, max_value=PAGE_ROWS, widget=forms.HiddenInput)

    def __init__(self, inventory: InventoryVersion, start: int, data: QueryDict | None) -> None:
        self.inventory, self.start = inventory, start
        self.rows: list[Row] = inventory.rows[start : start + PAGE_ROWS]
        super().__init__(data, initial={"count": len(self.rows)})
        self.problems = inventory.faults
        if data is not None:
            typed = zip_longest(*(data.getlist(f"cell.{c.key}") for c in COLUMNS), fillvalue="")
            self.rows = [dict(zip(table.BY_KEY, t, strict=True)) for t in typed if any(t)]
            self.problems = []

    def clean(self) -> dict[str, Any]:
        before = self.inventory.rows[: self.start]
        try:
            typed = table.stored(self.rows, before[-1] if before else None)
        except Refusal as refusal:
            [notice] = refusal.notices
            _rows, index, key = notice.field.split(".")
            place = f"rows.{self.start + int(index)}.{key}"
            self.problems = [replace(notice, field=place)]
            raise forms.ValidationError(notice.text(gettext)) from None
        after = self.inventory.rows[self.start + self.cleaned_data.get("count", 0) :]
        return {"rows": before + typed + after}

    def grid(self) -> list[list[Cell]]:
        """With an empty row at the end, to type into."""
        texts: dict[str, list[str]] = {}
        for problem in self.problems:
            texts.setdefault(problem.field, []).append(problem.text(gettext))
        return [
            [Cell(c, table.shown(row, c), texts.get(f"rows.{index}.{c.key}", [])) for c in COLUMNS]
            for index, row in enumerate([*self.rows, {}], self.start)
        ]
