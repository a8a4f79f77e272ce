"""Verdicts, risks and limits as text."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from apps.core.figures import typeset
from apps.decisions.characteristics import Characteristic
from apps.decisions.verdict_words import VerdictWords
from labunc.metrology.decision import Mpe
from labunc.metrology.rounding import plain, round_like, round_result, significant
from labunc.notices import N_

VERDICTS = {
    "pass": N_("Pass"),
    "conditional_pass": N_("Conditional pass"),
    "conditional_fail": N_("Conditional fail"),
    "fail": N_("Fail"),
    "no_statement": N_("No statement"),
}
_CONFORMITY = VERDICTS | {
    "pass": N_("Conforms"),
    "conditional_pass": N_("Conditionally conforms"),
    "conditional_fail": N_("Conditionally does not conform"),
    "fail": N_("Does not conform"),
}
RISKS = {
    "false_accept": N_("False accept"),
    "false_reject": N_("False reject"),
}


def verdict_name(verdict: str | None, words: str = VerdictWords.PASS) -> str:
    """Not yet translated."""
    return (_CONFORMITY if words == VerdictWords.CONFORMS else VERDICTS)[verdict or "no_statement"]


def verdict_text(
    verdict: str | None,
    assessed: int | None = 0,
    specified: int | None = 0,
    words: str = VerdictWords.PASS,
) -> str:
    """With the counts, an item's verdict also says if it leaves out some characteristics."""
    name = _(verdict_name(verdict, words))
    if assessed == specified:
        return name
    values = {"verdict": name, "assessed": assessed, "specified": specified}
    return _("%(verdict)s, %(assessed)s of %(specified)s characteristics") % values


def percent(probability: float, is_upper_bound: bool = False) -> str:
    """A computed risk to two significant digits, and never as a certainty."""
    if probability < 1e-6:
        return "< 0.0001 %"
    if probability > 0.999:
        return "> 99.9 %"
    if is_upper_bound:
        return f"≤ {round_result(0, 100 * probability, up=True).U} %"
    return f"{significant(100 * probability, 3 if probability > 0.99 else 2)} %"


def stated_percent(probability: float) -> str:
    """A probability that someone chose, as they typed it."""
    return f"{plain(100 * probability)} %"


def quantity(number: float | Decimal | str, unit: str = "") -> str:
    """A `Decimal` or a decimal string keeps its digits."""
    digits = plain(number) if isinstance(number, float | int) else f"{Decimal(number):f}"
    return f"{typeset(digits)} {unit}".strip()


def range_text(limits: Mapping[str, Any], unit: str = "") -> str:
    """An engine's `specification` or `acceptance` in symbols, the same in every language."""
    lower, upper = limits.get("lower"), limits.get("upper")
    above = ">" if limits.get("lower_exclusive") else "≥"
    below = "<" if limits.get("upper_exclusive") else "≤"
    if lower is None or upper is None:
        sign, limit = (below, limits["upper"]) if lower is None else (above, lower)
        return f"{sign} {quantity(limit, unit)}"
    if (above, below) != ("≥", "≤"):
        return f"{above} {quantity(lower)}, {below} {quantity(upper, unit)}"
    if Decimal(str(lower)) == -Decimal(str(upper)):
        return f"±{quantity(upper, unit)}"
    return f"{quantity(lower)} … {quantity(upper, unit)}"


def limits_text(item: Characteristic) -> str:
    """A characteristic's limits in words: "at most 4.45 µmol/mol"."""
    if item.is_qualitative:
        return f"{findings_text(item.conforming)} {item.unit}".strip()
    if item.mpe:
        terms = mpe_terms(item, item.mpe)
        return within(item, terms[0] if len(terms) == 1 else f"({' + '.join(terms)})")
    lower, upper = (None if x is None else quantity(x, item.unit) for x in (item.lower, item.upper))
    text = between(item, lower, upper)
    is_error = item.applies_to == "error"
    return _("%(limits)s, as a difference") % {"limits": text} if is_error else text


def findings_text(findings: Iterable[str]) -> str:
    return " / ".join(findings)


def acceptance_text(outcome: Mapping[str, Any], unit: str = "") -> str:
    """The acceptance limits of what `conformity.assess` returns; a dash where it has none."""
    return range_text(shown_acceptance(outcome), unit) if outcome["acceptance"] else "—"


def shown_acceptance(outcome: Mapping[str, Any]) -> dict[str, Any]:
    """The specification with its limits moved; one that a guard band has not moved stays as is."""
    tolerance, sides = outcome["specification"], outcome["acceptance"].items()
    moved = {side: at for side, at in sides if at != tolerance.get(side)}
    return tolerance | {side: rounded(at, outcome["U"]) for side, at in moved.items()}


def rounded(limit: float, U: float) -> Decimal:
    """An acceptance limit for display, to the decimal place to which U is printed."""
    return Decimal(round_like(limit, significant(U, 2)))


def shifted(limit: str, sign: int, size: str) -> str:
    return f"{limit} {'+' if sign > 0 else '−'} {size}" if sign else limit


def between(item: Characteristic, lower: str | None, upper: str | None) -> str:
    sides = []
    if lower is not None:
        words = _("more than %(limit)s") if item.lower_exclusive else _("at least %(limit)s")
        sides.append(words % {"limit": lower})
    if upper is not None:
        words = _("less than %(limit)s") if item.upper_exclusive else _("at most %(limit)s")
        sides.append(words % {"limit": upper})
    if len(sides) == 1:
        return sides[0]
    return _("%(lower)s and %(upper)s") % {"lower": sides[0], "upper": sides[1]}


def within(item: Characteristic, mpe: str) -> str:
    if item.applies_to == "error":
        centre = ""
    elif item.nominal is None:
        centre = _("the nominal value")
    else:
        centre = quantity(item.nominal, item.unit)
    return _("within %(range)s") % {"range": f"{centre} ± {mpe}" if centre else f"±{mpe}"}


def mpe_terms(item: Characteristic, mpe: Mpe) -> list[str]:
    terms = []
    if mpe.percent_of_reading:
        if item.applies_to == "value":
            whole = _("the reading")
        elif item.nominal is None:
            whole = _("the nominal value")
        else:
            whole = quantity(item.nominal, item.unit)
        terms.append(_share(mpe.percent_of_reading, whole))
    if mpe.percent_of_range and mpe.range:
        whole = _("the range of %(range)s") % {"range": quantity(mpe.range, item.unit)}
        terms.append(_share(mpe.percent_of_range, whole))
    return [*terms, quantity(mpe.offset, item.unit)] if mpe.offset else terms


def _share(percentage: float, whole: str) -> str:
    return _("%(share)s of %(whole)s") % {"share": quantity(percentage, "%"), "whole": whole}


def prior_text(item: Characteristic) -> str:
    """What is assumed of the population, or nothing."""
    if item.prior is None:
        return ""
    prior = item.prior.model_dump(exclude_none=True)
    if item.prior.kind == "in_tolerance":
        share = stated_percent(prior["probability"])
        return _("normal and centred, with %(share)s in tolerance") % {"share": share}
    if item.prior.kind == "normal":
        values = {name: quantity(prior[name], item.unit) for name in ("mean", "sd")}
        return _("normal, with mean %(mean)s and standard deviation %(sd)s") % values
    values = {name: quantity(prior[name]) for name in ("shape", "rate")}
    return _("gamma, with shape %(shape)s and rate %(rate)s") % values
