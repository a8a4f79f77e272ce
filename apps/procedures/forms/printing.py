"""How one table is printed."""

from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import NumberField
from apps.core.grid import Column, GridField
from apps.procedures.display import words
from apps.procedures.plan import Section, names_in
from apps.reports.results.tables import QUANTITY_COLUMNS, Fit, PrintedColumn
from labunc.metrology.schema import parse
from labunc.notices import Refusal

PRINTED = ("quantity", "sign", "below_loq", "fits_prefixes")
FITTED = ("fit_x", "fit_y", "fit_degree", "fit_names", "fit_step", "fit_is_factored")


def fields(quantities: list[str]) -> dict[str, forms.Field]:
    """`quantities` are the names in the table's budget, if it has one."""
    named = {name: name for name in quantities}
    printed: dict[str, forms.Field] = {
        "quantity": forms.CharField(
            label=_("Heading of the result"),
            max_length=300,
            required=False,
            help_text=_("Such as “Deviation”."),
        ),
        "sign": forms.ChoiceField(label=_("The result is"), required=False, choices=words.SIGNS),
        "below_loq": forms.CharField(
            label=_("Word for a result under the LOQ"),
            max_length=50,
            required=False,
            help_text=_("Such as “Not detected”. Otherwise “< 0.001” is printed."),
        ),
        "fits_prefixes": forms.BooleanField(
            label=_("Give each row the prefix that suits it"),
            required=False,
            help_text=_("0.3 µV in place of 0.0000003 V."),
        ),
        "with_uncertainty_line": forms.BooleanField(
            label=_("U as a function of the value"), required=False
        ),
        "columns": GridField(
            [
                Column("key", _("Column"), "choice", required=True, choices=words.PRINTED),
                Column(
                    "name",
                    _("Quantity of the budget"),
                    "choice",
                    choices=named,
                    note=_("for an applied value or an indication"),
                ),
                Column("heading", _("Heading"), note=_("in place of the usual one")),
            ],
            label=_("Columns"),
            most_rows=16,
            help_text=_(
                "The columns from left to right. With none, the usual ones are printed. The point, "
                "its result and its verdict are always printed, and so is a calibration's U."
            ),
        ),
    }
    return printed | (_fit_fields({"": "", **named}) if quantities else {})


def _fit_fields(quantities: dict[str, str]) -> dict[str, forms.Field]:
    return {
        "fit_x": forms.ChoiceField(label="x", required=False, choices=quantities),
        "fit_y": forms.ChoiceField(label="y", required=False, choices=quantities),
        "fit_degree": forms.IntegerField(
            label=_("Degree"), required=False, min_value=1, max_value=10
        ),
        "fit_names": forms.CharField(
            label=_("Names of the coefficients"),
            max_length=300,
            required=False,
            help_text="R0; A; B",
        ),
        "fit_step": NumberField(
            label=_("Step of its table"), required=False, help_text=_("Empty for no table.")
        ),
        "fit_is_factored": forms.BooleanField(
            label=_("With the constant taken out as a factor"),
            required=False,
            help_text="y = R0·(1 + A·x + B·x²)",
        ),
    }


def initial(section: Section) -> dict[str, Any]:
    table, fit = section.table, section.table.fit
    fitted = (
        {f"fit_{name}": value for name, value in fit} | {"fit_names": "; ".join(fit.names)}
        if fit
        else {}
    )
    return {"columns": [dict(column) for column in table.columns], **fitted}


def settings(data: dict[str, Any]) -> dict[str, Any]:
    columns = []
    for index, row in enumerate(data["columns"]):
        name = row.get("name", "") if row["key"] in QUANTITY_COLUMNS else ""
        try:
            columns.append(parse(PrintedColumn, row | {"name": name}))
        except Refusal as refusal:
            raise refusal.under(f"columns.{index}") from None
    own = {name: data[name] for name in (*PRINTED, "with_uncertainty_line")}
    return own | {"columns": columns, "fit": _fit(data)}


def _fit(data: dict[str, Any]) -> Fit | None:
    if not (data.get("fit_x") or data.get("fit_y")):
        return None
    given = {
        name.removeprefix("fit_"): data[name] for name in FITTED if data[name] not in ("", None)
    }
    try:
        return parse(Fit, given | {"names": names_in(data["fit_names"])})
    except Refusal as refusal:
        raise Refusal(replace(n, field=f"fit_{n.field}") for n in refusal.notices) from None
