"""Services for any reviewable record: drafting, and the way to review and back."""

from typing import Any, TypeVar

from django.http import Http404
from django.utils import timezone

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, MANAGERS, require
from apps.core.transactions import exclusive
from apps.laboratory.models import Laboratory
from apps.versions.models import Reviewable, State
from apps.versions.reviews import review_of
from labunc import __version__
from labunc.notices import N_, Refusal

R = TypeVar("R", bound=Reviewable)


@exclusive()
def start(actor: User, record: R, reason: str = "") -> R:
    """Store a new draft."""
    require(actor, DRAFTERS)
    record.author, record.editor_ids = actor, [actor.pk]
    _store(record)
    content = audit.values_of(record, record.content_fields)
    audit.record(actor, N_("drafted"), record, after=content, reason=reason)
    return record


@exclusive()
def save(actor: User, record: R, revision: int, **content: Any) -> R:
    """Change the draft that the actor saw at `revision`. Any change ends a review."""
    require(actor, DRAFTERS)
    expect(record, State.DRAFT, State.IN_REVIEW)
    if record.revision != revision:
        message = N_(
            "%(name)s saved this draft after you opened it, so your changes have not been saved. "
            "Compare with the saved draft; saving again replaces it."
        )
        raise Refusal.of("conflict", message, name=User.objects.get(pk=record.editor_ids[-1]).name)
    if audit.update(actor, N_("edited"), record, content):
        record.editor_ids = [*(pk for pk in record.editor_ids if pk != actor.pk), actor.pk]
        record.revision += 1
        record.state, record.updated_at = State.DRAFT, timezone.now()
        _store(record)
    return record


@exclusive()
def submit(actor: User, record: R) -> R:
    require(actor, DRAFTERS)
    expect(record, State.DRAFT)
    review_of(record).prepare_for_review(record)
    # Preparing may have brought in new figures, which a page opened earlier does not show.
    record.revision += 1
    record.state, record.review_comment, record.updated_at = State.IN_REVIEW, "", timezone.now()
    _store(record)
    audit.record(actor, N_("submitted for review"), record)
    return record


@exclusive()
def send_back(actor: User, record: R, comment: str) -> R:
    require(actor, MANAGERS)
    expect(record, State.IN_REVIEW)
    record.state, record.review_comment, record.updated_at = State.DRAFT, comment, timezone.now()
    _store(record)
    audit.record(actor, N_("returned"), record, reason=comment)
    return record


@exclusive()
def discard(actor: User, record: Reviewable) -> None:
    """Remove a draft. The trail keeps what it said."""
    require(actor, DRAFTERS)
    expect(record, State.DRAFT)
    content = audit.values_of(record, record.content_fields)
    audit.record(actor, N_("discarded"), record, before=content)
    record.delete()


def sign_off(actor: User, record: Reviewable, revision: int) -> None:
    """Check that the actor may approve what they saw at `revision`, and note it on the record."""
    require(actor, MANAGERS)
    expect(record, State.IN_REVIEW)
    if record.revision != revision:
        message = N_("This has changed since you opened it. Read it again before you approve.")
        raise Refusal.of("conflict", message)
    if not may_approve(actor, record):
        message = N_("You wrote this, so another technical manager has to approve it.")
        raise Refusal.of("own_work", message)
    record.approver, record.self_approved = actor, actor.pk in record.editor_ids
    record.approved_at = record.updated_at = timezone.now()
    record.software_version = __version__


def require_same_figures(reviewed: object, computed: object) -> None:
    """An upgrade during the review may compute the same content otherwise."""
    if reviewed != computed:
        message = N_(
            "An upgrade has changed these figures since they were submitted. Return the record, "
            "so that it is submitted and reviewed as it is now."
        )
        raise Refusal.of("conflict", message)


def may_approve(actor: User, record: Reviewable) -> bool:
    independent = actor.pk not in record.editor_ids
    return actor.has_role(MANAGERS) and (independent or Laboratory.get().allows_self_approval)


def expect(record: Reviewable, *states: State) -> None:
    """Read the record again, within the transaction, and refuse unless it is in such a state."""
    try:
        record.refresh_from_db()
    except record.DoesNotExist:
        raise Http404 from None
    if record.state not in states:
        raise Refusal.of("conflict", _WRONG_STATE[State(record.state)])


def _store(record: Reviewable) -> None:
    review = review_of(record)
    if record.state == State.DRAFT:
        review.prepare_draft(record)
    record.save()
    review.link(record)


_WRONG_STATE = {
    State.DRAFT: N_("This is a draft. Submit it for review first."),
    State.IN_REVIEW: N_("This is in review. A technical manager can approve or return it."),
    State.APPROVED: N_("This version is approved and cannot change. Revise it to make a new one."),
    State.ISSUING: N_("This is being issued. Wait a moment."),
    State.ISSUED: N_("This has been issued and cannot change. Amend it to issue a correction."),
}
