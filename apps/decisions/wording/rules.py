"""A rule's documentation (ISO/IEC 17025 7.8.6.1), from the parameters that the engine uses."""

from dataclasses import dataclass
from statistics import NormalDist

from django.utils.translation import gettext as _

from apps.decisions.models import RuleVersion
from apps.decisions.verdict_words import VerdictWords
from apps.decisions.wording.figures import percent, quantity, stated_percent, verdict_text
from labunc.metrology.decision import GLOBAL_METHODS, Rule
from labunc.metrology.decision.document import Fixed, GlobalRisk, MultipleOfU, SpecificRisk


@dataclass(frozen=True)
class Part:
    label: str
    paragraphs: list[str]

    @property
    def text(self) -> str:
        return " ".join(self.paragraphs)


def direction(rule: Rule) -> int:
    """1 where the acceptance limits lie inside the tolerance, −1 outside, 0 on its limits."""
    match rule.guard_band:
        case MultipleOfU(r=size) | Fixed(w=size):
            return (size > 0) - (size < 0)
        case SpecificRisk(risk=risk, protects=protects):
            return 1 if (risk <= 0.5) == (protects == "consumer") else -1
    return int(rule.guard_band.method != "none")


def band_size(rule: Rule, unit: str) -> str:
    """The guard band's width in a formula: "U", "1.5 U", "0.2 mm", or "w" where it is solved."""
    match rule.guard_band:
        case MultipleOfU(r=r):
            return "U" if abs(r) == 1 else quantity(abs(r), "U")
        case Fixed(w=w):
            return quantity(abs(w), unit)
    return "w"


def summary(version: RuleVersion) -> str:
    rule, unit = version.parameters, version.unit
    values = {"band": _band(rule, unit), "tur": quantity(rule.min_tur or 0)}
    if rule.min_tur:
        values["band"] = _("%(band)s, and a TUR of at least %(tur)s") % values
    if rule.statement == "binary":
        return _("Binary statement with %(band)s.") % values
    return _("Non-binary statement with %(band)s.") % values


def documentation(version: RuleVersion) -> dict[str, Part]:
    rule, unit = version.parameters, version.unit
    meanings = [f"{verdict_text(key)}: {text}" for key, text in verdict_meanings(rule).items()]
    return {
        "uncertainty": Part(_("How uncertainty is treated"), _treatment(rule, unit)),
        "risk": Part(_("Kind and level of risk"), _risk(rule)),
        "assumptions": Part(_("Assumptions"), _assumptions(rule)),
        "verdicts": Part(_("What each verdict means"), meanings),
    }


def verdict_meanings(rule: Rule) -> dict[str, str]:
    if rule.statement == "non_binary":
        meanings = {
            "pass": _("The result is inside the tolerance by at least the guard band."),
            "conditional_pass": _(
                "The result is inside the tolerance, but so near a limit that the true value "
                "may be outside."
            ),
            "conditional_fail": _(
                "The result is outside the tolerance, but so near a limit that the true value "
                "may be inside."
            ),
            "fail": _("The result is outside the tolerance by more than the guard band."),
        }
    else:
        meanings = {
            "pass": _("The result is within the acceptance limits."),
            "fail": _("The result is outside the acceptance limits."),
        }
    if rule.when_tur_unmet == "no_statement":
        meanings["no_statement"] = _("The uncertainty is too large for this tolerance.")
    elif rule.when_tur_unmet == "fail":
        meanings["fail"] += " " + _("Or the uncertainty is too large for this tolerance.")
    return meanings


def findings_note() -> str:
    return _(
        "A result such as “detected” or “not detected” is judged by the word alone, as the "
        "specification lists it. It has no uncertainty, guard band or risk."
    )


def tur_condition(rule: Rule) -> list[str]:
    if not (rule.min_tur and rule.when_tur_unmet):
        return []
    condition = _(
        "The test uncertainty ratio (TUR), half the width of the tolerance divided by U, "
        "must be at least %(tur)s."
    ) % {"tur": quantity(rule.min_tur)}
    otherwise = {
        "no_statement": _("Below that, no statement is made."),
        "fail": _("Below that, the item fails."),
        "guard_band_U": _("Below that, a guard band of at least U applies inside each limit."),
    }
    return [f"{condition} {otherwise[rule.when_tur_unmet]}"]


def _band(rule: Rule, unit: str) -> str:
    if direction(rule) == 0:
        return _("simple acceptance (no guard band)")
    match rule.guard_band:
        case MultipleOfU() | Fixed():
            size = ("−" if direction(rule) < 0 else "") + band_size(rule, unit)
            return _("the guard band w = %(size)s") % {"size": size}
        case SpecificRisk(risk=risk, protects="consumer"):
            words = _("a guard band for a specific false-accept risk of %(risk)s")
        case SpecificRisk(risk=risk):
            words = _("a guard band for a specific false-reject risk of %(risk)s")
        case GlobalRisk(risk=risk):
            words = _("a guard band for a global false-accept risk of %(risk)s")
        case _ if rule.guard_band.method == "rss":
            return _("the root-sum-square acceptance limit √(T² − U²)")
        case _:
            return _("Dobbert's guard band (Z540.3 method 6)")
    return words % {"risk": stated_percent(risk)}


def _treatment(rule: Rule, unit: str) -> list[str]:
    if rule.decides_on == "printed":
        figures = _("The value and U decide as they are printed, after rounding.")
    else:
        figures = _("The value and U decide before they are rounded for printing.")
    return [
        _("U is the expanded uncertainty of the result, at a level of confidence of about 95 %."),
        _acceptance_limits(rule, unit),
        *tur_condition(rule),
        figures,
    ]


