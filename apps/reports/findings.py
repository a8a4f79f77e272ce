"""A report's findings as people and programs get them, and as a signed report keeps them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.crms.supplier import EXPIRED
from apps.reports.models import Report
from apps.reports.results.measuring import NOT_SIMULATED
from labunc.findings import Finding, Level
from labunc.notices import Notice, Refusal

MOST_PLACES = 6


@dataclass(frozen=True)
class KeptFinding:
    """A finding as it stood at the signature, with the reason that was given for a hold."""

    finding: Finding
    reason: str = ""

    @classmethod
    def read(cls, stored: Mapping[str, Any], expiry_reason: str) -> Self:
        notice = Notice.from_warning(stored)
        if "level" in stored:
            return cls(Finding(Level(stored["level"]), notice, stored["link"]), stored["reason"])
        # Version 0.1.0 had no levels, and asked a reason only for an expired certificate.
        if notice.code == EXPIRED:
            return cls(Finding(Level.HOLD, notice), expiry_reason)
        return cls(Finding(Level.WARNING, notice))

    def stored(self) -> dict[str, Any]:
        more = {"level": self.finding.level, "link": self.finding.link, "reason": self.reason}
        return self.finding.notice.as_stored() | more


def kept_by(report: Report) -> list[KeptFinding]:
    return [KeptFinding.read(stored, report.expiry_reason) for stored in report.kept_findings]


def answered(
    findings: Iterable[Finding], reasons: Mapping[str, str], expiry_reason: str = ""
) -> list[KeptFinding]:
    """Refuses each hold that has no reason under its id. `expiry_reason` serves expired CRMs."""
    kept, unanswered = [], {}
    for finding in findings:
        reason = ""
        if finding.level is Level.HOLD:
            is_expiry = finding.notice.code == EXPIRED
            reason = reasons.get(finding.id, "").strip() or (
                expiry_reason.strip() if is_expiry else ""
            )
            if not reason:
                unanswered[finding.id] = finding.notice
        kept.append(KeptFinding(finding, reason))
    if unanswered:
        raise Refusal(unanswered.values())
    return kept


def as_data(finding: Finding) -> dict[str, Any]:
    return {"id": finding.id, "level": finding.level, **finding.notice.as_error(_)}


@dataclass
class ListedFinding:
    """One line of the page for each thing found, however many rows it concerns."""

    id: str
    level: Level
    text: str
    url: str
    is_about_another_record: bool
    reason: str
    places: list[str] = field(default_factory=list)

    @property
    def where(self) -> str:
        return "; ".join(self.places[:MOST_PLACES]) + ("; …" if self.places[MOST_PLACES:] else "")


def listed(
    report: Report, findings: Iterable[Finding], reasons: Mapping[str, str]
) -> list[ListedFinding]:
    lines: dict[tuple[str, str], ListedFinding] = {}
    for finding in findings:
        if finding.notice.code == NOT_SIMULATED:  # These have a card of their own.
            continue
        url, place = _locate(report, finding.notice.field)
        text, reason = finding.notice.text(_), reasons.get(finding.id, "")
        line = ListedFinding(
            finding.id, finding.level, text, finding.link or url, bool(finding.link), reason
        )
        # A stop is mended on one page at a time, whereas one reason answers a hold everywhere.
        key = (finding.id, "" if finding.level is Level.HOLD else text + url)
        lines.setdefault(key, line).places.extend(filter(None, [place]))
    return list(lines.values())


def listed_as_kept(report: Report) -> list[ListedFinding]:
    kept = kept_by(report)
    reasons = {each.finding.id: each.reason for each in kept}
    return listed(report, (each.finding for each in kept), reasons)


def _locate(report: Report, path: str) -> tuple[str, str]:
    """The page that mends a field, and the field's place in words."""
    match path.split("."):
        case ["tables"]:
            return "#add-results", ""
        case ["tables", table, "rows", row, *_cell]:
            numbers = {"table": int(table) + 1, "row": int(row) + 1}
            place = _("Table %(table)s, row %(row)s") % numbers
        case ["tables", table, *_setting]:
            place = _("Table %(table)s") % {"table": int(table) + 1}
        case _:
            return f"{report.url('edit')}#id_{path}", ""
    return reverse("reports:table", args=[report.pk, table]), place
