"""The laboratory adds a case, and may retire it."""

from typing import Any

from apps.accounts.models import User
from apps.assurance.models import CaseRetirement, OwnCase
from apps.audit import services as audit
from apps.budgets.models import BudgetVersion, Method
from apps.core.access import DRAFTERS, MANAGERS, require
from apps.core.transactions import exclusive
from apps.jobs.calculations import seeded
from labunc.metrology import budget as engine
from labunc.notices import N_, Refusal

# Where each method's result has the figures that the laboratory can enter.
_PATHS = {
    Method.FIRST_ORDER: {"value": "value", "u": "u", "U": "U"},
    Method.MONTE_CARLO: {
        "value": "monte_carlo.mean",
        "u": "monte_carlo.u",
        "U": "monte_carlo.half_width",
    },
}


@exclusive()
def add(
    actor: User,
    *,
    title: str,
    source: str,
    budget: BudgetVersion | None = None,
    document: Any = None,
    method: str = Method.FIRST_ORDER,
    output: str = "",
    **numbers: float | None,
) -> OwnCase:
    """`numbers` are `value`, `u` and `U`, or some of them, each with its `<name>_tolerance`."""
    require(actor, DRAFTERS)
    document = _document(budget, document, method)
    output = _output(document, output)
    figures = [
        figure | {"path": f"outputs.{output}.{path}"}
        for name, path in _PATHS[Method(method)].items()
        if (figure := _figure(name, numbers))
    ]
    if not figures:
        raise Refusal.of("invalid_value", N_("Enter at least one expected figure."), field="value")
    facts = {"title": title, "source": source, "method": method, "figures": figures}
    case = OwnCase.objects.create(**facts, budget=budget, document=document, added_by=actor)
    audit.record(actor, N_("created"), case, after=facts)
    return case


@exclusive()
def retire(actor: User, case: OwnCase, reason: str) -> OwnCase:
    """For a manager, since leaving a case out can turn a failed validation into a passed one."""
    require(actor, MANAGERS)
    if CaseRetirement.objects.filter(case=case).exists():
        raise Refusal.of("conflict", N_("This case is retired already."))
    CaseRetirement.objects.create(case=case, by=actor, reason=reason)
    audit.record(actor, N_("retired"), case, reason=reason)
    return case


def sound(document: Any) -> dict[str, Any]:
    """The document, if it is a budget that can be calculated. Monte Carlo is not run."""
    if not isinstance(document, dict) or document.get("type") != "budget":
        raise Refusal.of("invalid_value", N_("This is not a budget's document."))
    engine.evaluate(engine.prepare(document))
    return document


def _document(budget: BudgetVersion | None, given: Any, method: str) -> dict[str, Any]:
    if (budget is None) == (given is None):
        message = N_("Choose an approved budget or give a document, but not both.")
        raise Refusal.of("invalid_value", message, field="budget")
    document = budget.document if budget else given
    try:
        sound(document)
    except Refusal as refusal:
        raise refusal.under("document") from None
    if method == Method.MONTE_CARLO:
        return seeded(document)
    return {name: part for name, part in document.items() if name != "monte_carlo"}


def _output(document: dict[str, Any], name: str) -> str:
    names = [output["name"] for output in document["outputs"]]
    if not name and len(names) == 1:
        return names[0]
    if name not in names:
        message = N_("This must be one of: %(expected)s.")
        raise Refusal.of("invalid_value", message, field="output", expected=", ".join(names))
    return name


def _figure(name: str, numbers: dict[str, float | None]) -> dict[str, Any]:
    expected, tolerance = numbers.get(name), numbers.get(f"{name}_tolerance")
    if (expected is None) != (tolerance is None):
        message = N_("An expected figure and its tolerance go together.")
        lacking = name if expected is None else f"{name}_tolerance"
        raise Refusal.of("invalid_value", message, field=lacking)
    return {} if expected is None else {"expected": expected, "tolerance": tolerance}
