import re
from dataclasses import replace
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import decimal_mark
from apps.core.forms import DateField, TextField, form_field, show_refusal
from apps.core.grid import Column, GridField, grid_of
from apps.core.grid.columns import Kind, Width
from apps.inventories.models import InventoryVersion
from apps.inventories.table import budgets
from apps.inventories.table import rows as table
from apps.inventories.table.rows import COLUMNS
from labunc.metrology.inventory.document import Inventory
from labunc.metrology.inventory.gases import potentials
from labunc.metrology.rounding import plain
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal
from labunc.tables import read_number, to_edit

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
            mark = decimal_mark.of_page()
            return "\n".join(f"{gas} = {to_edit(plain(gwp), mark)}" for gas, gwp in value.items())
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
                gwps[gas] = read_number(number, decimal_mark.of_page())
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


_KINDS: dict[str, Kind] = {"value": "result", "uncertainty": "result", "unit": "unit"}
_WIDTHS: dict[str, Width] = {"gas": "narrow", "coverage": "narrow", "parameter": "wide"}


def _columns() -> list[Column]:
    suggested = {"uncertainty": budgets.offered()} | {
        column.key: dict.fromkeys(map(gettext, column.words.values()), "")
        for column in COLUMNS
        if column.words
    }
    return [
        Column(
            column.key,
            column.heading,
            _KINDS.get(column.key, "text"),
            choices=suggested.get(column.key, {}),
            width=_WIDTHS.get(column.key, ""),
        )
        for column in COLUMNS
    ]


class GridForm(forms.Form):
    """One page of the table, from row `start` on. Saving replaces the `count` rows that it had."""

    count = forms.IntegerField(min_value=0, max_value=PAGE_ROWS, widget=forms.HiddenInput)

    def __init__(self, inventory: InventoryVersion, start: int, data: QueryDict | None) -> None:
        self.inventory, self.start = inventory, start
        page = inventory.rows[start : start + PAGE_ROWS]
        rows = [{column.key: table.shown(row, column) for column in COLUMNS} for row in page]
        super().__init__(data, initial={"count": len(rows), "rows": rows})
        self.fields["rows"] = GridField(
            _columns(),
            label=_("Table of parameters"),
            keeps_text=True,
            most_rows=table.MOST_ROWS,
            first_number=start + 1,
            posted_as="cell",
            row_anchor="row",
        )
        if data is None:
            grid_of(self, "rows").show(inventory.faults)

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        before = self.inventory.rows[: self.start]
        try:
            typed = table.stored(self.cleaned_data["rows"], before[-1] if before else None)
        except Refusal as refusal:
            [notice] = refusal.notices
            _rows, index, key = notice.field.split(".")
            place = f"rows.{self.start + int(index)}.{key}"
            show_refusal(self, Refusal([replace(notice, field=place)]))
            return self.cleaned_data
        after = self.inventory.rows[self.start + self.cleaned_data["count"] :]
        return {"rows": before + typed + after}
