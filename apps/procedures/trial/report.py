"""The report of a trial. It is computed like any other, and never stored."""

from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.http import HttpResponse
from django.utils import timezone, translation
from django.utils.translation import gettext

from apps.budgets.models import BudgetVersion, Method
from apps.core.downloads import PDF, download
from apps.customers.models import Customer
from apps.decisions.library import LIBRARY
from apps.decisions.models import Agreement, RuleVersion
from apps.procedures.budgets import budgets_of
from apps.procedures.filling import Observations, filled_tables, report_content
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Plan, Wording
from apps.procedures.trial.readings import Inventor
from apps.reports import checks
from apps.reports.certificate import pdf
from apps.reports.checks import particulars
from apps.reports.composing import compose
from apps.reports.models import Language, Report
from apps.reports.results.applied import AppliedBudget
from apps.reports.results.tables import Table, stored
from apps.reports.results.work import Work
from apps.reports.snapshot import Snapshot
from labunc.findings import Level
from labunc.notices import N_, Notice

# The warnings that do not depend on what the readings are.
_OF_THE_PLAN = ("outside_scope", "other_characteristic", "judged_by_name", "nominal_unit")

_ANY_RULE = N_("The rule is an example. Each customer's agreement gives their own.")


class Trial:
    def __init__(self, procedure: ProcedureVersion) -> None:
        self.procedure, self.plan = procedure, procedure.planned

    def snapshot(self) -> Snapshot:
        observed = self._observed
        if self.plan.has_stages:
            observed = Observations(
                _in_both_stages(observed.cells), _in_both_stages(observed.standards)
            )
        work = self._work(filled_tables(self.plan, observed), is_judged=True)
        snapshot = compose(work, is_whole=not any(table.faults for table in work.tables))
        if statement := snapshot.statement:
            basis = {
                code: translation.override(code)(gettext)(_ANY_RULE) for code in snapshot.languages
            }
            agreed = statement.agreement.model_copy(update={"basis": basis})
            return snapshot.model_copy(
                update={"statement": statement.model_copy(update={"agreement": agreed})}
            )
        return snapshot

    def doubts(self) -> Iterator[Notice]:
        """What any report would be stopped or marked for, each at its place in the plan."""
        work = self._work(filled_tables(self._single, self._observed), is_judged=True)
        work.report.work_began_on = None  # so that no agreement is looked up for that day
        for finding in particulars.check(work):
            if finding.notice.field in Wording.model_fields:
                yield finding.notice.under("wording")
        for finding in checks.run(work, checks.OF_EACH_TABLE):
            notice = finding.notice
            if finding.level is Level.STOP or notice.code in _OF_THE_PLAN:
                _tables, index, *within = notice.field.split(".")
                yield replace(notice, field=".".join(["plan.sections", index, "table", *within]))

    @cached_property
    def _single(self) -> Plan:
        return self.plan.model_copy(update={"has_stages": False})

    @cached_property
    def _budgets(self) -> dict[int, BudgetVersion]:
        """By the law of propagation, since Monte Carlo would keep the page waiting."""
        budgets = {pk: copy(each) for pk, each in budgets_of(self.plan).items() if each.document}
        for budget in budgets.values():
            budget.method = Method.FIRST_ORDER
        return budgets

    @cached_property
    def _observed(self) -> Observations:
        specification = self.procedure.specification
        limits = specification.items if specification else []
        return Inventor(self._single, self._budgets, limits).observations(self._applied)

    def _applied(self, observed: Observations) -> dict[str, AppliedBudget]:
        work = self._work(filled_tables(self._single, observed), is_judged=False)
        return {row.entered.label: row.applied for _table, row in work.rows() if row.applied}

    def _work(self, tables: list[Table], *, is_judged: bool) -> Work:
        procedure, today = self.procedure, timezone.localdate()
        content = report_content(procedure, Observations())
        content["tables"] = stored([table.model_dump() for table in tables])
        with translation.override("ko" if procedure.language == Language.KOREAN else "en"):
            content["item_identity"] = gettext("A preview: all readings are invented")
            customer = Customer(name=gettext("The customer's name"), address=gettext("Address"))
        report = Report(
            **content,
            **dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), today),
            customer=customer,
            author=procedure.author,
        )
        if is_judged and procedure.specification:
            report.agreement = Agreement(number=0, rule=_usual_rule(), customer=customer)
        work = Work(report)
        work.budgets = self._budgets
        return work


def preview_of(procedure: ProcedureVersion) -> HttpResponse:
    content = pdf.render(Trial(procedure).snapshot())
    return download(content, f"{procedure.label}.pdf", PDF, inline=True)


def _in_both_stages(by_place: Any) -> Any:
    return {
        place._replace(stage=stage) if place.point else place: content
        for place, content in by_place.items()
        for stage in ("before", "after")
    }


def _usual_rule() -> RuleVersion:
    """The customer's agreement gives the rule. The latest that was agreed stands in for it."""
    latest = Agreement.objects.in_force_on(timezone.localdate()).select_related("rule").first()
    if latest and not latest.rule.unit:
        return latest.rule
    rule = LIBRARY["non_binary"].draft()
    rule.series = 0
    return rule
