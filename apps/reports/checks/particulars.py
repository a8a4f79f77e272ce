"""What ISO/IEC 17025 7.8 asks of a report, apart from the results themselves."""

from collections.abc import Iterator

from django.utils import timezone

from apps.decisions.conformity import ask_for_agreement, require_in_force
from apps.reports.models import Report
from apps.reports.results.work import Work
from apps.suppliers.standards import StandardSupplier
from labunc.findings import Finding, stop
from labunc.notices import N_, Notice, Refusal

_REQUIRED = {
    "item": N_("Describe the item."),
    "item_identity": N_("Give the item's identification."),
    "item_condition": N_("Give the condition of the item."),
    "method": N_("Name the method."),
    "conditions": N_("Give the conditions under which the work was done."),
    "work_began_on": N_("Give the day on which the work began."),
    "work_ended_on": N_("Give the day on which the work ended."),
}
_REQUIRED_OF_CALIBRATION = {
    "traceability": N_("Name the standards and reference materials that give traceability."),
}
_REQUIRED_OF_AMENDMENT = {
    "amendment_changes": N_("Say what this amendment changes."),
    "amendment_reason": N_("Say why the report is amended."),
}
_DATES_IN_ORDER = ("sampled_on", "received_on", "work_began_on", "work_ended_on")


def check(work: Work) -> Iterator[Finding]:
    names_standards = any(isinstance(basis.supplier, StandardSupplier) for basis in work.bases)
    return map(stop, _problems(work.report, names_standards))


def _problems(report: Report, names_standards: bool) -> Iterator[Notice]:
    needs_traceability = report.is_calibration and not names_standards
    required = _REQUIRED | (_REQUIRED_OF_CALIBRATION if needs_traceability else {})
    required |= _REQUIRED_OF_AMENDMENT if report.amends else {}
    if not report.location:  # an item that is measured where it stands is never received
        required["received_on"] = N_("Give the day of receipt, or where the work was done.")
    for field, message in required.items():
        if not getattr(report, field):
            yield Notice.of("missing", message, field=field)
    yield from _dates(report)
    yield from _amendment(report)
    yield from _terms(report)
    if report.agreement and report.work_began_on:
        try:
            require_in_force(report.agreement, report.customer, report.work_began_on)
        except Refusal as refusal:
            yield from refusal.notices


def _terms(report: Report) -> Iterator[Notice]:
    """The specification and the agreement must belong together."""
    agreement, specification = report.agreement, report.applied_specification
    if agreement and not specification:
        message = N_("%(code)s covers several specifications. Choose the one for this item.")
        yield Notice.of("missing", message, field="specification", code=agreement.code)
    elif agreement and specification and not agreement.covers(specification):
        message = N_("%(code)s does not cover “%(name)s”. Change one of the two.")
        yield Notice.of(
            "not_covered",
            message,
            field="specification",
            code=agreement.code,
            name=str(specification),
        )
    elif specification and not agreement and report.work_began_on:
        yield ask_for_agreement(report.customer, specification, report.work_began_on)


def _dates(report: Report) -> Iterator[Notice]:
    dated = [(day, field) for field in _DATES_IN_ORDER if (day := getattr(report, field))]
    for index, (day, field) in enumerate(dated):
        if day > timezone.localdate():
            yield Notice.of(
                "invalid_value", N_("%(day)s has not come yet."), field=field, day=str(day)
            )
        elif index and day < dated[index - 1][0]:
            message = N_("%(day)s is out of order: sampling, receipt, start of work, end of work.")
            yield Notice.of("invalid_value", message, field=field, day=str(day))


def _amendment(report: Report) -> Iterator[Notice]:
    if report.amends and hasattr(report.amends, "withdrawal"):
        message = N_("%(number)s has been withdrawn, and cannot be amended. Draft a new report.")
        yield Notice.of("conflict", message, number=str(report.amends.number))
    if report.amends and report.amends.customer_id != report.customer_id:
        message = N_("An amendment goes to the same customer. Withdraw the original instead.")
        yield Notice.of("invalid_value", message, field="customer")
