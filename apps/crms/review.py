from typing import Any

from django.utils.translation import gettext

from apps.core.models import StoredFile
from apps.crms.models import CertificateVersion
from apps.crms.wording import summary
from apps.versions.reviews import Review, reviews
from labunc.notices import N_, Refusal


@reviews(CertificateVersion)
class CertificateReview(Review[CertificateVersion]):
    def prepare_for_review(self, record: CertificateVersion) -> None:
        if not record.properties:
            message = N_("Add at least one property from the certificate.")
            raise Refusal.of("missing", message, field="properties")

    def outline(self, record: CertificateVersion) -> dict[str, str]:
        fields: list[Any] = [record._meta.get_field(name) for name in record.particulars]
        rows = {str(field.verbose_name): str(getattr(record, field.name) or "") for field in fields}
        if record.file_id:
            stored = StoredFile.objects.defer("content").get(pk=record.file_id)
            rows[gettext("Certificate's PDF")] = f"{stored.name} ({stored.sha256[:12]})"
        return rows | {f"“{item.name}”": summary(item) for item in record.items}
