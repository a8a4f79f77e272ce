from typing import Any

from apps.audit import services as audit
from apps.budgets import what_if
from apps.budgets.monte_carlo.models import Comparison, MonteCarloRun
from apps.budgets.monte_carlo.services import POINT
from apps.jobs import simulations
from apps.jobs.models import Job, Queue
from apps.jobs.runs import Run, job_kind
from labunc.metrology import budget, monte_carlo
from labunc.notices import N_


def _record(job: Job, failures: list[Any], **found: Any) -> None:
    runs = MonteCarloRun.objects.filter(job=job)
    runs.update(failures=failures or None, **found)
    run = runs.get()
    action = N_("Monte Carlo check failed") if failures else N_("Monte Carlo check passed")
    findings = [failure["message"] for failure in failures]
    after = {"digest": run.digest, "trials": run.trials, "findings": findings}
    audit.record(None, action, run.record or run, after=after)


def _run_failed(job: Job) -> None:
    # Inputs that reach where the model has no value speak against the first order too.
    if failures := [error for error in job.errors if error["code"] == "outside_domain"]:
        _record(job, failures)


@job_kind(MonteCarloRun.job_kind, Queue.SIMULATIONS, _run_failed)
def simulate(run: Run) -> None:
    [result] = simulations.calculate(run, MonteCarloRun, monte_carlo.calculate)
    samples = [output["monte_carlo"] for output in result["outputs"].values()]
    causes = {sample["check"]["cause"] for sample in samples} - {None}
    failures = [w for w in result["warnings"] if w["code"] == "first_order_not_validated"]
    with run.finishing(result):
        _record(run.job, failures, trials=samples[0]["trials"], is_doubtful=causes == {"sampling"})


@job_kind(POINT, Queue.SIMULATIONS)
def compare_at_point(run: Run) -> list[dict[str, Any]]:
    """Both methods' figures for each coverage; none if the draft has been discarded."""
    comparison = Comparison.objects.filter(batch=run.job.batch).first()
    if comparison is None:
        return []
    question, rows = comparison.question, list[dict[str, Any]]()
    lever = what_if.levers(comparison.document)[question["vary"]]
    settings = comparison.document.get("monte_carlo", {}) | {
        name: question[name] for name in ("trials", "seed")
    }
    for coverage in question["coverages"]:
        whole = budget.prepare(
            comparison.document | {"coverage": coverage, "monte_carlo": settings}
        )
        result = monte_carlo.evaluate(
            budget.varied(whole, lever.input, lever.component)(
                run.job.payload["at"] * lever.factor
            ),
            lambda part: run.progress((len(rows) + part) / len(question["coverages"])),
        )
        first = result["outputs"][question["output"]]
        sample = first["monte_carlo"]
        kept = ("probability", "symmetric", "half_width", "validates_first_order")
        rows.append(
            {"value": first["value"], "U": first["U"], "ratio": sample["check"]["half_width_ratio"]}
            | {name: sample[name] for name in kept}
        )
    return rows
