"""Draft an item's certificates and its maker's specification."""

from typing import Any, TypeAlias, TypeVar

from django.core.files.uploadedfile import UploadedFile

from apps.accounts.models import User
from apps.core.access import DRAFTERS, require
from apps.core.downloads import PDF
from apps.core.models import StoredFile
from apps.core.transactions import exclusive
from apps.equipment.models import Certificate, Item, ItemRecord, MakersSpecification
from apps.equipment.reading import dcc, dcc_xml, issued
from apps.reports.models import Report
from apps.versions import drafts
from apps.versions import services as versions
from labunc.metrology.standards import Meaning
from labunc.notices import N_, Notice, Refusal

Upload: TypeAlias = "UploadedFile[Any] | None"
R = TypeVar("R", bound=ItemRecord)


@exclusive()
def create_certificate(
    actor: User, item: Item, upload: Upload = None, **content: Any
) -> Certificate:
    draft = versions.create(actor, Certificate(item=item, **content | _attached(upload)))
    return _consistent(draft)


@exclusive()
def create_specification(
    actor: User, item: Item, upload: Upload = None, **content: Any
) -> MakersSpecification:
    require(actor, DRAFTERS)
    if item.makersspecifications.not_retired().exists():
        raise Refusal.of("conflict", N_("This item has a specification already. Revise that."))
    return versions.create(actor, MakersSpecification(item=item, **content | _attached(upload)))


@exclusive()
def save(actor: User, draft: R, revision: int, upload: Upload = None, **content: Any) -> R:
    """Without an `upload`, the draft keeps the file that it has."""
    return _consistent(drafts.save(actor, draft, revision, **content | _attached(upload)))


def draft_from_dcc(
    actor: User, item: Item, upload: "UploadedFile[Any]", meaning: Meaning | None, is_set: bool
) -> tuple[Certificate, list[Notice]]:
    """The draft, and what the reader left out.

    The draft may contradict itself, as with a point in two ranges, until someone mends it.
    """
    require(actor, DRAFTERS)
    xml = upload.read(dcc_xml.MOST_BYTES + 1)
    transcript = dcc.read(xml, item.serial, meaning or None, is_set)
    with exclusive():
        stored = StoredFile.store(upload.name or "dcc.xml", "application/xml", xml)
        draft = Certificate(item=item, dcc=stored, **transcript.content())
        return versions.create(actor, draft), transcript.notes


@exclusive()
def adopt(
    actor: User, report: Report, meaning: Meaning, is_set: bool
) -> tuple[Certificate, list[Notice]]:
    """Take the laboratory's own calibration certificate as that of the item which it names.

    Its figures were reviewed at its issue, so it goes straight to a manager, who confirms what
    they mean. It stays a draft if it contradicts itself.
    """
    require(actor, DRAFTERS)
    item = report.equipment
    if not (item and issued.valid_calibrations(item).filter(pk=report.pk).exists()):
        message = N_("This is not a valid calibration certificate of a registered item.")
        raise Refusal.of("conflict", message)
    if taken := item.certificates.not_retired().filter(report=report).last():
        raise Refusal.of(
            "conflict", N_("It has been taken already, as %(label)s."), label=taken.label
        )
    transcript = issued.transcript(report, meaning, is_set)
    files = {"file": report.pdf, "dcc": report.dcc}
    draft = Certificate(item=item, report=report, **files, **transcript.content())
    versions.create(actor, draft)
    try:
        return drafts.submit(actor, draft), transcript.notes
    except Refusal as refusal:
        return draft, [*refusal.notices, *transcript.notes]


def _attached(upload: Upload) -> dict[str, StoredFile]:
    if upload is None:
        return {}
    return {"file": StoredFile.store(upload.name or "document.pdf", PDF, upload.read())}


def _consistent(draft: R) -> R:
    if isinstance(draft, Certificate):
        _ = draft.calibration
    return draft
