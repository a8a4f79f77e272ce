"""What a customer reads before agreeing: the rule, explained once, and the limits."""

from itertools import islice
from typing import Any

from django.utils.translation import gettext as _

from apps.decisions.characteristics import Characteristic
from apps.decisions.conformity import decision_document
from apps.decisions.illustration import illustrate
from apps.decisions.models import Agreement, RuleVersion
from apps.decisions.wording import figures, rules, terms
from labunc.metrology.decision import decide
from labunc.notices import Refusal

# key, heading, paragraphs; perhaps zones, as [verdict, label, condition], or rows, as [name, text]
Section = dict[str, Any]


def explain(agreement: Agreement) -> list[Section]:
    items = agreement.specification.items if agreement.specification else []
    measured = {index: item for index, item in enumerate(items) if not item.is_qualitative}
    qualitative = [item for item in items if item.is_qualitative]
    sections = [_section("terms", _("What is agreed"), terms.paragraphs(agreement))]
    if listed := agreement.specifications:
        rows = [[str(specification), specification.source] for specification in listed]
        sections.append(_section("listed", _("Specifications"), [], rows=rows))
    findings = [_findings(qualitative)] if qualitative or agreement.is_standing else []
    if items and not measured:
        return [*sections, *findings]
    parts = rules.documentation(agreement.rule)
    return [
        *sections,
        _why(),
        *_judging(measured, agreement.rule),
        *findings,
        *(
            _section(key, parts[key].label, parts[key].paragraphs)
            for key in ("verdicts", "risk", "uncertainty", "assumptions")
        ),
    ]


def _section(key: str, heading: str, paragraphs: list[str], **more: list[list[str]]) -> Section:
    return {"key": key, "heading": heading, "paragraphs": paragraphs, **more}


def _why() -> Section:
    why = _(
        "No measurement is exact. Each result comes with an expanded uncertainty, U: the true "
        "value lies within ±U of the result, with about 95 % confidence. Near a limit, that "
        "leaves doubt about which side the true value is on. The decision rule settles "
        "beforehand what the report says then."
    )
    return _section("why", _("Why a rule is needed"), [why])


def _judging(measured: dict[int, Characteristic], version: RuleVersion) -> list[Section]:
    """The rule in the limits of the only characteristic, or else for any limit."""
    items = list(measured.values())
    if len(items) == 1 and not items[0].ends_at_zero:
        return [_for_one(min(measured), items[0], version)]
    return [_for_any(items, version), *([_limits(items, version)] if items else [])]


def _for_one(index: int, item: Characteristic, version: RuleVersion) -> Section:
    heading = f"{item.name}: {figures.limits_text(item)}"
    item, size = item.with_plain_limits(), rules.band_size(version.parameters, version.unit)
    notes = []
    if item.mpe:
        mpe = " + ".join(figures.mpe_terms(item, item.mpe))
        notes.append(_("The maximum permissible error (MPE) is %(mpe)s.") % {"mpe": mpe})
    notes += [*_rule_notes(version, _example(item, version)), *_population(item)]
    zones = _zones(version, {inwards: _moved(item, inwards, size) for inwards in (1, 0, -1)})
    return _section(f"characteristic.{index}", heading, notes, zones=zones)


def _for_any(items: list[Characteristic], version: RuleVersion) -> Section:
    size = {"size": rules.band_size(version.parameters, version.unit)}
    places = {
        1: _("inside each limit by at least %(size)s") % size,
        0: _("within the limits"),
        -1: _("no more than %(size)s beyond a limit") % size,
    }
    examples = (f"{item.name} — {text}" for item in items for text in _example(item, version))
    notes = [
        _("The diagram shows an upper limit. A lower limit is its mirror image."),
        *_rule_notes(version, list(islice(examples, 1))),
    ]
    return _section("rule", _("How a result is judged"), notes, zones=_zones(version, places))


def _zones(version: RuleVersion, places: dict[int, str]) -> list[list[str]]:
    """`places` describe the limits, moved inwards by 1, 0 and −1 guard bands."""
    rule = version.parameters
    first, later = _("if the result is %(limits)s"), _("otherwise, if it is %(limits)s")
    conditions = {"pass": first % {"limits": places[rules.direction(rule)]}}
    if rule.statement == "non_binary":
        conditions["conditional_pass"] = later % {"limits": places[0]}
        conditions["conditional_fail"] = later % {"limits": places[-1]}
    conditions["fail"] = _("in every other case")
    return [[key, figures.verdict_text(key), text] for key, text in conditions.items()]


def _rule_notes(version: RuleVersion, example: list[str]) -> list[str]:
    rule = version.parameters
    is_solved = rules.direction(rule) and rules.band_size(rule, version.unit) == "w"
    solved = _("The guard band w is worked out for each result, as described below.")
    return [*([solved] if is_solved else []), *example, *rules.tur_condition(rule)]


def _limits(items: list[Characteristic], version: RuleVersion) -> Section:
    rows = [
        [item.name, ". ".join([figures.limits_text(item), *_population(item)])] for item in items
    ]
    notes = []
    at_zero = [item.name for item in items if item.ends_at_zero and item.upper == 0]
    if at_zero and rules.direction(version.parameters) > 0:
        note = _(
            "%(names)s: a limit of 0 leaves no room for the guard band, so a measured result of 0 "
            "does not pass under this rule."
        )
        notes.append(note % {"names": ", ".join(at_zero)})
    return _section("limits", _("Limits"), notes, rows=rows)


def _findings(items: list[Characteristic]) -> Section:
    words = _("passes if the result is %(conforming)s, and fails if it is %(nonconforming)s")
    rows = [
        [
            f"{item.name} ({item.unit})" if item.unit else item.name,
            words
            % {
                "conforming": figures.findings_text(item.conforming),
                "nonconforming": figures.findings_text(item.nonconforming),
            },
        ]
        for item in items
    ]
    return _section("findings", _("Results that are words"), [rules.findings_note()], rows=rows)


def _population(item: Characteristic) -> list[str]:
    population = {"population": figures.prior_text(item)}
    return [_("Population of items: %(population)s.") % population] if item.prior else []


def _example(item: Characteristic, version: RuleVersion) -> list[str]:
    """The engine's own acceptance limits for a made-up U, if it has any."""
    item = item.with_plain_limits()
    if item.mpe or item.ends_at_zero or not rules.direction(version.parameters):
        return []
    example = illustrate(item)
    result = {"value": example.value, "u": example.U / 2}
    try:
        outcome = decide(decision_document(item, version, result, item.unit, None))
    except Refusal:
        return []
    if not outcome["acceptance"]:
        return []
    lower, upper = (
        None if at is None else figures.quantity(figures.rounded(at, example.U), item.unit)
        for at in outcome["acceptance"].values()
    )
    words = _("For illustration only: if U were %(U)s, a result would pass if it is %(limits)s.")
    U = figures.quantity(example.U, item.unit)
    return [words % {"U": U, "limits": figures.between(item, lower, upper)}]


def _moved(item: Characteristic, inwards: int, size: str) -> str:
    """The limits in words, each moved inwards by that many guard bands."""
    if item.mpe:
        return figures.within(
            item, f"({figures.shifted('MPE', -inwards, size)})" if inwards else "MPE"
        )
    lower, upper = (
        None if limit is None else figures.shifted(figures.quantity(limit, item.unit), sign, size)
        for limit, sign in ((item.lower, inwards), (item.upper, -inwards))
    )
    return figures.between(item, lower, upper)
