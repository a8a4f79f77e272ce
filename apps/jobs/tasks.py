from celery import shared_task
from django.db import close_old_connections

from apps.jobs import services


@shared_task(name=services.TASK)
def run_job(job_id: str) -> None:
    close_old_connections()
    services.execute(job_id)
