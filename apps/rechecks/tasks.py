from apps.jobs.models import Queue
from apps.jobs.runs import Run, job_kind
from apps.rechecks import amending, kinds, software, turns
from apps.rechecks.again import checks, inventories, reports, rounds, studies
from apps.rechecks.again.budgets import Budgets
from apps.rechecks.comparison import Comparison
from apps.rechecks.models import Purpose, Recheck
from apps.rechecks.turns import Stage
from apps.reports.models import Report
from labunc.notices import N_, Refusal


@job_kind(turns.job_kind_of(Purpose.UPGRADE), Queue.SIMULATIONS)
def take_turn(run: Run) -> None:
    recheck = Recheck.objects.get(pk=run.job.payload["recheck"])
    if recheck.fingerprint != software.fingerprint():
        # It would find its own figures again, and call every record sound.
        message = N_("A worker runs other software than the server. Upgrade and restart them all.")
        raise Refusal.of("conflict", message)
    if not recheck.kind:
        reports.forget_stale_simulations()
    budgets = Budgets()
    circumstances = reports.Circumstances(budgets)

    def compare_report(report: Report) -> Comparison:
        return reports.compare(reports.WorkAsIssued(report, circumstances), report.snapshot)

    stages = [
        Stage(kinds.BUDGETS, kinds.BUDGETS.frozen(), budgets.compare),
        Stage(kinds.STUDIES, kinds.STUDIES.frozen(), studies.compare),
        Stage(kinds.CHECKS, kinds.CHECKS.frozen(), lambda c: checks.compare(c, budgets)),
        Stage(kinds.ROUNDS, kinds.ROUNDS.frozen(), rounds.compare),
        Stage(
            kinds.INVENTORIES, kinds.INVENTORIES.frozen(), lambda i: inventories.compare(i, budgets)
        ),
        Stage(kinds.REPORTS, reports.with_terms(kinds.valid_reports()), compare_report),
    ]
    turns.take(run, recheck, stages)


@job_kind(amending.job_kind_of(Purpose.UPGRADE), Queue.SIMULATIONS)
def draft_amendments(run: Run) -> None:
    amending.take_turn(run, amending.Amender())
