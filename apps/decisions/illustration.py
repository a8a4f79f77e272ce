"""A made-up result for a characteristic: to try a rule on it, and to start the explorer."""

from dataclasses import dataclass, replace

from apps.decisions.characteristics import Characteristic
from apps.decisions.conformity import decision_document
from apps.decisions.models import RuleVersion, SpecificationVersion
from labunc.metrology import decision
from labunc.metrology.rounding import significant
from labunc.metrology.schema import parse
from labunc.notices import N_, Notice, Refusal

_ANY_POINT = 100.0


@dataclass(frozen=True)
class Illustration:
    value: float
    U: float
    nominal: float | None


def illustrate(item: Characteristic) -> Illustration:
    """A result a little inside a limit, with a U that is small beside the tolerance."""
    nominal = _ANY_POINT if item.needs_nominal else item.nominal
    limits = parse(decision.Specification, item.limits(nominal or 0, nominal))
    side, limit = max(limits.limits.items())
    U = float(significant((limits.half_width or abs(limit) / 10 or 1) / 5, 1))
    return Illustration(limit - side * U / 2, U, nominal)


def check_suits(rule: RuleVersion, specification: SpecificationVersion) -> None:
    """Refuse a rule that could judge no result of one of the characteristics."""
    for item in (item for item in specification.items if not item.is_qualitative):
        example = illustrate(item)
        result = {"value": example.value, "u": example.U / 2}
        try:
            document = decision_document(item, rule, result, item.unit, example.nominal)
            decision.check_applicable(parse(decision.Decision, document))
        except Refusal as refusal:
            message = N_("This rule does not suit “%(name)s”. Choose another rule.")
            first = Notice.of("rule_not_applicable", message, field="rule", name=item.name)
            causes = [replace(notice, field="rule") for notice in refusal.notices]
            raise Refusal([first, *causes]) from None
