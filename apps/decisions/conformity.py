"""What a report needs: an agreement in force, and the verdict on each result under it."""

from collections.abc import Mapping
from datetime import date
from typing import Any, Literal

from apps.customers.models import Customer
from apps.decisions.characteristics import Characteristic, check_units, folded
from apps.decisions.models import Agreement, RuleVersion, SpecificationVersion, Status
from labunc.metrology import decision
from labunc.metrology.decision.document import Result, Value
from labunc.metrology.schema import Schema, parse
from labunc.metrology.units import convert_difference
from labunc.notices import N_, Notice, Refusal

_NOT_IN_FORCE = {
    Status.AWAITING: N_(
        "The customer has not accepted %(code)s. Wait for their answer, or record an agreement "
        "made outside the portal."
    ),
    Status.DECLINED: N_(
        "The customer declined %(code)s. Propose another rule, or report without a statement "
        "of conformity."
    ),
    Status.UPCOMING: N_(
        "%(code)s came into force on %(start)s, after the work began on %(day)s. Choose an "
        "agreement that was in force that day, or report without a statement of conformity."
    ),
}
_OVER = N_(
    "%(code)s was not in force when the work began on %(day)s. Choose an agreement that "
    "was in force that day, or report without a statement of conformity."
)
_FIGURES = (
    *("U", "k", "tur", "guard_band", "acceptance", "conditional_pass", "conditional_fail"),
    *("p_conform", "p_nonconform", "risk", "global_risk"),
)


class _Bound(Schema):
    bound: Literal["<", ">"]
    value: Value


def agreements_for(
    customer: Customer, specification: SpecificationVersion, day: date
) -> list[Agreement]:
    """All the customer's agreements that are in force on `day` and cover the specification."""
    in_force = Agreement.objects.filter(customer=customer).in_force_on(day)
    return in_force.order_by("number").covering(specification)


def only_agreement_for(
    customer: Customer, specification: SpecificationVersion, day: date
) -> Agreement | None:
    """None if there is none, and also if there are several: that is a question for a person."""
    fitting = agreements_for(customer, specification, day)
    return fitting[0] if len(fitting) == 1 else None


def ask_for_agreement(customer: Customer, specification: SpecificationVersion, day: date) -> Notice:
    """What to say of work that has a specification and no agreement yet."""
    name, fitting = str(specification), agreements_for(customer, specification, day)
    if fitting:
        message = N_("Choose the agreement for “%(name)s”: %(codes)s.")
        codes = ", ".join(agreement.code for agreement in fitting)
        return Notice.of("which_agreement", message, field="agreement", name=name, codes=codes)
    message = N_(
        "No agreement with this customer covered “%(name)s” when the work began. Record one, or "
        "report without a specification."
    )
    return Notice.of("no_agreement", message, field="agreement", name=name)


def require_in_force(agreement: Agreement | None, customer: Customer, day: date) -> None:
    """Refuse unless `agreement` is this customer's and in force on the day the work began."""
    if agreement is None or agreement.customer_id != customer.pk:
        message = N_(
            "A statement of conformity needs an agreement with %(customer)s. Choose or propose "
            "one, or report without a statement."
        )
        raise Refusal.of("no_agreement", message, field="agreement", customer=customer.name)
    # Read again: the caller's copy may have been answered or ended since.
    agreement = Agreement.objects.select_related("answer", "ending").get(pk=agreement.pk)
    status = agreement.status_on(day)
    if status != Status.IN_FORCE:
        raise Refusal.of(
            "no_agreement",
            _NOT_IN_FORCE.get(status, _OVER),
            field="agreement",
            code=agreement.code,
            day=str(day),
            start=str(agreement.answer.in_force_from) if status == Status.UPCOMING else "",
        )


def assess(
    rule: RuleVersion,
    item: Characteristic,
    result: Mapping[str, Any],
    unit: str | None,
    nominal: float | None = None,
    rounding: str = "half_up",
) -> dict[str, Any]:
    """The engine's decision on one result, with the `specification` that it used.

    `result` is the engine's `result`, or `{"bound": "<", "value": x}`. It, `nominal` and every
    figure returned are in `unit`. `global_risk` is None unless the rule or a prior calls for it.
    """
    unit = (unit or "").strip()
    if "bound" in result:
        bound = parse(_Bound, result)
        limits = item.limits_in(unit, bound.value, nominal)
        return {
            **dict.fromkeys(_FIGURES),
            "verdict": decision.decide_bound(bound.bound, bound.value, limits),
            "value": bound.value,
            "warnings": [],
            "specification": limits,
        }
    document = decision_document(item, rule, {"rounding": rounding, **result}, unit, nominal)
    if item.prior or document["rule"]["guard_band"]["method"] in decision.GLOBAL_METHODS:
        outcome = decision.calculate(document)
    else:
        outcome = {**decision.decide(document), "global_risk": None}
    return {**outcome, "specification": document["specification"]}


def assess_finding(item: Characteristic, finding: object, unit: str) -> dict[str, Any]:
    """As `assess`, for a qualitative characteristic. No rule has a say in it."""
    verdict = "pass" if item.conforms(finding) else "fail"
    # Nothing found in 10 mL does not show that there is nothing in 100 mL.
    if unit and item.unit and folded(unit) != folded(item.unit):
        message = N_("“%(name)s” is specified for “%(wanted)s”, but this result is for “%(unit)s”.")
        raise Refusal.of(
            "unit_mismatch", message, field="unit", name=item.name, wanted=item.unit, unit=unit
        )
    return {**dict.fromkeys(_FIGURES), "verdict": verdict, "warnings": [], "specification": {}}


def decision_document(
    item: Characteristic,
    rule: RuleVersion,
    result: Mapping[str, Any],
    unit: str,
    nominal: float | None,
) -> dict[str, Any]:
    """The engine's document for one result, all in `unit`."""
    limits = item.limits_in(unit, parse(Result, result).value, nominal)
    band = rule.document["guard_band"]
    if band["method"] == "fixed":
        check_units(rule.unit, unit)
        band = {**band, "w": convert_difference(band["w"], rule.unit, unit)}
    return {
        "result": result,
        "specification": limits,
        "rule": {**rule.document, "guard_band": band},
        "prior": item.prior_in(unit),
    }
