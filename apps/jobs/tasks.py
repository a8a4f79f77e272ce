from typing import Any

from celery import shared_task
from django.db import close_old_connections

from apps.jobs import services
from apps.jobs.calculations import CALCULATE
from apps.jobs.models import Queue
from apps.jobs.runs import Run, job_kind
from labunc.metrology import inventory, monte_carlo


@shared_task(name=services.TASK)
def run_job(job_id: str) -> None:
    close_old_connections()
    services.execute(job_id)


@job_kind(CALCULATE, Queue.SIMULATIONS)
def calculate(run: Run) -> dict[str, Any]:
    engine = inventory if run.job.payload["type"] == "inventory" else monte_carlo
    return engine.calculate(run.job.payload, run.progress)
