"""A batch on one page: its findings, then a grid of its items and their results."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.batches.display.words import level_name, point_name, stage_name
from apps.batches.layout import Layout
from apps.batches.models import Batch, BatchItem
from apps.batches.observed import Point
from apps.batches.services import drafting
from apps.batches.summary import NOT_ENTERED, Outcome, Summary
from apps.core.access import MANAGERS
from apps.decisions.wording.figures import verdict_text
from apps.laboratory.models import Laboratory
from apps.reports.results.measuring import NOT_SIMULATED
from apps.versions import drafts
from apps.versions.models import State
from labunc.findings import Level
from labunc.notices import Notice

# A batch with more results than this shows them as a worker last found them.
MOST_LIVE_RESULTS = 250
_MOST_PLACES = 12
_FEW_ITEMS = 4


def result_url(item: BatchItem, point: Point) -> str:
    return f"{reverse('batches:result', args=[item.batch_id, item.pk])}?{_query(point)}"


def _query(point: Point) -> str:
    return urlencode({"point": point.label} | ({"stage": point.stage} if point.stage else {}))


@dataclass
class ItemLine:
    item: BatchItem
    summary: Summary
    may_be_signed: bool = False

    @property
    def level(self) -> Level | None:
        return next((level for level in Level if self.summary.has(level)), None)

    @property
    def level_name(self) -> str:
        return level_name(self.level) if self.level else ""

    @cached_property
    def outcomes(self) -> dict[Point, Outcome]:
        return {Point(each.stage, each.point): each for each in self.summary.outcomes}

    @cached_property
    def levels(self) -> dict[Point, Level]:
        """The gravest finding of each point. An empty cell shows for itself that it is."""
        findings = (f for f in reversed(self.summary.findings) if f.notice.code != NOT_ENTERED)
        return {Point(finding.stage, finding.point): finding.level for finding in findings}


@dataclass
class FindingLine:
    """One thing that was found, with all the places where it was."""

    id: str
    level: Level
    text: str
    link: str
    reason: str
    asks_reason: bool = False
    places: dict[str, str] = field(default_factory=dict)  # their pages, by name

    @property
    def level_name(self) -> str:
        return level_name(self.level)

    @property
    def first_places(self) -> list[tuple[str, str]]:
        return list(self.places.items())[:_MOST_PLACES]

    @property
    def more(self) -> int:
        return max(len(self.places) - _MOST_PLACES, 0)


@dataclass(frozen=True)
class Heading:
    label: str
    note: str


class Review:
    """`reasons` are those that the reader has typed already, by the hold's id."""

    def __init__(
        self, batch: Batch, reader: User, reasons: Mapping[str, str] | None = None
    ) -> None:
        self.batch, self.reader, self.reasons = batch, reader, reasons or {}
        self.layout = Layout(batch.procedure)
        self._summariser = drafting.Summariser()
        self.items = list(batch.items.with_report_states())

    @cached_property
    def is_live(self) -> bool:
        open_items = sum(item.is_editable for item in self.items)
        return open_items * len([*self.layout.points()]) <= MOST_LIVE_RESULTS

    @cached_property
    def lines(self) -> list[ItemLine]:
        is_manager, may_self_approve = (
            self.reader.has_role(MANAGERS),
            Laboratory.get().allows_self_approval,
        )
        lines = [ItemLine(item, self._summary(item)) for item in self.items]
        for line in lines:
            if (report := line.item.report) and report.state == State.IN_REVIEW and is_manager:
                is_independent = may_self_approve or self.reader.pk not in report.editor_ids
                line.may_be_signed = is_independent and line.level is not Level.STOP
        return lines

    def _summary(self, item: BatchItem) -> Summary:
        if item.report is None:
            return Summary()
        kept = Summary.model_validate(item.summary)
        # A simulation changes the results, and not the report's revision.
        awaits_runs = any(finding.notice.code == NOT_SIMULATED for finding in kept.findings)
        is_current = kept.revision == item.report.revision and not (
            awaits_runs and item.report.job_id
        )
        if not item.is_editable:
            signed = kept if is_current else Summary.of(0, item.report.snapshot, [])
            return signed.model_copy(update={"findings": []})
        if self.is_live:
            return self._summariser.fresh(item)
        return kept if is_current else self._summariser.kept(item)

    @property
    def checked_at(self) -> datetime | None:
        times = (line.summary.checked_at for line in self.lines if line.item.is_editable)
        return None if self.is_live else min(filter(None, times), default=None)

    def _in(self, state: State) -> list[ItemLine]:
        return [line for line in self.lines if line.item.report and line.item.report.state == state]

    @property
    def to_submit(self) -> int:
        return sum(line.level is not Level.STOP for line in self._in(State.DRAFT))

    @property
    def unsimulated(self) -> int:
        findings = (finding for line in self.lines for finding in line.summary.findings)
        return sum(finding.notice.code == NOT_SIMULATED for finding in findings)

    @property
    def to_sign(self) -> int:
        return sum(line.may_be_signed for line in self.lines)

    @property
    def held(self) -> int:
        return sum(line.may_be_signed and line.level is Level.HOLD for line in self.lines)

    @property
    def is_open(self) -> bool:
        return not self.batch.is_discarded and any(item.is_editable for item in self.items)

    @property
    def is_own_work(self) -> bool:
        reports = (line.item.report for line in self._in(State.IN_REVIEW))
        return not any(drafts.may_approve(self.reader, report) for report in reports if report)

    @property
    def needs_checking(self) -> bool:
        """Whether a worker could find something that this page does not."""
        is_behind = any(
            item.customer and item.drafted_revision != item.revision for item in self.items
        )
        return self.is_open and (is_behind or not self.is_live)

    @cached_property
    def left(self) -> dict[str, list[str]]:
        """The items that the latest step could not take along, by the cause."""
        by_cause = defaultdict(list)
        waiting = {item.identity for item in self.items if item.is_editable}
        for each in (self.batch.job and self.batch.job.result) or []:
            if each["identity"] in waiting:
                by_cause[Notice.from_warning(each).text(_)].append(each["identity"])
        # A PDF that could not be made sends its report back to review.
        failed = self.batch.items.filter(report__state=State.IN_REVIEW, report__job__state="failed")
        for identity, errors in failed.values_list("identity", "report__job__errors"):
            by_cause[Notice.from_warning(errors[0]).text(_)].append(identity)
        return dict(by_cause)

    @property
    def comments(self) -> list[str]:
        """With which its drafts were returned."""
        reports = (line.item.report for line in self._in(State.DRAFT))
        return list(dict.fromkeys(r.review_comment for r in reports if r and r.review_comment))

    @cached_property
    def findings(self) -> list[FindingLine]:
        lines: dict[str, FindingLine] = {}
        for line in self.lines:
            for each in line.summary.findings:
                text, point = each.notice.text(_), Point(each.stage, each.point)
                new = FindingLine(
                    each.id, each.level, text, each.link, self.reasons.get(each.id, "")
                )
                listed = lines.setdefault(each.id if each.level is Level.HOLD else text, new)
                listed.asks_reason |= each.level is Level.HOLD and line.may_be_signed
                listed.places.update([self._place(line.item, point)])
        return sorted(lines.values(), key=lambda line: list(Level).index(line.level))

    def _place(self, item: BatchItem, point: Point) -> tuple[str, str]:
        if self.layout.has(point):
            return f"{item.identity}, {point_name(point)}", result_url(item, point)
        return item.identity, (item.report or item).get_absolute_url()

    @property
    def is_upright(self) -> bool:
        """Whether the points run down the page, as those of one multimeter do."""
        return len(self.items) <= _FEW_ITEMS and len([*self.layout.points()]) > 8

    @cached_property
    def points(self) -> list[Point]:
        return list(self.layout.points())

    @cached_property
    def _units(self) -> dict[Point, str]:
        """Of the points whose results all have the same one, which then heads the column."""
        units: dict[Point, set[str]] = defaultdict(set)
        for line in self.lines:
            for point, outcome in line.outcomes.items():
                units[point] |= {outcome.unit} - {""}
        return {point: "".join(each) for point, each in units.items() if len(each) <= 1}

    @property
    def headings(self) -> list[Heading]:
        notes = ((p, [stage_name(p.stage), self._units.get(p, "")]) for p in self.points)
        return [Heading(point.label, " · ".join(filter(None, note))) for point, note in notes]

    def across(self) -> Iterator[tuple[ItemLine, SafeString]]:
        """Each item with its cells, which are too many for a template."""
        queries = {point: _query(point) for point in self.points}
        for line in self.lines:
            page = result_url(line.item, self.points[0]).partition("?")[0]
            cells = (
                (_cell(line, p, f"{page}?{queries[p]}", p not in self._units),) for p in self.points
            )
            yield line, format_html_join("", "{}", cells)

    @property
    def stage_names(self) -> list[str]:
        return [stage_name(stage) for stage in self.layout.stages]

    def down(self) -> Iterator[tuple[str, SafeString]]:
        """Each point with its cells: for each item, as found beside as left."""
        for label in self.layout.asked:
            points = [Point(stage, label) for stage in self.layout.stages]
            pairs = ((line, point) for line in self.lines for point in points)
            cells = ((_cell(e, p, result_url(e.item, p), has_unit=True),) for e, p in pairs)
            yield label, format_html_join("", "{}", cells)


def _cell(line: ItemLine, point: Point, url: str, has_unit: bool) -> SafeString:
    outcome, level = line.outcomes.get(point), line.levels.get(point)
    if outcome is None and point.stage == "after" and line.item.observed.get("is_unadjusted"):
        return format_html('<td class="muted">{}</td>', _("The same as found"))
    text, notes, verdict = "—", [level_name(level)] if level else [], ""
    if outcome and outcome.omitted:
        text = _("Not measured")
    elif outcome:
        text = outcome.text if has_unit else outcome.value
        verdict = outcome.verdict if outcome.verdict != "pass" else ""
    if verdict:
        notes.append(verdict_text(verdict, words=line.item.batch.procedure.verdict_words))
    return format_html(
        '<td class="{}" data-level="{}"><a href="{}">{}{}</a></td>',
        verdict,
        level or "",
        url,
        text,
        format_html("<small>{}</small>", " · ".join(notes)) if notes else "",
    )
