"""A certificate's properties from a pasted or uploaded table."""

from typing import Any

from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.imports import Field, Import, Record, column, each_row
from apps.crms import services
from apps.crms.models import CertificateVersion
from apps.crms.properties import MOST_PROPERTIES, Property, as_stated
from labunc.metrology.units import convert_difference
from labunc.notices import N_, Refusal

_IS_INDICATIVE = {
    **dict.fromkeys(("", "certified", "인증값", "인증"), False),
    **dict.fromkeys(("indicative", "information", "informative", "참고값", "참고", "정보값"), True),
}
_IS_RELATIVE = {
    **dict.fromkeys(("no", "absolute", "아니요", "절대"), False),
    **dict.fromkeys(("yes", "relative", "예", "상대"), True),
}


def of_properties(actor: User, draft: CertificateVersion) -> Import:
    def save(records: list[Record]) -> CertificateVersion:
        pasted: dict[str, dict[str, Any]] = {}
        only_percentages = all(_unit(record) == "%" for record in records)

        def add(record: Record) -> None:
            item = _property(record, only_percentages)
            if item.name in pasted:
                raise Refusal.of("invalid_value", N_("%(name)s is defined twice."), name=item.name)
            pasted[item.name] = item.stored()

        each_row(records, add)
        properties = {item["name"]: item for item in draft.properties} | pasted
        return services.save(actor, draft, draft.revision, properties=list(properties.values()))

    return Import(
        _("Paste the properties"),
        _fields(),
        save,
        draft.get_absolute_url(),
        _("One row for each property. It replaces a property of the same name."),
        MOST_PROPERTIES,
    )


def _fields() -> list[Field]:
    names = ("property", "analyte", "element", "parameter", "성분", "항목", "분석 항목")
    values = ("certified value", "mass fraction", "인증값")
    return [
        column("name", N_("Property or analyte"), required=True, names=names),
        column("value", N_("Value"), "number", required=True, names=values),
        column("unit", N_("Unit"), help=_("Or give it in the header of the value.")),
        column(
            "U",
            "U",
            "number",
            names=("uncertainty", "expanded uncertainty", "불확도", "확장불확도"),
            help=_("With k; or with the level of confidence and the number of data sets."),
        ),
        column("k", "k", "number", names=("coverage factor", "포함인자")),
        column(
            "confidence",
            N_("Level of confidence"),
            "number",
            unit="%",
            help=_("Not used beside k."),
        ),
        column("n", N_("Number of data sets"), "number"),
        column("max_deviation", N_("Maximum deviation"), "number", help=_("In place of U.")),
        column(
            "relative",
            N_("Relative"),
            help=_("“yes” where the uncertainty is in percent of the value."),
        ),
        column("status", N_("Status"), help=_("“certified” (or empty), or “indicative”.")),
    ]


def _unit(record: Record) -> str | None:
    return record.values["unit"] or record.units["value"] or None


def _property(record: Record, only_percentages: bool) -> Property:
    given, unit = record.values, _unit(record)
    item = {"name": given["name"]} | {name: record.digits.get(name) for name in ("value", "k")}
    item |= {"unit": unit, "indicative": _word(given["status"], _IS_INDICATIVE)}
    if given["k"] is None:  # beside k, a certificate prints these two only for information
        n, level = given["n"], given["confidence"]
        item["n"] = int(n) if n is not None and n.is_integer() else n
        item["confidence"] = level
    for name in ("U", "max_deviation"):
        if (size := given[name]) is None:
            continue
        header = record.units[name]
        # "U (%)" is absolute only where every value is itself a percentage.
        item["relative"] = header == "%" and not only_percentages
        if given["relative"]:
            item["relative"] = _word(given["relative"], _IS_RELATIVE)
        is_converted = not item["relative"] and header not in ("", unit)
        item[name] = convert_difference(size, header, unit) if is_converted else record.digits[name]
    return as_stated(item)


def _word(text: str, meanings: dict[str, bool]) -> bool:
    word = text.strip().casefold()
    if word not in meanings:
        expected = ", ".join(filter(None, meanings))
        message = N_("“%(text)s” is not one of: %(expected)s.")
        raise Refusal.of("invalid_value", message, text=text[:50], expected=expected)
    return meanings[word]
