"""Copy what a report says into its snapshot."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from django.conf import settings
from django.utils import translation

from apps.accounts.models import User
from apps.decisions.wording.figures import limits_text
from apps.decisions.wording.rules import findings_note, risk_in_brief, summary, verdict_meanings
from apps.laboratory.models import Laboratory
from apps.reports import snapshot
from apps.reports.models import Language, Report
from apps.reports.results.judging import Judge
from apps.reports.results.rows import ComputedRow
from apps.reports.results.work import ComputedTable, Work
from apps.reports.snapshot import (
    ChosenColumn,
    Citation,
    Particulars,
    Result,
    ResultTable,
    Snapshot,
    given,
)
from labunc.metrology.decision import Verdict, worst_verdict

T = TypeVar("T")


def compose(work: Work, *, is_whole: bool, stopped: Collection[str] = ()) -> Snapshot:
    """Unless it `is_whole`, the item gets no better verdict than "no statement".

    Nor does a row that has one of the `stopped` fields.
    """
    report, customer = work.report, work.report.customer
    tables = result_tables(work, stopped)
    annex = [_annex(table) for table in work.tables] if report.with_budgets else []
    return Snapshot(
        format=snapshot.FORMAT,
        kind=report.kind,
        languages=["ko", "en"] if report.language == Language.BOTH else [report.language],
        laboratory=_issuer(work.laboratory),
        customer=snapshot.Addressee.model_validate(customer, from_attributes=True),
        **{name: getattr(report, name) for name in Particulars.model_fields},
        prepared_by=signatory(report.author),
        amendment=_amendment(report),
        tables=tables,
        statement=_statement(work.judge, tables, is_whole) if work.judge else None,
        annex=[budget for budget in annex if budget],
        with_plots=report.with_plots,
        **_citations(work),
    )


def result_tables(work: Work, stopped: Collection[str] = ()) -> list[ResultTable]:
    stopped_rows = {".".join(field.split(".")[:4]) for field in stopped}
    return [_table(table, stopped_rows) for table in work.tables]


def item_verdict(tables: list[ResultTable], *, is_whole: bool) -> Verdict:
    """Results before adjustment do not count."""
    as_left = [r.verdict for t in tables if t.stage != "before" for r in t.rows if r.verdict]
    return worst_verdict([*as_left, *([] if is_whole else [None])])


def signatory(person: User) -> snapshot.Signatory:
    return snapshot.Signatory(name=person.name, position=person.position)


def _issuer(laboratory: Laboratory) -> snapshot.Issuer:
    return snapshot.Issuer(
        name={"en": laboratory.name, "ko": laboratory.name_ko or laboratory.name},
        address={"en": laboratory.address, "ko": laboratory.address_ko or laboratory.address},
        contact=laboratory.contact,
        country=laboratory.country,
        accreditation_body=laboratory.accreditation_body,
        accreditation_number=laboratory.accreditation_number,
        logo=laboratory.logo_id,
        accreditation_symbol=laboratory.accreditation_symbol_id,
    )


def _amendment(report: Report) -> snapshot.Amendment | None:
    if report.amends is None:
        return None
    return snapshot.Amendment(
        number=report.amends.number,
        issued_on=report.amends.issued_on,
        changes=report.amendment_changes,
        reason=report.amendment_reason,
    )


def _table(table: ComputedTable, stopped_rows: set[str]) -> ResultTable:
    entered, budget = table.entered, table.budget
    columns = [ChosenColumn(key=c.key, slot=c.slot, heading=c.heading) for c in entered.columns]
    return ResultTable(
        title=entered.title,
        stage=entered.stage,
        origin=entered.origin,
        budget=budget and snapshot.BudgetName.model_validate(budget, from_attributes=True),
        uncertainty_source="" if budget else entered.uncertainty_source,
        rows=[_result(row, is_stopped=row.path in stopped_rows) for row in table.rows],
        **given(quantity=entered.quantity, sign=entered.sign, statistic=entered.statistic),
        **given(columns=columns, curve=table.curve, uncertainty_line=table.uncertainty_line),
    )


def _result(row: ComputedRow, *, is_stopped: bool) -> Result:
    changes = given(taken=row.applied and row.applied.taken)
    if is_stopped and row.result.verdict in ("pass", "conditional_pass"):
        changes |= {"verdict": "no_statement", "decision": None}
    return row.result.model_copy(update=changes) if changes else row.result


def _annex(table: ComputedTable) -> snapshot.AnnexedBudget | None:
    """The budget at the point whose uncertainty is the largest."""
    computed = [
        (row.result.interval[1] - row.result.interval[0], row.result, row.applied)
        for row in table.rows
        if row.applied and row.result.interval
    ]
    if not (table.budget and computed):
        return None
    _width, point, applied = max(computed, key=lambda candidate: candidate[0])
    return snapshot.AnnexedBudget(
        label=table.budget.label,
        name=table.budget.name,
        output=applied.output,
        point=point,
        is_widest_of_many=len(computed) > 1,
        document=applied.document,
        result=applied.result,
        model=table.budget.own_document["model"],
    )


def _citations(work: Work) -> dict[str, Any]:
    """A bilingual report names each record once, in English."""
    lists: dict[str, list[Citation]] = {}
    with translation.override("ko" if work.report.language == Language.KOREAN else "en"):
        for basis in sorted(work.bases, key=lambda basis: (basis.series, basis.record.pk)):
            if text := basis.supplier.citation(basis):
                record, key = basis.record, basis.supplier.key
                citation = Citation(id=record.pk, label=record.label, text=text, supplier=key)
                field = "reference_materials" if key == "crm" else "standards"
                lists.setdefault(field, []).append(citation)
    return lists


def _statement(judge: Judge, tables: list[ResultTable], is_whole: bool) -> snapshot.Statement:
    as_found = [r for t in tables if t.stage == "before" for r in t.rows if r.verdict]
    as_left = [r for t in tables if t.stage != "before" for r in t.rows if r.verdict]
    unassessed = [] if is_whole else [None]
    verdict = item_verdict(tables, is_whole=is_whole)
    before = worst_verdict([*(row.verdict for row in as_found), *unassessed])
    deciding = _riskiest([row for row in as_left if row.verdict == verdict])
    agreement, specification, rule = judge.agreement, judge.specification, judge.agreement.rule
    items, covered = specification.items, {row.characteristic for row in as_left}
    return snapshot.Statement(
        verdict=verdict,
        verdict_words=judge.verdict_words,
        point=deciding.name if deciding else "",
        risk=deciding.risk if deciding else None,
        verdict_before_adjustment=before if as_found else None,
        agreement=snapshot.AgreedBy(code=agreement.code, basis=_worded(lambda: agreement.basis)),
        specification=snapshot.StatedSpecification(
            label=specification.label,
            name=specification.name,
            source=_worded(lambda: specification.source),
            limits=_worded(lambda: [(item.name, limits_text(item)) for item in items]),
            not_covered=[item.name for item in items if item.name not in covered],
        ),
        rule=snapshot.StatedRule(
            label=rule.label,
            name=rule.name,
            source=rule.source,
            parameters=rule.document,
            summary=_worded(lambda: summary(rule)),
            risk=_worded(lambda: _risks(judge, tables)),
            verdicts=_worded(lambda: verdict_meanings(rule.parameters)),
        ),
    )


def _risks(judge: Judge, tables: list[ResultTable]) -> list[str]:
    limits = [row.limits for table in tables for row in table.rows if row.limits]
    are_words = {bool(each.findings) for each in limits}
    of_rule = risk_in_brief(judge.agreement.rule.parameters, judge.verdict_words)
    return [findings_note() if is_word else of_rule for is_word in sorted(are_words or [False])]


def _riskiest(rows: list[Result]) -> Result | None:
    """The one most likely to be out of tolerance."""
    chances = [(row.decision.p_nonconform or 0, row) for row in rows if row.decision and row.risk]
    return max(chances, key=lambda chance: chance[0])[1] if chances else None


def _worded(words: Callable[[], T]) -> dict[str, T]:
    return {code: translation.override(code)(words)() for code, _name in settings.LANGUAGES}
