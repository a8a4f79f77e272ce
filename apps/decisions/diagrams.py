"""Diagrams of a rule's zones. They are not to scale, since U differs from result to result."""

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.decisions.characteristics import Characteristic
from apps.decisions.models import Agreement, RuleVersion
from apps.decisions.wording import figures, rules
from apps.decisions.wording.explanation import Section, shifted
from labunc.plots.zones import Boundary, zone_diagram


def labels() -> dict[str, str]:
    return {verdict: str(label) for verdict, label in figures.VERDICTS.items()}


def of_rule(rule: RuleVersion) -> SafeString:
    return _diagram(rule, None, _("Upper limit"), "")


def of_characteristic(rule: RuleVersion, item: Characteristic) -> SafeString:
    if item.mpe:
        centre = "" if item.applies_to == "error" else _("Nominal") + " "
        if centre and item.nominal is not None:
            centre = figures.quantity(item.nominal) + " "
        space = " " if centre else ""
        return _diagram(rule, f"{centre}−{space}MPE", f"{centre}+{space}MPE", item.unit)
    lower, upper = (None if x is None else figures.quantity(x) for x in (item.lower, item.upper))
    return _diagram(rule, lower, upper, item.unit)


def illustrated(agreement: Agreement, language: str) -> list[Section]:
    """The sections on record, each characteristic with its `diagram`."""
    drawn = {
        f"characteristic.{index}": of_characteristic(agreement.rule, item)
        for index, item in enumerate(agreement.specification.items)
    }
    return [{**part, "diagram": drawn.get(part["key"])} for part in agreement.texts[language]]


def _diagram(version: RuleVersion, lower: str | None, upper: str | None, unit: str) -> SafeString:
    rule = version.parameters
    inwards, size = rules.direction(rule), rules.band_size(rule, version.unit)
    binary = rule.statement == "binary"
    # From the inside out: guard bands inwards of the limit, and the verdict beyond that place.
    steps = {1: "conditional_pass", 0: "conditional_fail", -1: "fail"}
    if binary:
        steps = {n: "fail" if n <= inwards else "pass" for n in (1, 0, -1) if n in (0, inwards)}
    boundaries = [
        Boundary(side * (1.6 - n), shifted(limit, -side * n, size), n == 0, side, beyond)
        for side, limit in ((-1, lower), (1, upper))
        if limit is not None
        for n, beyond in steps.items()
    ]
    span = (-3.3, 3.3) if lower and upper else (-0.6, 3.8) if upper else (-3.8, 0.6)
    caption = _("Measured value") + (f" ({unit})" if unit else "")
    return mark_safe(zone_diagram(boundaries, span, labels(), caption))
