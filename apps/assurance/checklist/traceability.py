"""Beside the eight points: what a report rests on, and the holds that its approver accepted."""

from typing import Any

from django.utils.translation import gettext as _

from apps.assurance.checklist.answers import Answer, Link
from apps.assurance.records import Dossier
from apps.recalls.carrying import carried_by
from apps.recalls.figures import Found
from apps.rechecks.kinds import REPORTS
from apps.rechecks.listing import EFFECTS
from apps.rechecks.models import Case, Purpose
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


def of_recalls(dossier: Dossier) -> Answer:
    """The figures that replace a certificate's in this report, and the recalls that list it."""
    answer, rechecks = Answer(), []
    fact = _(
        "%(code)s: %(place)s was certified as %(certified)s, and the results are computed with "
        "%(found)s."
    )
    for recall in carried_by(dossier.report):
        rechecks.append(recall.recheck)
        for figure in map(Found.model_validate, recall.figures):
            line = figure.certified
            figures = {"place": line.place, "certified": line.text, "found": figure.text}
            answer.facts.append(fact % (figures | {"code": recall.recheck.code}))
    note = _("%(code)s lists this report: %(effect)s. Decision: %(decision)s.")
    cases = Case.objects.filter(kind=REPORTS.key, record_id=dossier.report.pk)
    cases = cases.filter(recheck__purpose=Purpose.RECALL, recheck__void_reason="")
    for case in cases.select_related("recheck", "decision"):
        rechecks.append(case.recheck)
        decision = case.decision.get_choice_display() if case.decision else _("Undecided")
        outcome = {"effect": _(EFFECTS[case.effect][0]), "decision": decision}
        answer.notes.append(note % (outcome | {"code": case.recheck.code}))
    answer.evidence = [Link(each.code, each.get_absolute_url()) for each in dict.fromkeys(rechecks)]
    return answer


def accepted_holds(dossier: Dossier) -> list[str]:
    note = _("%(finding)s %(name)s accepted it: %(reason)s")
    name = dossier.issue.authorised_by.name
    holds = {kept.finding.id: kept for kept in kept_by(dossier.report) if kept.reason}
    return [
        note % {"finding": kept.finding.notice.text(_), "name": name, "reason": kept.reason}
        for kept in holds.values()
    ]
