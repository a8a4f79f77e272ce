"""An issued report, through the same `Work` that made it."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from apps.budgets.models import BudgetVersion
from apps.core.figures import typeset
from apps.decisions.wording.figures import percent, range_text
from apps.laboratory.models import Laboratory, ScopeItem
from apps.rechecks.again import outputs
from apps.rechecks.again.budgets import Budgets
from apps.rechecks.again.history import History
from apps.rechecks.comparison import Amount, Change, Comparison, Objection, Printed
from apps.reports import checks
from apps.reports.columns import limits_of
from apps.reports.composing import item_verdict, result_tables
from apps.reports.models import Report
from apps.reports.results.measuring import Simulations
from apps.reports.results.work import Work
from apps.reports.snapshot import Decision, Result, ResultTable, Snapshot
from apps.suppliers.interface import Occasion
from labunc.findings import Level
from labunc.notices import Notice, Refusal

# The others ask about the records behind a report, as those stand today.
_OF_THE_RESULTS = [*checks.OF_EACH_TABLE, *checks.ACROSS_TABLES]


class Circumstances:
    """What many reports share, read once: the budgets, and the laboratory's earlier settings."""

    def __init__(self, budgets: Budgets) -> None:
        self.budgets = budgets

    @cached_property
    def laboratory(self) -> History[Laboratory]:
        return History(Laboratory.get())

    @cached_property
    def scope(self) -> dict[int, History[ScopeItem]]:
        return {item.pk: History(item) for item in ScopeItem.objects.all()}


class WorkAsIssued(Work):
    """With the rounding, the scope and the certificates that the report was signed with."""

    def __init__(self, report: Report, circumstances: Circumstances) -> None:
        super().__init__(report)
        assert report.approved_at is not None
        self.circumstances, self.signed_at = circumstances, report.approved_at
        self.simulations = _KeptSimulations(self)

    @cached_property
    def laboratory(self) -> Laboratory:
        return self.circumstances.laboratory.at(self.signed_at)

    @cached_property
    def scope(self) -> dict[int, ScopeItem]:
        histories, chosen = self.circumstances.scope, {table.scope for table in self.entered}
        return {pk: histories[pk].at(self.signed_at) for pk in histories if pk in chosen}

    @cached_property
    def budgets(self) -> dict[int, BudgetVersion]:
        budgets = {}
        for pk in {table.budget for table in self.entered if table.budget}:
            try:
                budgets[pk] = self.circumstances.budgets.again(pk)
            except Refusal:  # Its own example is refused. The report's readings may not be.
                budgets[pk] = BudgetVersion.objects.get(pk=pk)
        return budgets

    @cached_property
    def occasion(self) -> Occasion:
        occasion = super().occasion
        return replace(occasion, vouched_at=occasion.vouched_at or self.signed_at)

    def simulate(self, document: dict[str, Any]) -> dict[str, Any]:
        return outputs.simulated_quickly(document)


class _KeptSimulations(Simulations):
    """A row keeps its simulation unless there is cause to doubt it."""

    def __init__(self, work: WorkAsIssued) -> None:
        super().__init__(work.report)
        self.work = work

    def result_of(self, document: dict[str, Any]) -> dict[str, Any]:
        first_order = outputs.first_order(document)
        candidates = self._results.values()
        with suppress(Refusal):
            candidates = [super().result_of(document)]  # type: ignore[assignment]
        kept = next((r for r in candidates if outputs.agree_to_first_order(r, first_order)), None)
        if kept and not self._is_in_doubt:
            return kept
        fresh = self.work.simulate(document)
        return kept if kept and outputs.agree_within_noise(kept, fresh) else fresh

    @cached_property
    def _is_in_doubt(self) -> bool:
        """The budgets have been simulated anew, which would show a change in the sampling."""
        simulated = (pk for pk, budget in self.work.budgets.items() if budget.is_simulated)
        try:
            return any(map(self.work.circumstances.budgets.differs, simulated))
        except Refusal:
            return True


def with_terms(reports: QuerySet[Report]) -> QuerySet[Report]:
    """Those that are read together share one copy of each agreement."""
    return reports.prefetch_related("specification", "agreement__specification", "agreement__rule")


