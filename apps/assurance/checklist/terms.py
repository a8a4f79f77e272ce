"""Points 1 to 4: what was settled before the work."""

from datetime import date

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.accounts.models import Authorisation
from apps.assurance.checklist.answers import Answer, Link
from apps.assurance.records import Dossier
from apps.decisions.models import Agreement, Basis, Source, SpecificationVersion
from apps.decisions.wording.rules import direction
from apps.reports.models import Report
from apps.versions.models import Version


def agreed(dossier: Dossier, agreement: Agreement) -> Answer:
    report, reply = dossier.report, agreement.answer
    days = {"began": report.work_began_on, "start": reply.in_force_from}
    answer = Answer([agreement.basis], [Link(agreement.code, agreement.get_absolute_url())])
    if _was_in_force(agreement, report):
        answer.facts.append(_("In force from %(start)s; the work began on %(began)s.") % days)
    else:
        answer.gaps.append(_("No agreement was in force when the work began on %(began)s.") % days)
    if agreement.is_standing:
        _add_coverage(answer, agreement, dossier.specification)
    if _is_prescribed(agreement):
        answer.applies = False
        answer.facts.append(_("A rule that is prescribed needs no agreement of the customer."))
    if file := reply.evidence:
        answer.evidence.append(Link(file.name, reverse("agreements:evidence", args=[agreement.pk])))
        if not file.is_intact:
            answer.gaps.append(_("The evidence file no longer matches its SHA-256."))
    if reply.link and not reply.link.email:
        note = _("The link was not mailed: %(name)s made it and passed it on.")
        answer.notes.append(note % {"name": reply.link.made_by})
    elif reply.link:
        answer.facts.append(_("A link was sent to %(email)s.") % {"email": reply.link.email})
    recorded_on = timezone.localdate(reply.recorded_at)
    if report.work_began_on and recorded_on > report.work_began_on:
        note = _("This was entered on %(day)s, after the work had begun.")
        answer.notes.append(note % {"day": recorded_on})
    ending = getattr(agreement, "ending", None)
    if ending and not answer.gaps:
        note = _("The agreement's ending on %(day)s does not affect this report.")
        answer.notes.append(note % {"day": ending.day})
    return answer


def limits(dossier: Dossier, agreement: Agreement) -> Answer:
    specification = dossier.specification
    printed = dossier.statement.specification
    answer = Answer(
        [
            *(f"{name}: {text}" for name, text in printed.limits[get_language() or "en"]),
            _("Source of the limits: %(source)s") % {"source": specification.source},
        ],
        [Link(str(specification), specification.get_absolute_url())],
    )
    _add_approval(answer, specification)
    if agreement.purpose:
        answer.facts.append(_("The customer's need: %(purpose)s") % {"purpose": agreement.purpose})
        answer.evidence.append(Link(agreement.code, agreement.get_absolute_url()))
    elif specification.source_kind == Source.CUSTOMER and not specification.source_reference:
        answer.gaps.append(
            _("The specification names no document, and the agreement no need of the customer.")
        )
    return answer


def rule(dossier: Dossier, agreement: Agreement) -> Answer:
    version, printed = agreement.rule, dossier.statement.rule
    answer = Answer(
        [printed.summary[get_language() or "en"]],
        [
            Link(str(version), version.get_absolute_url()),
            Link(_("The rule's documentation (PDF)"), version.url("pdf")),
        ],
    )
    _add_approval(answer, version)
    parameters = version.parameters
    # A prescribed rule needs no further thought about its risk (note to 7.8.6.1).
    if not (direction(parameters) or parameters.min_tur or _is_prescribed(agreement)):
        answer.gaps.append(
            _("The rule has neither a guard band nor a least TUR, so nothing controls the risk.")
        )
    return answer


def authorised(dossier: Dossier, agreement: Agreement) -> Answer:
    """`report.authorisation` is what was found at the moment of issue."""
    report, authorisation = dossier.report, dossier.report.authorisation
    values = {"name": dossier.issue.authorised_by.name, "day": report.issued_on}
    answer = Answer([_("Stated by %(name)s on %(day)s.") % values])
    if report.self_approved:
        answer.notes.append(_("The report was approved by one of its authors."))
    if authorisation is None or not _covered(authorisation, report):
        answer.gaps.append(_("No authorisation is on record for that day."))
        return answer
    url = reverse("assurance:authorisation", args=[authorisation.pk])
    answer.evidence.append(Link(f"{_('Authorisation')}: {authorisation.person}", url))
    grant = {"start": authorisation.valid_from, "name": authorisation.granted_by}
    answer.facts.append(_("Authorised from %(start)s by %(name)s.") % grant)
    if authorisation.basis.strip():
        answer.facts.append(f"{_('Basis')}: {authorisation.basis}")
    else:
        answer.gaps.append(_("The authorisation does not say what it rests on."))
    if authorisation.granted_by_id == authorisation.person_id:
        answer.notes.append(_("This person granted their own authorisation."))
    if revocation := getattr(authorisation, "revocation", None):
        note = _("Revoked on %(day)s, after this report was issued: %(reason)s")
        answer.notes.append(note % {"day": revocation.day, "reason": revocation.reason})
    return answer


def _add_coverage(
    answer: Answer, agreement: Agreement, specification: SpecificationVersion
) -> None:
    values = {"subject": agreement.subject, "specification": specification}
    fact = _("This is a standing agreement (%(subject)s). The report used “%(specification)s”.")
    answer.facts.append(fact % values)
    if not agreement.covers(specification):
        answer.gaps.append(_("The agreement does not cover that specification."))


def _was_in_force(agreement: Agreement, report: Report) -> bool:
    """As the records stood at issue, which is the last time that a report is updated."""
    began, start = report.work_began_on, agreement.answer.in_force_from
    if not (began and start and start <= began <= (agreement.valid_until or began)):
        return False
    ending = getattr(agreement, "ending", None)
    return not (ending and ending.day <= began and ending.ended_at < report.updated_at)


def _covered(authorisation: Authorisation, report: Report) -> bool:
    """A revocation on the day of issue came after it, or the report would not name this one."""
    day, revocation = report.issued_on, getattr(authorisation, "revocation", None)
    last = min(authorisation.valid_until or date.max, revocation.day if revocation else date.max)
    return day is not None and authorisation.valid_from <= day <= last


def _is_prescribed(agreement: Agreement) -> bool:
    return agreement.answer.basis in (Basis.REGULATION, Basis.STANDARD)


def _add_approval(answer: Answer, version: Version) -> None:
    day = timezone.localdate(version.approved_at)
    values = {"label": version.label, "name": version.approver, "day": day}
    answer.facts.append(_("%(label)s was approved by %(name)s on %(day)s.") % values)
    if version.self_approved:
        answer.notes.append(_("%(label)s was approved by one of its authors.") % values)
