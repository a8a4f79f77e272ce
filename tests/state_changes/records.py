"""Each kind of reviewable record. A line in `KINDS` has all of its steps tested."""

from collections.abc import Callable
from dataclasses import dataclass

from apps.budgets.models import BudgetVersion
from apps.budgets.services import create_from_document
from apps.crms.models import CertificateVersion
from apps.decisions.models import RuleVersion, SpecificationVersion
from apps.equipment.models import Certificate, MakersSpecification
from apps.equipment.services import records as equipment
from apps.inventories import services as inventories
from apps.inventories.models import InventoryVersion
from apps.procedures.models import ProcedureVersion
from apps.proficiency import services as rounds
from apps.proficiency.models import Round
from apps.reports import services as reports
from apps.reports.models import Report
from apps.studies.models import StudyVersion
from apps.trueness.models import Check
from apps.trueness.services import checks
from apps.versions import drafts
from apps.versions import services as versions
from tests.crms.materials import PCB_52, approve, certificate, day, draft_certificate
from tests.equipment import standards
from tests.procedures import records as procedures
from tests.proficiency.rounds import draft_round
from tests.reports.job import LIMIT, METHANE, NON_BINARY, Job
from tests.studies import records as studies
from tests.trueness.records import draft_check

PEOPLE = ("analyst", "manager", "admin", "assessor", "customer", "other_customer")


@dataclass(frozen=True)
class Kind:
    """`draft(cast)` is a complete draft. `resource` names its API routes, `text` a free field."""

    model: type
    resource: str
    draft: Callable
    text: str = "name"
    approve: Callable = versions.approve

    def in_state(self, cast, state):
        """A report that is "approved" is being issued."""
        record = self.draft(cast)
        if state != "draft":
            drafts.submit(cast.analyst, record)
        if state == "approved":
            self.approve(cast.manager, record, record.revision)
        return record


def budget(cast):
    return create_from_document(cast.analyst, "Methane", METHANE)


def specification(cast):
    limits = SpecificationVersion(name="Gas limits", characteristics=[LIMIT])
    return versions.create(cast.analyst, limits)


def rule(cast):
    return versions.create(cast.analyst, RuleVersion(name="Guarded", document=NON_BINARY))


def inventory(cast):
    row = {"facility": "A", "source": "s", "parameter": "fuel", "value": 100, "unit": "t CO2"}
    period = {"period_start": day(-365), "period_end": day(-1)}
    names = {"name": "Works", "site": "Works", "customer": cast.acme, "gwp_set": "AR5"}
    return inventories.create(cast.analyst, rows=[row | {"uncertainty": 10}], **names, **period)


def equipment_certificate(cast):
    return standards.draft_certificate(cast, standards.item(cast))


def makers_specification(cast):
    item = standards.item(cast)
    return equipment.create_specification(cast.analyst, item, name="Sheet", bands=standards.BANDS)


def procedure(cast):
    meter = approve(cast, procedures.draft_budget(cast))
    return procedures.draft(cast, procedures.section(meter))


REPORT = Kind(Report, "report", lambda cast: Job(cast).draft(), "item", reports.issue)
KINDS = [
    Kind(BudgetVersion, "budget", budget),
    Kind(CertificateVersion, "crm", lambda cast: draft_certificate(cast, PCB_52)),
    Kind(Certificate, "equipment-certificate", equipment_certificate),
    Kind(MakersSpecification, "equipment-specification", makers_specification),
    Kind(StudyVersion, "study", lambda cast: studies.draft(cast, "precision")),
    Kind(SpecificationVersion, "specification", specification),
    Kind(RuleVersion, "rule", rule),
    Kind(InventoryVersion, "inventory", inventory),
    Kind(ProcedureVersion, "procedure", procedure),
    Kind(Check, "check", lambda c: draft_check(c, certificate(c)), "method", checks.approve),
    Kind(Round, "round", draft_round, approve=rounds.approve),
    REPORT,
]
