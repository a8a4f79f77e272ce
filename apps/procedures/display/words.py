"""What the settings of a procedure are called, on its forms and wherever it is shown."""

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from apps.budgets.models import SampleInput
from apps.reports.columns import COLUMNS

Words = dict[str, str | Promise]

PER: Words = {
    "point": _("Measured at each point"),
    "item": _("Measured once for each item"),
    "batch": _("Measured once for the batch"),
}
STATISTICS: Words = {
    "mean": _("Mean"),
    "s": _("Standard deviation"),
    "range": _("Range of the readings"),
    "largest_difference": _("Largest difference from the first reading"),
}
SIGNS: Words = {
    "": _("A value"),
    "error": _("An error: indication − applied value"),
    "correction": _("A correction: applied value − indication"),
    "deviation": _("A deviation: measured value − nominal value"),
}
ORIGINS: Words = {
    "": _("This laboratory"),
    "customer": _("Customer"),
    "external": _("External provider"),
}
PRINTED: Words = {
    key: _(column.heading) if column.heading else column.symbol for key, column in COLUMNS.items()
}
# The cells of a point, by their keys in its row or its notes.
CELLS: Words = {
    "label": _("Point or analyte"),
    "range": _("Measuring range"),
    "nominal": _("Nominal value"),
    "unit": _("Unit"),
    "U": "U",
    "k": "k",
    "members": _("Members of the set"),
    "loq": _("LOQ"),
    "decimals": _("Decimal places"),
    "method": _("Method"),
    "characteristic": _("Characteristic"),
    "aliases": _("Other names"),
    "lowest": _("Lowest valid value"),
    "highest": _("Highest valid value"),
}


def input_name(wanted: SampleInput) -> str:
    name = wanted.description or wanted.name
    name += "" if name.casefold() == wanted.name.casefold() else f", {wanted.name}"
    return f"{name} ({wanted.unit})" if wanted.unit else name
