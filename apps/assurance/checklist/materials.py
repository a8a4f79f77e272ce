"""Beside the eight points: the CRMs that a report rests on (ISO/IEC 17025 6.5.2 b)."""

from django.utils.translation import gettext as _

from apps.assurance.checklist.findings import Finding, Link
from apps.assurance.records import Dossier, is_intact


def certified(dossier: Dossier) -> Finding:
    report = dossier.report
    found = Finding([f"{each['label']}: {each['text']}" for each in dossier.printed_materials])
    for certificate in dossier.certificates:
        found.evidence.append(Link(str(certificate), certificate.get_absolute_url()))
        if not (certificate.file and is_intact(certificate.file)):
            gap = _("The producer's certificate for %(label)s is not held here, or is damaged.")
            found.gaps.append(gap % {"label": certificate.label})
    if report.expiry_reason:
        note = _("A certificate had expired on a day of the work. %(name)s accepted it: %(reason)s")
        found.notes.append(note % {"name": report.approver, "reason": report.expiry_reason})
    return found
