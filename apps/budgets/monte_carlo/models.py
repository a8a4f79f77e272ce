from typing import Any, ClassVar

from django.db import models

from apps.core.fields import DocumentField, digest_of
from apps.jobs.models import Job, JobQuerySet, Simulation, SimulationManager

# A failure that the simulation's scatter could explain is settled by this many times the trials.
MORE_TRIALS = 10
_WITHOUT_BEARING = {"title", "description", "source", "per_sample", "rounding", "monte_carlo"}


def substance_of(document: Any) -> str:
    """The same for documents that differ only in their wording, or in how they are simulated."""
    return digest_of(_bare(document))


def _bare(part: Any) -> Any:
    if isinstance(part, dict):
        return {key: _bare(part[key]) for key in sorted(part.keys() - _WITHOUT_BEARING)}
    return [_bare(item) for item in part] if isinstance(part, list) else part


class RunManager(SimulationManager):
    def standing_failure(self, series: int, document: Any) -> "MonteCarloRun | None":
        """The latest failed check that counts against a document of that series of budgets.

        One on the same figures counts in any budget. One on the series' earlier figures counts
        until the check has been repeated on the present ones.
        """
        same = models.Q(substance=substance_of(document))
        repeats = list(self.finished().filter(same))
        for run in self.filter(same | models.Q(series=series), failures__isnull=False).reverse():
            as_strict = [repeat for repeat in repeats if repeat.digits >= run.digits]
            if not run.has_figures_of(document):
                is_settled = bool(as_strict)
            else:
                enough = MORE_TRIALS * run.trials
                is_settled = run.is_doubtful and any(r.trials >= enough for r in as_strict)
            if not is_settled:
                return run
        return None


class MonteCarloRun(Simulation):
    """With its check of the law of propagation, which outlives a discarded draft."""

    job_kind = "budgets.run"

    record = models.ForeignKey(
        "budgets.BudgetVersion", models.SET_NULL, null=True, related_name="simulations"
    )
    series = models.PositiveIntegerField(db_index=True)
    substance = models.CharField(max_length=64, db_index=True)
    digits = models.PositiveSmallIntegerField()
    trials = models.PositiveIntegerField(default=0)  # once it has finished
    failures = DocumentField(null=True)  # stored notices, if the check failed
    is_doubtful = models.BooleanField(default=False)  # scatter could explain every failure

    objects: ClassVar[RunManager] = RunManager()

    def has_figures_of(self, document: Any) -> bool:
        return self.substance == substance_of(document)


class Comparison(models.Model):
    """A sweep by both methods. Each point is a job of the batch, with its own result.

    `question` has `output`, `vary`, `logarithmic`, `coverages`, `trials` and `seed`.
    """

    version = models.ForeignKey("budgets.BudgetVersion", models.CASCADE, related_name="comparisons")
    document = DocumentField()
    question = DocumentField()
    batch = models.UUIDField(unique=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.batch)

    @property
    def jobs(self) -> JobQuerySet:
        return Job.objects.filter(batch=self.batch)

    @property
    def points(self) -> list[Job]:
        return sorted(self.jobs, key=lambda job: job.payload["at"])
