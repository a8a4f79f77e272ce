"""A test report's own terms. English has the same for both kinds of report, and Korean has not."""

from typing import Any

from django.utils.html import format_html
from django.utils.translation import gettext, override, pgettext_lazy

from labunc.notices import N_

_OF_TEST_REPORTS = {
    N_("Customer"): pgettext_lazy("test report", "Customer"),
    N_("About the item"): pgettext_lazy("test report", "About the item"),
    N_("Item"): pgettext_lazy("test report", "Item"),
    N_("Identification"): pgettext_lazy("test report", "Identification"),
    N_("Condition of the item"): pgettext_lazy("test report", "Condition of the item"),
    N_("Date of the work"): pgettext_lazy("test report", "Date of the work"),
    N_("Work began on"): pgettext_lazy("test report", "Work began on"),
    N_("Work ended on"): pgettext_lazy("test report", "Work ended on"),
    N_("Place of the work"): pgettext_lazy("test report", "Place of the work"),
    N_("Method"): pgettext_lazy("test report", "Method"),
    N_("Method and conditions"): pgettext_lazy("test report", "Method and conditions"),
    N_("Deviations from the method"): pgettext_lazy("test report", "Deviations from the method"),
    N_("Point or analyte"): pgettext_lazy("test report", "Point or analyte"),
    N_("Characteristic"): pgettext_lazy("test report", "Characteristic"),
}


def term(label: str, kind: str) -> str:
    """An untranslated label as a report of this kind words it, in the active language."""
    is_own = kind == "test" and label in _OF_TEST_REPORTS
    return str(_OF_TEST_REPORTS[label]) if is_own else gettext(label)


def switching(label: Any, kind: str) -> Any:
    """A form's lazy label, with both terms for the script that follows the choice of kind."""
    with override(None):
        english = str(label)
    terms = {each: term(english, each) for each in ("test", "calibration")}
    if terms["test"] == terms["calibration"]:
        return label
    pattern = '<span data-test="{test}" data-calibration="{calibration}">{0}</span>'
    return format_html(pattern, term(english, kind), **terms)
