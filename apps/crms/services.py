"""Changes to a draft certificate. Review and revision are in `apps.versions`."""

from typing import Any, TypeAlias

from django.core.files.uploadedfile import UploadedFile

from apps.accounts.models import User
from apps.core.downloads import PDF
from apps.core.models import StoredFile
from apps.core.transactions import exclusive
from apps.crms.models import CertificateVersion
from apps.crms.properties import checked
from apps.versions import drafts
from apps.versions import services as versions

Upload: TypeAlias = "UploadedFile[Any] | None"


@exclusive()
def create(actor: User, upload: Upload = None, **content: Any) -> CertificateVersion:
    return versions.create(actor, CertificateVersion(**_stored(upload, content)))


@exclusive()
def save(
    actor: User, draft: CertificateVersion, revision: int, upload: Upload = None, **content: Any
) -> CertificateVersion:
    """Without an `upload`, the draft keeps the file that it has."""
    return drafts.save(actor, draft, revision, **_stored(upload, content))


def _stored(upload: Upload, content: dict[str, Any]) -> dict[str, Any]:
    if "properties" in content:
        content["properties"] = checked(content["properties"])
    if upload:
        content["file"] = StoredFile.store(upload.name or "certificate.pdf", PDF, upload.read())
    return content
