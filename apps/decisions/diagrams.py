"""Diagrams of zones and risks. A rule's are not to scale, since U differs with each result."""

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _

from apps.decisions.characteristics import Characteristic
from apps.decisions.explorer import Exploration
from apps.decisions.models import Agreement, RuleVersion
from apps.decisions.wording import figures, rules
from apps.decisions.wording.explanation import Section
from labunc.metrology.decision import Rule
from labunc.plots.risk import Point, trade_off
from labunc.plots.zones import Boundary, zone_diagram

_SIDES = {"lower": -1, "upper": 1}


def _labels() -> dict[str, str]:
    return {verdict: figures.verdict_text(verdict) for verdict in figures.VERDICTS}


def of_rule(rule: RuleVersion) -> SafeString:
    return _diagram(rule, None, _("Upper limit"), "")


def of_characteristic(rule: RuleVersion, item: Characteristic) -> SafeString:
    item = item.with_plain_limits()
    if item.mpe:
        centre = "" if item.applies_to == "error" else _("Nominal") + " "
        if centre and item.nominal is not None:
            centre = figures.quantity(item.nominal) + " "
        space = " " if centre else ""
        return _diagram(rule, f"{centre}−{space}MPE", f"{centre}+{space}MPE", item.unit)
    lower, upper = (None if x is None else figures.quantity(x) for x in (item.lower, item.upper))
    return _diagram(rule, lower, upper, item.unit)


def illustrated(agreement: Agreement, language: str) -> list[Section]:
    """The sections on record. Each that has zones gets their `diagram`."""
    items = agreement.specification.items if agreement.specification else []

    def diagram(key: str) -> SafeString:
        _kind, _dot, index = key.partition(".")
        rule = agreement.rule
        return of_characteristic(rule, items[int(index)]) if index else of_rule(rule)

    return [
        {**part, "diagram": diagram(part["key"])} if "zones" in part else part
        for part in agreement.texts[language]
    ]


def span_of(found: Exploration) -> tuple[float, float]:
    """The measured values worth looking at. It does not move with the guard band."""
    limits = [found.limits[side] for side in _SIDES if found.limits[side] is not None]
    margin = found.scenario.U * (3 if len(limits) == 2 else 4)
    margin = max(margin, (limits[-1] - limits[0]) / 10, abs(limits[0]) * 1e-12)
    return limits[0] - margin, limits[-1] + margin


def to_scale(found: Exploration) -> SafeString:
    value, U, r = found.scenario.value, found.scenario.U, found.scenario.r
    steps = _steps(found.own.parameters)
    boundaries = []
    for name, side in _SIDES.items():
        for n, beyond in steps.items() if found.limits[name] is not None else ():
            at = found.limits[name] - side * n * abs(r) * U
            label = figures.rounded(at, U) if n else at
            boundaries.append(Boundary(at, figures.quantity(label), n == 0, side, beyond))
    places = [*span_of(found), value - U, value + U, *(boundary.at for boundary in boundaries)]
    span, caption = (min(places), max(places)), _caption(found.scenario.item.unit)
    return mark_safe(zone_diagram(boundaries, span, _labels(), caption, result=(value, U)))


def of_risks(found: Exploration) -> SafeString | None:
    if found.curve is None:
        return None
    curve = [Point(point["producer"], point["consumer"]) for point in found.curve["points"]]
    marks = [
        Point(risks["producer"], risks["consumer"], str(number))
        for number, trial in enumerate(found.trials, 1)
        if trial.outcome and (risks := trial.outcome["global_risk"])
    ]
    titles = (f"{_(figures.RISKS[kind])}, %" for kind in ("false_reject", "false_accept"))
    return mark_safe(trade_off(curve, marks, *titles))


def _steps(rule: Rule) -> dict[int, str]:
    """{guard bands inwards of a limit: the verdict beyond that place}"""
    if rule.statement == "non_binary":
        return {1: "conditional_pass", 0: "conditional_fail", -1: "fail"}
    inwards = rules.direction(rule)
    return {n: "fail" if n <= inwards else "pass" for n in (0, inwards)}


def _caption(unit: str) -> str:
    return _("Measured value") + (f" ({unit})" if unit else "")


def _diagram(version: RuleVersion, lower: str | None, upper: str | None, unit: str) -> SafeString:
    rule = version.parameters
    size = rules.band_size(rule, version.unit)
    boundaries = [
        Boundary(side * (1.6 - n), figures.shifted(limit, -side * n, size), n == 0, side, beyond)
        for side, limit in ((-1, lower), (1, upper))
        if limit is not None
        for n, beyond in _steps(rule).items()
    ]
    span = (-3.3, 3.3) if lower and upper else (-0.6, 3.8) if upper else (-3.8, 0.6)
    return mark_safe(zone_diagram(boundaries, span, _labels(), _caption(unit)))
