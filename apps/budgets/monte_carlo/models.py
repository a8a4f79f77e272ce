from typing import Any, Self

from django.db import models

from apps.budgets.monte_carlo.digests import digest_of, substance_of
from apps.core.fields import DocumentField
from apps.jobs.models import Job, JobQuerySet

# A failure that the simulation's scatter could explain is settled by this many times the trials.
MORE_TRIALS = 10


class RunQuerySet(models.QuerySet["MonteCarloRun"]):
    def finished(self) -> Self:
        return self.filter(job__state=Job.State.DONE)

    def on(self, document: Any) -> Self:
        return self.filter(digest=digest_of(document))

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


class MonteCarloRun(models.Model):
    """Its job holds the document and the result. Its check outlives a discarded draft."""

    version = models.ForeignKey(
        "budgets.BudgetVersion", models.SET_NULL, null=True, related_name="runs"
    )
    series = models.PositiveIntegerField(db_index=True)
    job = models.OneToOneField(Job, models.PROTECT, related_name="budget_run")
    digest = models.CharField(max_length=64)
    substance = models.CharField(max_length=64, db_index=True)
    digits = models.PositiveSmallIntegerField()
    trials = models.PositiveIntegerField(default=0)  # once it has finished
    failures = DocumentField(null=True)  # stored notices, if the check failed
    is_doubtful = models.BooleanField(default=False)  # scatter could explain every failure

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.job)

    def is_on(self, document: Any) -> bool:
        return self.digest == digest_of(document)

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