def compare(work: Work, issued: Snapshot, *, with_stops: bool = True) -> Comparison:
    """Without `with_stops`, only a row that cannot be computed counts as a refusal."""
    faults = [fault for table in work.tables for fault in table.faults]
    stops = faults
    if with_stops:
        findings = checks.run(work, _OF_THE_RESULTS)
        stops = [finding.notice for finding in findings if finding.level is Level.STOP]
    tables = result_tables(work)
    verdict = issued.statement.verdict if issued.statement else ""
    return Comparison.of(
        sum(len(table.rows) for table in issued.tables),
        (c for was, now in zip(issued.tables, tables, strict=True) for c in _changes(was, now)),
        verdict_was=verdict,
        verdict_now=item_verdict(tables, is_whole=True) if verdict and not faults else verdict,
        refusals=[Objection(notice=stop, place=_place_of(stop, issued)) for stop in stops],
    )


def _changes(issued: ResultTable, fresh: ResultTable) -> Iterator[Change]:
    """Rows are matched by name, since one that cannot be computed is left out."""
    namesakes = defaultdict(list)
    for row in reversed(fresh.rows):
        namesakes[row.label, row.nominal].append(row)
    for was in issued.rows:
        rest = namesakes[was.label, was.nominal]
        now = rest.pop() if rest else None
        if now is not None and _is_identical(was, now):
            continue
        change = Change(
            name=was.name,
            table=issued.title,
            stage=issued.stage,
            was=_printed(was),
            now=now and _printed(now),
        )
        if now is None or _differs(change, was, now):
            yield change


def _differs(change: Change, was: Result, now: Result) -> bool:
    before, after = change.was, change.now or change.was
    if change.is_of_verdict or was.in_scope != now.in_scope or not before.has_figure_of(after):
        return True
    if not (was.decision and now.decision and was.unit == now.unit):
        return False
    is_printed_alike = (before.limits, before.risk) == (after.limits, after.risk)
    return not (is_printed_alike or _decided_alike(was.decision, now.decision))


def _is_identical(was: Result, now: Result) -> bool:
    """As nearly all are, and then nothing has to be worded."""
    figures = ("value", "interval", "text", "unit", "verdict", "in_scope", "risk")
    if any(getattr(was, name) != getattr(now, name) for name in figures):
        return False
    return not (was.decision and now.decision) or _decided_alike(was.decision, now.decision)


def _decided_alike(was: Decision, now: Decision) -> bool:
    def figures(decision: Decision) -> list[float | None]:
        tolerance, acceptance = decision.specification, decision.acceptance
        limits = [acceptance.lower, acceptance.upper] if acceptance else [None, None]
        return [tolerance.lower, tolerance.upper, *limits, decision.p_nonconform]

    return all(
        old == new or (old is not None and new is not None and abs(new - old) <= 1e-6 * abs(old))
        for old, new in zip(figures(was), figures(now), strict=True)
    )


def _printed(row: Result) -> Printed:
    text, amount, limits, risk = row.text, None, "", ""
    if row.display and row.interval and row.value is not None:
        shown, (low, high) = row.display, row.interval
        sides = f"± {shown.U}" if shown.U else f"−{shown.below} / +{shown.above}"
        text = f"{typeset(shown.value)} {sides}"
        amount = Amount(
            value=row.value, below=row.value - low, above=high - row.value, unit=row.unit
        )
    if decision := row.decision:
        printed = limits_of(row, decision)
        tolerance, acceptance = (
            range_text(dict(decision.specification) | dict(sides), row.unit) if sides else "—"
            for sides in (printed.tolerance, printed.acceptance)
        )
        limits = tolerance if acceptance == tolerance else f"{tolerance} ({acceptance})"
    if row.risk:
        risk = percent(row.risk.probability, row.risk.is_upper_bound)
    return Printed(
        text=f"{text} {row.unit}".strip(),
        amount=amount,
        verdict=row.verdict or "",
        limits=limits,
        risk=risk,
        in_scope=row.in_scope,
    )


def _place_of(notice: Notice, issued: Snapshot) -> str:
    with suppress(IndexError):
        match notice.field.split("."):
            case ["tables", table, "rows", row, *_cell]:
                return issued.tables[int(table)].rows[int(row)].name
            case ["tables", table, *_setting]:
                return issued.tables[int(table)].title
    return ""