def _acceptance_limits(rule: Rule, unit: str) -> str:
    if direction(rule) == 0:
        return _("The acceptance limits are the tolerance limits: U does not move them.")
    match rule.guard_band:
        case MultipleOfU() | Fixed():
            if direction(rule) > 0:
                words = _("Each acceptance limit lies %(size)s inside its tolerance limit.")
            else:
                words = _("Each acceptance limit lies %(size)s outside its tolerance limit.")
            return words % {"size": band_size(rule, unit)}
        case SpecificRisk(risk=risk, protects="consumer"):
            words = _(
                "The guard band w puts each acceptance limit where the probability that the item "
                "is out of tolerance is %(risk)s."
            )
        case SpecificRisk(risk=risk):
            words = _(
                "The guard band w puts each acceptance limit where the probability that the item "
                "is in tolerance is %(risk)s."
            )
        case GlobalRisk(risk=risk):
            words = _(
                "The guard band w is such that %(risk)s of all items are out of tolerance and yet "
                "accepted. It is negative if simple acceptance accepts fewer such items."
            )
        case _ if rule.guard_band.method == "rss":
            return _(
                "The acceptance limits lie √(T² − U²) from the middle of the tolerance, "
                "where T is half its width."
            )
        case _:
            return _(
                "The guard band is w = M·U, where M = 1.04 − exp(0.38 ln TUR − 0.54) and is not "
                "below 0. The TUR is half the width of the tolerance divided by U."
            )
    return words % {"risk": stated_percent(risk)}


def risk_in_brief(rule: Rule, verdict_words: str = VerdictWords.PASS) -> str:
    """For a report, which does not print the rule's assumptions beside it."""
    if unlimited := _risk_not_limited(rule):
        return unlimited
    accept, reject = _risks_at_limits(rule)
    if verdict_words == VerdictWords.CONFORMS:
        risks = _("%(accept)s for “conforms” and %(reject)s for “does not conform”")
    else:
        risks = _("%(accept)s for a pass and %(reject)s for a fail")
    if isinstance(rule.guard_band, SpecificRisk):
        words = _("Right at its limits, the rule's specific risk is %(risks)s.")
    else:
        words = _(
            "Right at its limits, the rule's specific risk is %(risks)s, assuming one tolerance "
            "limit, a normal distribution and k = 2."
        )
    return words % {"risks": risks % {"accept": percent(accept), "reject": percent(reject)}}


def _risk(rule: Rule) -> list[str]:
    printed = _("The report gives the specific risk computed for each result.")
    unlimited = _risk_not_limited(rule)
    return [unlimited, printed] if unlimited else [*_specific_risks(rule), printed]


def _risk_not_limited(rule: Rule) -> str:
    """Of a rule that sets no level for the specific risk; else nothing."""
    band = rule.guard_band
    if band.method in GLOBAL_METHODS:
        level = stated_percent(band.risk if isinstance(band, GlobalRisk) else 0.02)
        words = _(
            "Global risk: of all the items measured, up to about %(risk)s are out of tolerance "
            "and yet accepted. The rule does not limit the risk for one item, which can be near "
            "50 %% or more at an acceptance limit."
        )
        return words % {"risk": level}
    if isinstance(band, Fixed) and band.w:
        return _(
            "Specific risk: the guard band is fixed, so the risk of a wrong verdict depends on "
            "how large U is beside it."
        )
    return ""


def _risks_at_limits(rule: Rule) -> tuple[float, float]:
    """Of a pass and of a fail that lie on their limits, where the risks are greatest."""
    match rule.guard_band:
        case SpecificRisk(risk=risk, protects=protects):
            accept, reject = (risk, 1 - risk) if protects == "consumer" else (1 - risk, risk)
        case MultipleOfU(r=r):
            accept, reject = NormalDist().cdf(-2 * r), NormalDist().cdf(2 * r)
        case _:
            accept = reject = 0.5
    return accept, (reject if rule.statement == "binary" else accept)


def _specific_risks(rule: Rule) -> list[str]:
    accept, reject = _risks_at_limits(rule)
    wrong_pass = _(
        "Specific risk of false accept: the probability that an item that passes is in truth "
        "out of tolerance is greatest at the acceptance limit, where it is %(risk)s."
    )
    wrong_fail = _(
        "Specific risk of false reject: the probability that an item that fails is in truth "
        "in tolerance is greatest just where failing begins, where it is %(risk)s."
    )
    found = [wrong_pass % {"risk": percent(accept)}, wrong_fail % {"risk": percent(reject)}]
    if rule.statement != "binary":
        found.append(_("A conditional verdict is wrong with a probability of up to about 50 %."))
    return found


def _assumptions(rule: Rule) -> list[str]:
    band = rule.guard_band
    found = [
        _(
            "The result is free of bias. Its risk comes from the distribution that gave U: "
            "normal, Student's t, lognormal, or a Monte Carlo sample."
        )
    ]
    if isinstance(band, SpecificRisk):
        found.append(_("Both tails of that distribution count."))
        if band.u_at == "limit":
            found.append(_("A relative uncertainty is taken at the limit."))
        else:
            found.append(_("A relative uncertainty is taken at the reading."))
    elif isinstance(band, GlobalRisk):
        found.append(_("The items come from the population that the specification describes."))
    elif band.method in GLOBAL_METHODS:
        found.append(_("There are two limits, and the items spread normally about their middle."))
    elif not isinstance(band, Fixed):
        found.append(
            _(
                "The levels of risk stated for the rule hold for one limit, a normal distribution "
                "and k = 2. Two limits close together, or few degrees of freedom, can raise them."
            )
        )
    return [*found, _("Each point is judged by itself, and the item takes the worst verdict.")]
