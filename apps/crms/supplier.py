"""A certified value as a budget's input. Its origin is `crm:<version id>:<property>`."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.audit.services import values_of
from apps.crms.models import CertificateVersion
from apps.crms.wording import summary
from apps.suppliers.interface import Basis, Evidence, Need, Occasion, Supply
from apps.suppliers.registry import register
from apps.suppliers.versioned import VersionSupplier, source_key
from labunc.findings import Finding, hold
from labunc.metrology.budget import Source
from labunc.metrology.model.lexer import is_name
from labunc.notices import N_, Notice

EXPIRED = "expired_certificate"


@register
class CrmSupplier(VersionSupplier[CertificateVersion]):
    key, noun, model = "crm", "certificate", CertificateVersion
    heading, clause = N_("Certified reference materials"), "6.5.2 b"
    unknown = N_("There is no such approved CRM certificate.")

    def parts(self, version: CertificateVersion) -> dict[str, str]:
        return {
            item.name: f"{version.label} {version.product_code}: {item.name} ({summary(item)})"
            for item in version.items
            if not item.indicative
        }

    def supply_part(self, basis: Basis[CertificateVersion], part: str, need: Need) -> Supply:
        """A budget of one input. It has one key wherever it is reached, so it stays correlated."""
        certificate = basis.record
        item = certificate.certified(part)
        symbol = "c_" + re.sub(r"\W+", "_", part)[:40].strip("_")
        symbol = symbol if is_name(symbol) else "c"
        component = item.component.model_dump(exclude_defaults=True)
        component["source"] = ", ".join(filter(None, [certificate.product_code, certificate.lot]))
        quantity = {"name": symbol, "title": part, "value": item.value, "unit": item.unit}
        document = {
            "type": "budget",
            "model": [f"certified = {symbol}"],
            "outputs": [{"name": "certified", "unit": item.unit}],
            "inputs": [quantity | {"components": [component]}],
        }
        place = [other["name"] for other in certificate.properties].index(part) + 1
        return Supply(Source(f"{source_key(certificate)}p{place}", document, "certified"), basis)

    def findings(self, basis: Basis[CertificateVersion], occasion: Occasion) -> Iterator[Finding]:
        certificate = basis.record
        if certificate.had_expired_on(occasion.last_day):
            message = N_(
                "The certificate %(name)s was valid until %(day)s, and had expired on a day of "
                "the work."
            )
            name, day = (
                f"{certificate.label} ({certificate.product_code})",
                certificate.last_valid_day,
            )
            notice = Notice.of(EXPIRED, message, field="expiry_reason", name=name, day=str(day))
            yield hold(notice, certificate.get_absolute_url())
        yield from super().findings(basis, occasion)

    def citation(self, basis: Basis[CertificateVersion]) -> str:
        certificate = basis.record
        until = certificate.last_valid_day
        parts = [
            _("Certified reference material %(code)s") % {"code": certificate.product_code},
            certificate.name,
            certificate.producer,
            certificate.lot and _("lot %(lot)s") % {"lot": certificate.lot},
            until and _("valid until %(day)s") % {"day": until},
        ]
        return ", ".join(part for part in parts if part)

    def evidence(self, basis: Basis[CertificateVersion]) -> Evidence:
        certificate, gaps = basis.record, []
        if not (certificate.file and certificate.file.is_intact):
            gap = _("The producer's certificate for %(label)s is not held here, or is damaged.")
            gaps.append(gap % {"label": certificate.label})
        content = values_of(certificate, certificate.content_fields)
        files = [certificate.file] if certificate.file else []
        return Evidence("reference-materials", content, files, gaps)


origin_of = CrmSupplier.origin_of
