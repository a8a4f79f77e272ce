"""A voltmeter's procedure and its parts. Its budget has u = √(s²/n + step²/12 + (0.0003 V)²)."""

from django.utils import timezone

from apps.budgets.services import create_from_document
from apps.budgets.starters.parts import budget, part, quantity, readings
from apps.decisions.models import SpecificationVersion
from apps.procedures import services
from apps.procedures.filling import Observations, report_content
from apps.reports import services as reports
from apps.versions import services as versions

WORDING = {
    "item": "Voltmeter",
    "item_condition": "Good",
    "method": "Direct comparison",
    "conditions": "23 °C",
    "traceability": "Through the calibrator",
}
LIMIT = {"name": "Error", "unit": "V", "applies_to": "error", "mpe": {"offset": 0.01}}


def meter(unit="V"):
    scatter = readings([10.001, 10.002, 10.004])
    return budget(
        ["E = reading - (setpoint + source)"],
        {"name": "E", "unit": unit},
        quantity(
            "reading",
            "Reading",
            None,
            unit,
            scatter,
            part("resolution", step="step"),
            per_sample=True,
        ),
        quantity("setpoint", "Setpoint", 10, unit, per_sample=True),
        quantity("step", "Resolution", 0.001, unit, per_sample=True),
        quantity("source", "Calibrator", 0, unit, part("normal", u=0.0003)),
    )


def draft_budget(cast, document=None, name="Meter", **origins):
    return create_from_document(cast.analyst, name, document or meter(), origins)


def draft_specification(cast, *characteristics):
    limits = SpecificationVersion(name="Limits", characteristics=list(characteristics or [LIMIT]))
    return versions.create(cast.analyst, limits)


def section(budget, **table):
    rows = [{"label": f"{v} V", "nominal": v, "inputs": {"step": "0.001"}} for v in ("1", "10")]
    return {
        "table": {"budget": budget.pk, "output": "E", "rows": rows, **table},
        "measured": [{"name": "reading", "count": 3}],
        "nominal_input": "setpoint",
    }


def draft(cast, *sections, plan=(), **content):
    """Without sections it has a draft budget and a draft specification of its own."""
    if not sections:
        sections = [section(draft_budget(cast), characteristic="Error")]
        content.setdefault("specification", draft_specification(cast))
    content = {"name": "Voltmeter", "wording": WORDING} | content
    return services.create(cast.analyst, plan={"sections": list(sections), **dict(plan)}, **content)


def empty(cast, **content):
    return services.create(cast.analyst, **{"name": "Meter", "wording": WORDING} | content)


def approve(cast, procedure):
    services.submit(cast.analyst, procedure)
    versions.approve(cast.manager, procedure, procedure.revision)
    procedure.refresh_from_db()
    return procedure


def report(actor, procedure, customer, observed, **content):
    observed = observed if isinstance(observed, Observations) else Observations(observed)
    days = dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), timezone.localdate())
    content = report_content(procedure, observed) | days | {"item_identity": "No. 1"} | content
    return reports.create(actor, customer=customer, **content)
