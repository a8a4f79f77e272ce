"""A recheck as a workbook: what it was, a row for each record, and one for each result."""

from collections.abc import Iterator, Sequence

from django.http import HttpResponse
from django.utils import timezone
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.core import downloads
from apps.rechecks import listing
from apps.rechecks.comparison import Printed
from apps.rechecks.listing import ListedCase
from apps.rechecks.models import Recheck
from apps.rechecks.standing import standings
from labunc.notices import N_, Refusal
from labunc.tables import Sheet, write_workbook

MOST_RECORDS = 10_000
Row = Sequence[object]


def download(recheck: Recheck, show: str = "", facts: Sequence[Row] = ()) -> HttpResponse:
    """Of the cases that `show` chooses. `facts` are further lines for the first sheet."""
    cases = listing.chosen(recheck, {"show": show})
    if cases.count() > MOST_RECORDS:
        message = N_("A workbook holds at most %(most)s records. Choose fewer, or use the API.")
        raise Refusal.of("too_large", message, most=MOST_RECORDS)
    lines = listing.listed(listing.with_decisions(cases))
    sheets = [
        Sheet(_("Summary"), [*_summary(recheck, facts)]),
        Sheet(_("Records"), _records(lines)),
        Sheet(_("Results"), _results(lines)),
    ]
    return downloads.download(write_workbook(sheets), f"{recheck}.xlsx", downloads.XLSX)


def _summary(recheck: Recheck, facts: Sequence[Row]) -> Iterator[Row]:
    yield [recheck.code, recheck.title]
    yield [_("Started"), timezone.localdate(recheck.started_at), recheck.started_by or "labunc"]
    yield [_("Status"), standings([recheck])[0].text]
    yield from facts
    yield from listing.computed_counts(recheck)
    for effect, count in listing.effect_counts(recheck).items():
        yield [_(listing.EFFECTS[effect][0]), count]
    yield from recheck.versions.items()


def _records(lines: list[ListedCase]) -> Iterator[Row]:
    yield [
        *(_("Record"), _("Kind"), _("Name"), _("Identification"), _("Customer"), _("Contact")),
        *(_("Issued on"), _("Effect"), _("Verdict on record"), _("Verdict now")),
        *(_("Results that differ"), _("Findings"), _("Decision"), _("Reason"), _("Decided by")),
        *(_("Date"), _("Amendment")),
    ]
    for line in lines:
        record, comparison, decision = line.record, line.case.comparison, line.case.decision
        findings = comparison.objections
        customer = getattr(record, "customer", None)
        successor = record.successor if line.is_report else None
        yield [
            record.label,
            capfirst(line.kind_name),
            record.item if line.is_report else str(record).removeprefix(record.label).strip(),
            record.item_identity if line.is_report else None,
            customer,
            customer and customer.contact,
            record.issued_on if line.is_report else None,
            _(listing.EFFECTS[line.case.effect][0]),
            _verdict(comparison.verdict_was, line),
            _verdict(comparison.verdict_now, line),
            comparison.changed,
            "\n".join(": ".join(filter(None, [f.place, f.notice.text(_)])) for f in findings),
            decision and decision.get_choice_display(),
            decision and decision.reason,
            decision and decision.decided_by,
            decision and timezone.localdate(decision.decided_at),
            successor and successor.number,
        ]


def _results(lines: list[ListedCase]) -> Iterator[Row]:
    yield [
        *(_("Record"), _("Table"), _("Result"), _("As recorded"), _("Now")),
        *(_("Verdict on record"), _("Verdict now"), _("Limits on record"), _("Limits now")),
        *(_("Unit"), _("Value on record"), _("Shift"), _("U on record"), f"|{_('Shift')}| / U"),
    ]
    for line in lines:
        for table, name, change in line.changes:
            was, now, amount = change.was, change.now or Printed(text="—"), change.was.amount
            yield [
                *(line.record.label, table, name, was.text, now.text),
                *(_verdict(was.verdict, line), _verdict(now.verdict, line), was.limits, now.limits),
                *(amount and amount.unit, amount and amount.value, change.shift),
                *(amount and amount.U, change.shift_in_U),
            ]


def _verdict(verdict: str, line: ListedCase) -> str | None:
    return _(listing.verdict_of(verdict, line.words)[0]) if verdict else None
