"""A run is recorded, signed off, and printed."""

import platform
from typing import Any

from django.conf import settings
from django.db import connection

from apps.accounts.models import User
from apps.assurance.models import OwnCase, SignOff, Standing, Validation, ValidationPdf
from apps.audit import services as audit
from apps.core.access import MANAGERS, STAFF, require
from apps.core.downloads import PDF
from apps.core.models import StoredFile
from apps.core.transactions import exclusive
from apps.jobs import services as jobs
from apps.jobs.models import Job, JobQuerySet
from labunc.notices import N_, Refusal
from labunc.validation import cases, installation
from labunc.validation.comparison import Outcome

RUN, PRINT = "validate", "print_validation"
COMMAND = "labunc validate"

_CANNOT_SIGN = {
    Standing.FAILED: N_("A failed run cannot be signed off."),
    Standing.REVOKED: N_("A later run has failed. Find the cause, then run the validation again."),
    Standing.OTHER_VERSION: N_("This run was on another version. Run the validation again."),
    Standing.VALID: N_("This run is signed off already."),
}


def all_cases() -> list[cases.Case]:
    return cases.shipped() + [case.as_case() for case in OwnCase.objects.in_use()]


def run_jobs() -> JobQuerySet:
    return Job.objects.filter(kind=RUN)


def print_jobs(validation: Validation) -> JobQuerySet:
    return Job.objects.filter(kind=PRINT, payload__in=_print_payloads(validation))


@exclusive()
def start(actor: User) -> Job:
    """While one run is under way, that is the answer."""
    require(actor, STAFF)
    return run_jobs().under_way() or jobs.enqueue(actor, RUN, {})


@exclusive()
def record(actor: User | None, outcomes: list[Outcome]) -> Validation:
    """Called by the process that computed `outcomes`, whose versions these are."""
    release = ".".join(map(str, connection.get_database_version()))
    validation = Validation.objects.create(
        run_by=actor.name if actor else COMMAND,
        versions=installation.versions(),
        database=f"{connection.display_name} {release}",
        platform=platform.platform()[:200],
        outcomes=outcomes,
        case_count=len(outcomes),
        figure_count=sum(len(outcome["figures"]) for outcome in outcomes),
        failed_count=sum(not outcome["passed"] for outcome in outcomes),
    )
    action = N_("validation failed") if validation.failed_count else N_("validation passed")
    facts = audit.values_of(validation, ["versions", "case_count", "failed_count"])
    audit.record(actor, action, validation, after=facts)
    return validation


@exclusive()
def sign_off(actor: User, validation: Validation) -> Validation:
    require(actor, MANAGERS)
    validation = Validation.objects.with_standing().get(pk=validation.pk)
    if validation.standing != Standing.UNSIGNED:
        raise Refusal.of("conflict", _CANNOT_SIGN[validation.standing])
    SignOff.objects.create(
        validation=validation, manager=actor, name=actor.name, position=actor.position
    )
    audit.record(actor, N_("signed off"), validation)
    request_pdfs(actor, validation)
    return Validation.objects.with_standing().get(pk=validation.pk)


@exclusive()
def request_pdfs(actor: User, validation: Validation) -> None:
    """One for each language that has none yet; asked for again after a job has failed."""
    require(actor, STAFF)
    if not validation.is_signed:
        raise Refusal.of("conflict", N_("The PDF is made when the run is signed off."))
    if not print_jobs(validation).under_way():
        stored = set(validation.pdfs.values_list("language", flat=True))
        missing = [p for p in _print_payloads(validation) if p["language"] not in stored]
        jobs.enqueue_batch(actor, PRINT, missing)


@exclusive()
def store_pdf(validation: Validation, language: str, content: bytes) -> None:
    pdf = ValidationPdf(validation=validation, language=language)
    pdf.file = StoredFile.store(str(pdf), PDF, content)
    pdf.save()
    facts = audit.values_of(pdf.file, ["name", "sha256"])
    audit.record(None, N_("PDF stored"), validation, after=facts)


def _print_payloads(validation: Validation) -> list[dict[str, Any]]:
    return [{"validation": validation.pk, "language": code} for code, _ in settings.LANGUAGES]
