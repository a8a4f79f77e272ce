"""An item's results and findings in brief, from which its batch is reviewed."""

from datetime import datetime
from typing import Self

from django.utils import timezone

from apps.batches.observed import Document, Point
from apps.core.figures import typeset
from apps.reports.evaluation import Evaluation
from apps.reports.results.tables import Stage, Table
from apps.reports.snapshot import Result, Snapshot, StoredNotice
from labunc.findings import Finding, Level
from labunc.notices import N_, Notice

NOT_ENTERED = "not_entered"
_REQUIRED = N_("This is required.")


def point_of(table_stage: Stage, label: str) -> Point:
    """What serves as found and as left is kept as found."""
    return Point("before" if table_stage == "both" else table_stage, label)


class Outcome(Document):
    """One result, as it is printed."""

    stage: Stage = ""
    point: str
    value: str = ""
    U: str = ""
    unit: str = ""
    verdict: str = ""
    omitted: str = ""

    @classmethod
    def of(cls, table_stage: Stage, result: Result) -> Self:
        shown = result.display
        U = shown and (shown.U or f"+{shown.above} / −{shown.below}")
        is_word = bool(result.text) and not any(map(str.isdigit, result.text))
        return cls(
            stage=point_of(table_stage, result.label).stage,
            point=result.label,
            value=typeset(shown.value if shown else result.figure) or result.text,
            U=U or "",
            unit="" if is_word or result.omitted else result.unit,
            verdict=result.verdict or "",
            omitted=result.omitted,
        )

    @property
    def text(self) -> str:
        return " ".join(filter(None, [self.value, self.U and f"± {self.U}", self.unit]))


class PlacedFinding(Document):
    """`point` is empty for a finding about the whole report."""

    id: str
    level: Level
    notice: StoredNotice
    link: str = ""
    stage: Stage = ""
    point: str = ""

    @classmethod
    def of(cls, finding: Finding, tables: list[Table]) -> Self:
        point, notice = Point("", ""), finding.notice
        match finding.notice.field.split("."):
            case ["tables", number, "rows", row, *cell]:
                table = tables[int(number)]
                point = point_of(table.stage, table.rows[int(row)].label)
                is_empty = notice.code == "unknown_finding" and table.rows[int(row)].value == ""
                is_required = notice.template == _REQUIRED and cell[:1] in (["inputs"], ["value"])
                if is_empty or is_required:
                    notice = Notice.of(NOT_ENTERED, N_("Readings are still missing."))
        return cls(
            id=finding.id,
            level=finding.level,
            notice=notice.as_warning(),
            link=finding.link,
            stage=point.stage,
            point=point.label,
        )


class Summary(Document):
    """Of the report as it was at `revision`."""

    revision: int = 0
    checked_at: datetime | None = None
    verdict: str = ""
    verdict_as_found: str = ""
    assessed: int | None = None
    specified: int | None = None
    outcomes: list[Outcome] = []
    findings: list[PlacedFinding] = []

    @classmethod
    def of(cls, revision: int, snapshot: Snapshot, findings: list[PlacedFinding]) -> Self:
        overall = {}
        if statement := snapshot.statement:
            overall = {
                "verdict": statement.verdict,
                "verdict_as_found": statement.verdict_before_adjustment or "",
                "assessed": statement.specification.covered_count,
                "specified": statement.specification.count,
            }
        return cls.model_validate(
            {
                "revision": revision,
                "checked_at": timezone.now(),
                "outcomes": [Outcome.of(t.stage, row) for t in snapshot.tables for row in t.rows],
                "findings": findings,
                **overall,
            }
        )

    @classmethod
    def of_evaluation(cls, evaluation: Evaluation) -> Self:
        work = evaluation.work
        findings = [PlacedFinding.of(finding, work.entered) for finding in evaluation.findings]
        return cls.of(work.report.revision, evaluation.snapshot, findings)

    def has(self, level: Level) -> bool:
        return any(finding.level is level for finding in self.findings)

    def outcome_at(self, point: Point) -> Outcome | None:
        return next((each for each in self.outcomes if (each.stage, each.point) == point), None)
