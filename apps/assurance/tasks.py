from apps.assurance.models import Validation
from apps.assurance.validation import pdf, services
from apps.jobs.models import Queue
from apps.jobs.runs import Run, job_kind
from labunc.validation import comparison


@job_kind(services.RUN, Queue.SIMULATIONS)
def validate(run: Run) -> None:
    outcomes = comparison.run(services.all_cases(), run.progress)
    with run.finishing():
        result = {"validation": services.record(run.job.owner, outcomes).pk}
        services.run_jobs().filter(pk=run.job.pk).update(result=result)


@job_kind(services.PRINT, Queue.SIMULATIONS)  # twelve pages must keep no certificate waiting
def print_validation(run: Run) -> None:
    validation = Validation.objects.get(pk=run.job.payload["validation"])
    language = run.job.payload["language"]
    content = pdf.render(validation, language)
    with run.finishing():
        services.store_pdf(validation, language, content)
