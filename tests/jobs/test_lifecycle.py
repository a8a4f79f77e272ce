from datetime import timedelta

import pytest
from django.utils import timezone

from apps.jobs import runs, services
from apps.jobs.models import Consumer, Job, Queue
from labunc.notices import Refusal

LONG_AGO = timezone.now() - timedelta(hours=1)


@pytest.fixture
def enqueue(cast, monkeypatch):
    """`enqueue(work)` makes a job that does `work`; `enqueue.failed` lists those that failed."""

    def enqueued(work):
        kind = runs.Kind("test", Queue.DOCUMENTS, work, enqueued.failed.append)
        monkeypatch.setitem(runs.KINDS, "test", kind)
        return services.enqueue(cast.analyst, "test", {})

    enqueued.failed = []
    return enqueued


def test_a_job_delivered_twice_runs_once(enqueue):
    calls = []
    job = enqueue(lambda run: calls.append(run) or {"answer": 42})
    services.execute(job.pk)
    services.execute(job.pk)
    job.refresh_from_db()
    assert (len(calls), job.state, job.result) == (1, "done", {"answer": 42})


def test_a_refusal_fails_the_job_at_once(enqueue, api, cast):
    def work(run):
        raise Refusal.of("invalid_value", "No %(what)s.", field="a", what="good")

    job = enqueue(work)
    services.run_queued()
    answer = api(cast.analyst).get(f"/api/v1/jobs/{job.pk}/").json()
    assert (answer["state"], answer["attempts"], enqueue.failed) == ("failed", 1, [job])
    assert answer["errors"] == [{"field": "a", "code": "invalid_value", "message": "No good."}]


def test_a_crash_is_tried_three_times(enqueue):
    job = enqueue(lambda run: 1 / 0)
    services.run_queued()
    job.refresh_from_db()
    assert (job.state, job.attempts, job.errors[0]["code"]) == ("failed", 3, "gave_up")


def test_an_attempt_taken_for_dead_writes_nothing(enqueue):
    written = []

    def work(run):
        if run.job.attempts == 1:
            Job.objects.update(touched_at=LONG_AGO)
            services.recover()
            services.run_queued()
        with run.finishing():
            written.append(run.job.attempts)

    services.execute(enqueue(work).pk)
    assert written == [2]


def test_a_cancelled_job_stops_at_its_next_progress_report(enqueue, cast, monkeypatch):
    def work(run):
        services.cancel(cast.analyst, run.job)
        run.progress(0.5)
        pytest.fail("went on")

    monkeypatch.setattr(runs, "PROGRESS_INTERVAL", 0)
    job = enqueue(work)
    services.run_queued()
    job.refresh_from_db()
    assert job.state == "cancelled"


def test_health_and_the_progress_bar_tell_whether_a_worker_lives(enqueue, cast, browse, client):
    job = enqueue(lambda run: None)
    for seen_at, status in ((LONG_AGO, 503), (timezone.now(), 200)):
        for queue in Queue:
            Consumer(queue, queue, seen_at).save()
        assert client.get("/healthz").status_code == status
        page = browse(cast.analyst).get(f"/jobs/{job.pk}/")
        assert ("No worker is running" in page.text) == (status == 503)
