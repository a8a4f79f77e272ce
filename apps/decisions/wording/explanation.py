"""What a customer reads before agreeing: their own limits under the rule, in plain words."""

from typing import Any

from django.utils.translation import gettext as _

from apps.decisions.characteristics import Characteristic
from apps.decisions.conformity import decision_document
from apps.decisions.illustration import illustrate
from apps.decisions.models import Agreement, RuleVersion
from apps.decisions.wording import figures, rules
from apps.laboratory.models import Laboratory
from labunc.metrology.decision import decide
from labunc.notices import Refusal

Section = dict[str, Any]  # key, heading, paragraphs; perhaps zones, as [verdict, label, condition]


def explain(agreement: Agreement) -> list[Section]:
    version = agreement.rule
    parts = version.documentation
    why = _(
        "No measurement is exact. Each result comes with an expanded uncertainty, U: the true "
        "value lies within ±U of the result, with about 95 % confidence. Near a limit, that "
        "leaves doubt about which side the true value is on. The decision rule settles "
        "beforehand what the report says then."
    )
    return [
        _section("terms", _("What is agreed"), _terms(agreement)),
        _section("why", _("Why a rule is needed"), [why]),
        *(
            _characteristic(index, item, version)
            for index, item in enumerate(
                agreement.specification.items if agreement.specification else []
            )
        ),
        *(
            _section(key, parts[key].label, parts[key].paragraphs)
            for key in ("verdicts", "risk", "uncertainty", "assumptions")
        ),
    ]


def _section(key: str, heading: str, paragraphs: list[str]) -> Section:
    return {"key": key, "heading": heading, "paragraphs": paragraphs}


def _terms(agreement: Agreement) -> list[str]:
    specification = agreement.specification
    parties = _(
        "When %(laboratory)s tells %(customer)s whether an item meets the specification "
        "“%(specification)s”, it decides by the rule “%(rule)s”."
    ) % {
        "laboratory": Laboratory.get().local_name,
        "customer": agreement.customer.name,
        "specification": specification or agreement.subject,
        "rule": agreement.rule,
    }
    period = {"start": agreement.valid_from, "end": agreement.valid_until}
    if agreement.valid_until:
        applies = _("This applies to work that begins from %(start)s to %(end)s, once agreed.")
    else:
        applies = _("This applies to work that begins on or after %(start)s, once agreed.")
    found = [parties, applies % period]
    if agreement.replaces:
        found.append(_("It replaces agreement %(code)s.") % {"code": agreement.replaces.code})
    if specification:
        found.append(_("Source of the limits: %(source)s") % {"source": specification.source})
    if agreement.purpose:
        found.append(_("The customer's need: %(purpose)s") % {"purpose": agreement.purpose})
    return found


def _characteristic(index: int, item: Characteristic, version: RuleVersion) -> Section:
    heading = f"{item.name}: {figures.limits_text(item)}"
    item, rule = item.with_plain_limits(), version.parameters
    inwards, size = rules.direction(rule), rules.band_size(rule, version.unit)
    first, later = _("if the result is %(limits)s"), _("otherwise, if it is %(limits)s")
    conditions = {"pass": first % {"limits": _moved(item, inwards, size)}}
    if rule.statement == "non_binary":
        conditions["conditional_pass"] = later % {"limits": _moved(item, 0, size)}
        conditions["conditional_fail"] = later % {"limits": _moved(item, -1, size)}
    conditions["fail"] = _("in every other case")
    notes = []
    if item.mpe:
        mpe = " + ".join(figures.mpe_terms(item, item.mpe))
        notes.append(_("The maximum permissible error (MPE) is %(mpe)s.") % {"mpe": mpe})
    if inwards and size == "w":
        notes.append(_("The guard band w is worked out for each result, as described below."))
    if inwards and not item.mpe:
        notes += _example(item, version)
    if population := figures.prior_text(item):
        notes.append(_("Population of items: %(population)s.") % {"population": population})
    return {
        **_section(f"characteristic.{index}", heading, [*notes, *rules.tur_condition(rule)]),
        "zones": [[key, figures.verdict_text(key), text] for key, text in conditions.items()],
    }


def _example(item: Characteristic, version: RuleVersion) -> list[str]:
    """The engine's own acceptance limits for a made-up U, if it has any."""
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
