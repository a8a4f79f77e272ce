"""Beside the eight points: what a report rests on, and the holds that its approver accepted."""

from typing import Any

from django.utils.translation import gettext as _

from apps.assurance.checklist.answers import Answer, Link
from apps.assurance.records import Dossier
from apps.reports.findings import kept_by
from apps.suppliers.interface import Supplier
from apps.suppliers.registry import evidence_of


def of_supplier(dossier: Dossier, supplier: Supplier[Any]) -> Answer:
    cited = [each for each in dossier.snapshot.citations if each.supplier == supplier.key]
    answer = Answer([f"{each.label}: {each.text}" for each in cited])
    for basis, evidence in evidence_of(b for b in dossier.bases if b.supplier is supplier):
        answer.evidence.append(Link(str(basis.record), basis.record.get_absolute_url()))
        answer.gaps += evidence.gaps
    return answer


def accepted_holds(dossier: Dossier) -> list[str]:
    note = _("%(finding)s %(name)s accepted it: %(reason)s")
    name = dossier.issue.authorised_by.name
    holds = {kept.finding.id: kept for kept in kept_by(dossier.report) if kept.reason}
    return [
        note % {"finding": kept.finding.notice.text(_), "name": name, "reason": kept.reason}
        for kept in holds.values()
    ]
