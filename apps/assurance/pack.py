"""A report's checklist and all its evidence, as one zip."""

import hashlib
import io
import json
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.assurance import checklist
from apps.assurance.records import Dossier, authorisation_facts
from apps.assurance.serializers import ChecklistSerializer
from apps.audit.display import action_text
from apps.audit.models import Event
from apps.audit.services import values_of
from apps.budgets import exports
from apps.budgets.models import BudgetVersion
from apps.core.downloads import download, file_name
from apps.core.models import StoredFile
from apps.core.pdf import render_export
from apps.decisions.models import Agreement, SpecificationVersion
from apps.decisions.pdf import agreement_pdf, rule_pdf
from apps.laboratory.models import Laboratory
from apps.reports.models import Report
from apps.suppliers.registry import evidence_of
from apps.versions.models import Version
from apps.versions.reviews import outline
from labunc import __version__
from labunc.notices import Refusal
from labunc.tables import Sheet, write_workbook

FORMAT = 1
MOST_BUDGET_PDFS = 3  # each takes about a second; every budget comes as a workbook and as data

PackedFile = tuple[str, bytes | Callable[[], bytes]]


def export(user: User, report: Report) -> HttpResponse:
    """A file that cannot be made, say for want of a font, is named in the manifest instead.

    The records are frozen, so nobody could mend what a refusal of the whole pack complained of.
    """
    files, omitted = {}, []
    for path, content in _entries(Dossier(report)):
        try:
            files[path] = content() if callable(content) else content
        except Refusal as refusal:
            omitted.append({"path": path, "reason": " ".join(n.text(_) for n in refusal.notices)})
    files["manifest.json"] = _json(
        {
            "format": FORMAT,
            "report": report.number,
            "standing": report.standing,
            "made_at": timezone.now(),
            "made_by": user.name,
            "software_version": __version__,
            "files": [
                {"path": path, "bytes": len(content), "sha256": _sha256(content)}
                for path, content in files.items()
            ],
            "omitted": omitted,
        }
    )
    sums = "".join(f"{_sha256(content)}  {path}\n" for path, content in files.items())
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in (*files.items(), ("SHA256SUMS", sums.encode())):
            archive.writestr(path, content)
    return download(buffer.getvalue(), f"{report.number}-evidence.zip", "application/zip")


def _entries(dossier: Dossier) -> Iterator[PackedFile]:
    report, answered = dossier.report, checklist.answer(dossier)
    yield "checklist.pdf", partial(_pdf, "checklist", checklist=answered, record=report)
    yield "checklist.json", _json(ChecklistSerializer(answered).data)
    yield from _stored("report", report.pdf, report.dcc)
    record = {"content": report.content, "entered": report.tables, "findings": report.kept_findings}
    yield "report/record.json", _json(record)
    if report.agreement:
        yield from _terms(report.agreement, dossier.specification)
    if report.authorisation:
        facts = authorisation_facts(report.authorisation)
        title = _("Authorisation to state conformity")
        yield "authorisation/authorisation.pdf", partial(_pdf, "record", title=title, facts=facts)
    for index, budget in enumerate(dossier.budgets):
        stem = f"budgets/{file_name(budget.label)}"
        for extension in ("pdf", "xlsx") if index < MOST_BUDGET_PDFS else ("xlsx",):
            yield f"{stem}.{extension}", partial(_budget, budget, extension)
        yield f"{stem}.json", _json(values_of(budget, ("name", "method", "document", "result")))
    for basis, evidence in evidence_of(dossier.bases):
        folder = f"{evidence.folder}/{file_name(basis.record.label)}"
        yield f"{folder}/record.json", _json(evidence.content)
        yield from _stored(f"{folder}/certificate", *evidence.files)
    fields = [field.name for field in Event._meta.fields]
    # Spelt as in the hash, to the microsecond, so that the hash can be recomputed.
    events = [values_of(event, fields) | {"at": event.at.isoformat()} for event in dossier.events]
    yield "audit/events.json", _json(events)
    yield "audit/events.xlsx", _trail(dossier.events)


def _terms(agreement: Agreement, specification: SpecificationVersion) -> Iterator[PackedFile]:
    answer, rule = agreement.answer, agreement.rule
    yield f"agreement/{agreement.code}.pdf", partial(agreement_pdf, agreement, answer.language)
    yield "agreement/text-shown.txt", answer.text.encode()
    yield from _stored("agreement/evidence", answer.evidence)
    stem = f"rule/{file_name(rule.label)}"
    yield f"{stem}.pdf", partial(rule_pdf, rule)
    yield f"{stem}.json", _json(values_of(rule, rule.content_fields))
    stem = f"specification/{file_name(specification.label)}"
    title = f"{_('Specification')} {specification.label}"
    facts = outline(specification) | _signatures(specification)
    yield f"{stem}.pdf", partial(_pdf, "record", title=title, facts=facts)
    yield f"{stem}.json", _json(values_of(specification, specification.content_fields))


def _signatures(version: Version) -> dict[str, str]:
    approval = f"{version.approver}, {timezone.localdate(version.approved_at)}"
    return {_("Author"): version.author.name, _("Approved by"): approval}


def _stored(folder: str, *files: StoredFile | None) -> Iterator[PackedFile]:
    return ((f"{folder}/{file_name(file.name)}", bytes(file.content)) for file in files if file)


def _budget(budget: BudgetVersion, extension: str) -> bytes:
    return exports.export(budget, extension).content


def _trail(events: list[Event]) -> bytes:
    rows: list[list[object]] = [["#", _("When"), _("Who"), _("Record"), _("Action"), _("Reason")]]
    rows += [
        [e.pk, timezone.localtime(e.at), e.actor_name, e.subject_name, action_text(e), e.reason]
        for e in events
    ]
    return write_workbook([Sheet(_("Audit trail"), rows)])


def _pdf(name: str, **context: Any) -> bytes:
    return render_export(f"assurance/pdf/{name}.html", {"laboratory": Laboratory.get(), **context})


def _json(value: Any) -> bytes:
    return json.dumps(value, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1).encode()


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
