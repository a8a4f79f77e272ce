"""The records that a report rests on, each made when a test first needs it."""

from functools import cached_property

from django.utils import timezone

from apps.budgets.monte_carlo import services as simulations
from apps.budgets.services import create_from_document
from apps.decisions import services as decisions
from apps.decisions.models import RuleVersion, SpecificationVersion
from apps.jobs.services import run_queued
from apps.reports import services
from apps.reports.evaluation import evaluate
from apps.versions import drafts
from apps.versions import services as versions
from tests.support import approved

# J.-C. Woo, Uncertainty in Measurements and Analysis (I), 2.4.3: 4.424 ± 0.068 µmol/mol.
READINGS = {"Rx": [1175, 1155, 1160, 1174, 1142, 1144], "R1": [2543, 2570, 2582, 2559]}
METHANE = {
    "type": "budget",
    "model": ["Cx = Rx / R1 * C1"],
    "outputs": [{"name": "Cx", "unit": "µmol/mol"}],
    "inputs": [
        *(
            {
                "name": name,
                "per_sample": True,
                "components": [{"kind": "readings", "values": [9, 10]}],
            }
            for name in READINGS
        ),
        {
            "name": "C1",
            "value": 9.79,
            "unit": "µmol/mol",
            "components": [{"kind": "rectangular", "half_width": 0.07}],
        },
    ],
}
NON_BINARY = {"guard_band": {"method": "multiple_of_U", "r": 1}, "statement": "non_binary"}
LIMIT = {"name": "Methane", "unit": "µmol/mol", "upper": 4.45}


def stated(*values, U="0.1", **table):
    """A table of results with a stated U, judged against the limit on methane."""
    rows = [
        {"label": f"P{number}", "value": value, "unit": "µmol/mol"}
        | ({"U": U, "k": 2} if isinstance(value, float) else {})
        for number, value in enumerate(values, 1)
    ]
    return {"uncertainty_source": "Validation", "characteristic": "Methane", "rows": rows, **table}


class Job:
    def __init__(self, cast):
        self.cast = cast

    @cached_property
    def budget(self):
        return self.approve_budget(METHANE)

    @cached_property
    def agreement(self):
        return self.agree(LIMIT)

    def approve_budget(self, document, **changes):
        draft = create_from_document(self.cast.analyst, "Methane by GC", document)
        return self.approve_draft(draft, **changes)

    def approve_draft(self, draft, **changes):
        analyst = self.cast.analyst
        drafts.submit(analyst, drafts.save(analyst, draft, draft.revision, **changes))
        if draft.is_simulated:
            simulations.start(analyst, draft)
            run_queued()
        return versions.approve(self.cast.manager, draft, draft.revision)

    def propose(self, *characteristics, rule=NON_BINARY):
        limits = SpecificationVersion(name="Gas limits", characteristics=list(characteristics))
        return decisions.propose(
            self.cast.analyst,
            customer=self.cast.acme,
            specification=approved(self.cast, limits),
            rule=approved(self.cast, RuleVersion(name="Guarded", document=rule)),
        )

    def agree(self, *characteristics, **options):
        proposal = self.propose(*characteristics, **options)
        digest = proposal.digest("en")
        return decisions.answer(
            self.cast.customer, proposal, accept=True, language="en", digest=digest
        )

    def computed(self, *rows, **table):
        rows = list(rows) or [{"label": "Methane", "inputs": READINGS}]
        return {"budget": self.budget.pk, "characteristic": "Methane", "rows": rows, **table}

    def draft(self, *tables, **changes):
        content = {
            **dict.fromkeys(
                ("received_on", "work_began_on", "work_ended_on"), timezone.localdate()
            ),
            "customer": self.cast.acme,
            "item": "Gas cylinder",
            "item_identity": "No. 17",
            "item_condition": "Sealed",
            "method": "GC-FID",
            "conditions": "22 °C",
            "traceability": "Reference gas 10",
            "tables": list(tables) or [stated(4.0)],
        }
        if "agreement" not in changes:
            content["agreement"] = self.agreement
        return services.create(self.cast.analyst, **content | changes)

    def evaluate(self, *tables, **changes):
        return evaluate(self.draft(*tables, **changes))

    def approve(self, report, **reasons):
        drafts.submit(self.cast.analyst, report)
        return services.issue(self.cast.manager, report, report.revision, **reasons)

    def issue(self, report):
        self.approve(report)
        run_queued()
        report.refresh_from_db()
        return report
