"""A job's result lists the items that could not go on, each with its cause."""

from collections.abc import Callable
from typing import Any

from apps.accounts.models import User
from apps.batches import announcing
from apps.batches.content import Composer
from apps.batches.models import DRAFT, SIGN, SUBMIT, Batch, BatchItem, BatchItemQuerySet
from apps.batches.services import drafting, review
from apps.jobs.models import Job, Queue
from apps.jobs.runs import Run, job_kind
from labunc.notices import N_, Notice, Refusal

_OF_AN_ITEM = [f.name for f in BatchItem._meta.fields if f.name not in ("id", "batch", "summary")]
_CHANGED = Notice.of("conflict", N_("It was changed while this was under way."))
Left = list[dict[str, Any]]


@job_kind(DRAFT, Queue.DOCUMENTS)
def draft(run: Run) -> Left:
    batch = _batch_of(run.job)
    composer, summariser = Composer(batch), drafting.Summariser()

    def step(item: BatchItem) -> list[Notice]:
        drafting.draft(_actor(run), composer, item)
        summariser.kept(item)
        return []

    items = batch.items.editable() if run.job.payload.get("checks_all") else batch.items.undrafted()
    return _each(run, batch, items, step)


@job_kind(SUBMIT, Queue.DOCUMENTS)
def submit(run: Run) -> Left:
    batch = _batch_of(run.job)
    composer, summariser = Composer(batch), drafting.Summariser()

    def step(item: BatchItem) -> list[Notice]:
        drafting.draft(_actor(run), composer, item)
        return review.submit_one(_actor(run), item, summariser.kept(item))

    return _each(run, batch, batch.items.editable(), step)


@job_kind(SIGN, Queue.DOCUMENTS, lambda job: announcing.announce(_batch_of(job)))
def sign(run: Run) -> None:
    batch, seen, reasons = (
        _batch_of(run.job),
        run.job.payload["reports"],
        run.job.payload["reasons"],
    )

    summariser = drafting.Summariser()

    def step(item: BatchItem) -> list[Notice]:
        revision = seen[str(item.report_id)]
        return review.issue_one(_actor(run), item, summariser.kept(item), revision, reasons)

    left = _each(run, batch, batch.items.filter(report__in=[*map(int, seen)]), step)
    with run.finishing(left):
        announcing.announce(batch)


def _actor(run: Run) -> User:
    assert run.job.owner is not None
    return run.job.owner


def _batch_of(job: Job) -> Batch:
    return Batch.objects.get(pk=job.payload["batch"])


def _each(
    run: Run, batch: Batch, items: BatchItemQuerySet, step: Callable[[BatchItem], list[Notice]]
) -> Left:
    listed, left = list(items.only("batch", "revision")), []
    # Any change of the batch after this one raises the revisions that were listed.
    batch.refresh_from_db()
    total = len(listed)
    while listed:
        run.progress(1 - len(listed) / total)
        item = listed.pop(0)  # so that its large documents are not kept to the end
        revision = item.revision
        try:
            item.refresh_from_db(fields=_OF_AN_ITEM)
            causes = step(item) if item.revision == revision else [_CHANGED]
        except BatchItem.DoesNotExist:  # It has been removed meanwhile.
            continue
        except Refusal as refusal:
            causes = refusal.notices[:1]
        left += [{"identity": item.identity, **cause.as_warning()} for cause in causes]
    return left
