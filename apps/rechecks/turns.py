"""A recheck takes short turns on a worker, so that other jobs are done in between.

Each turn is a job. It computes without the write lock, then stores its cases and queues the next.
"""

import logging
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import Error as DatabaseError
from django.db.models import QuerySet
from django.utils import timezone

from apps.audit import services as audit
from apps.jobs import services as jobs
from apps.jobs.runs import Run, Superseded
from apps.rechecks.comparison import Comparison, Effect
from apps.rechecks.kinds import Kind
from apps.rechecks.models import Case, Purpose, Recheck, gravity_of
from labunc.notices import N_, Notice, Refusal

SECONDS = 3.0
_AT_ONCE = 25

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Stage:
    """The records of one kind, and how each is compared."""

    kind: Kind
    records: QuerySet[Any]
    compare: Callable[[Any], Comparison]


def job_kind_of(purpose: str) -> str:
    return f"{purpose}.turn"


def queue_next(recheck: Recheck) -> None:
    """The job is nobody's, so that it counts against no one's simulations."""
    recheck.job = jobs.enqueue(None, job_kind_of(recheck.purpose), {"recheck": recheck.pk})
    recheck.save()


def take(run: Run, recheck: Recheck, stages: Sequence[Stage]) -> None:
    if not recheck.kind:
        recheck.expected = sum(stage.records.count() for stage in stages)
    deadline, is_finished = time.monotonic() + SECONDS, True
    cases, counts = [], Counter(recheck.counts)
    for stage, record in _remaining(recheck, stages):
        comparison = _compared(stage, record)
        # A recall also shows the reports that it leaves as they were.
        if comparison.effect is not Effect.NONE or recheck.purpose == Purpose.RECALL:
            cases.append(_case(recheck, stage.kind, record, comparison))
        counts[stage.kind.key] += 1
        recheck.kind, recheck.last_id = stage.kind.key, record.pk
        if time.monotonic() > deadline:
            is_finished = False
            break
    recheck.counts = dict(counts)
    with run.finishing():
        if recheck.purpose == Purpose.UPGRADE:
            _carry_decisions_over(cases)
        Case.objects.bulk_create(cases)
        if is_finished:
            _finish(recheck)
        else:
            queue_next(recheck)


def _remaining(recheck: Recheck, stages: Sequence[Stage]) -> Iterator[tuple[Stage, Any]]:
    keys = [stage.kind.key for stage in stages]
    last_id = recheck.last_id
    for stage in stages[keys.index(recheck.kind) if recheck.kind else 0 :]:
        while records := list(stage.records.filter(pk__gt=last_id).order_by("pk")[:_AT_ONCE]):
            yield from ((stage, record) for record in records)
            last_id = records[-1].pk
        last_id = 0


def _compared(stage: Stage, record: Any) -> Comparison:
    try:
        return stage.compare(record)
    except Refusal as refusal:
        return Comparison.refused(refusal.notices)
    except (DatabaseError, Superseded):
        raise
    except Exception:
        # One record must neither end the recheck nor pass for sound.
        logger.exception("%s could not be computed again", record)
        message = N_("This could not be computed again. The server's log says why.")
        return Comparison.refused([Notice.of("not_computed", message)])


def _case(recheck: Recheck, kind: Kind, record: Any, comparison: Comparison) -> Case:
    return Case(
        recheck=recheck,
        kind=kind.key,
        record_id=record.pk,
        title=str(record)[:400],
        gravity=gravity_of(comparison.effect),
        digest=comparison.digest,
        stored=comparison.model_dump(mode="json", exclude_defaults=True),
    )


def _carry_decisions_over(cases: list[Case]) -> None:
    """What has been decided of the very same difference is not asked again."""
    earlier = Case.objects.filter(
        kind__in={case.kind for case in cases},
        record_id__in={case.record_id for case in cases},
        recheck__purpose=Purpose.UPGRADE,
        decision__isnull=False,
    )
    rows = earlier.order_by("pk").values_list("kind", "record_id", "digest", "decision")
    decisions = {row[:3]: row[3] for row in rows}
    for case in cases:
        case.decision_id = decisions.get((case.kind, case.record_id, case.digest))


def _finish(recheck: Recheck) -> None:
    recheck.finished_at = timezone.now()
    recheck.save()
    differing = recheck.cases.exclude(gravity=gravity_of(Effect.NONE)).count()
    after = {"computed": recheck.counts, "differing": differing}
    audit.record(None, N_("finished"), recheck, after=after)
