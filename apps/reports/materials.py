"""The reference materials that a report rests on through its budgets."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from django.utils import translation
from django.utils.translation import gettext as _

from apps.budgets.models import BudgetVersion
from apps.budgets.supplier import origin_of
from apps.crms.models import CertificateVersion
from apps.suppliers.interface import Occasion
from apps.suppliers.registry import bases_of
from apps.versions.models import State
from labunc.notices import N_, Notice, Refusal

if TYPE_CHECKING:
    from apps.reports.models import Report

EXPIRED = "expired_certificate"


def bases(report: "Report") -> list[Any]:
    ids = {table["budget"] for table in report.tables if table.get("budget")}
    budgets = BudgetVersion.objects.filter(pk__in=ids, state=State.APPROVED)
    return bases_of((origin_of(b, b.outputs[0]) for b in budgets), Occasion.today())


def certificates_of(report: "Report") -> list[CertificateVersion]:
    return [basis.record for basis in bases(report) if basis.supplier.key == "crm"]


def printed(report: "Report") -> list[dict[str, Any]]:
    """For the snapshot. A bilingual report names each material once, in English."""
    with translation.override("ko" if report.language == "ko" else "en"):
        return [
            {"id": found.pk, "label": found.label, "text": _line(found)}
            for found in certificates_of(report)
        ]


def remarks(report: "Report") -> Iterator[Notice]:
    day = report.work_ended_on or report.work_began_on
    for certificate in certificates_of(report):
        name = f"{certificate.label} ({certificate.product_code})"
        if day and certificate.had_expired_on(day):
            message = N_(
                "The certificate %(name)s was valid until %(day)s, and had expired on a day of "
                "the work. The report can be issued only if a technical manager records a reason."
            )
            until = str(certificate.last_valid_day)
            yield Notice.of(EXPIRED, message, field="expiry_reason", name=name, day=until)
        if not certificate.is_current:
            message = N_("The certificate %(name)s has been superseded or retired.")
            yield Notice.of("superseded_certificate", message, field="tables", name=name)


def expiries(report: "Report") -> list[Notice]:
    return [remark for remark in remarks(report) if remark.code == EXPIRED]


def reason_to_keep(report: "Report", reason: str) -> str:
    """Refuses an expired certificate without a reason. Where none has expired, none is kept."""
    expired = expiries(report)
    if expired and not reason.strip():
        raise Refusal(expired)
    return reason.strip() if expired else ""


def _line(certificate: CertificateVersion) -> str:
    until = certificate.last_valid_day
    parts = [
        _("Certified reference material %(code)s") % {"code": certificate.product_code},
        certificate.name,
        certificate.producer,
        certificate.lot and _("lot %(lot)s") % {"lot": certificate.lot},
        until and _("valid until %(day)s") % {"day": until},
    ]
    return ", ".join(part for part in parts if part)
