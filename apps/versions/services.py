"""Services for numbered versions. Editing and review are in `drafts`."""

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import MANAGERS, require
from apps.core.models import Counter
from apps.core.transactions import exclusive
from apps.versions import drafts
from apps.versions.models import Retirement, State, V
from apps.versions.reviews import review_of
from labunc.notices import N_, Refusal


@exclusive()
def create(actor: User, version: V) -> V:
    """Store an unsaved version as the first draft of a new series."""
    version.series = Counter.take(version.prefix)
    return drafts.start(actor, version)


@exclusive()
def approve(actor: User, version: V, revision: int, note: str = "") -> V:
    drafts.sign_off(actor, version, revision)
    version.approval_note = note
    review_of(version).prepare_for_approval(version)
    version.state = State.APPROVED
    version.save()
    after = {"self_approved": version.self_approved}
    audit.record(actor, N_("approved"), version, after=after, reason=note)
    return version


@exclusive()
def revise(actor: User, version: V, reason: str) -> V:
    """Start the next version as a copy of this one, which stays in use until that is approved."""
    _expect_last_approved(version)
    content = {name: getattr(version, name) for name in version.content_fields}
    draft = type(version)(
        series=version.series, number=version.number + 1, reason=reason, **content
    )
    return drafts.start(actor, draft, reason)


@exclusive()
def retire(actor: User, version: V, reason: str) -> V:
    require(actor, MANAGERS)
    _expect_last_approved(version)
    Retirement.objects.create(
        prefix=version.prefix, series=version.series, reason=reason, retired_by=actor
    )
    audit.record(actor, N_("retired"), version, reason=reason)
    return version


def _expect_last_approved(version: V) -> None:
    drafts.expect(version, State.APPROVED)
    if later := version.siblings.filter(number__gt=version.number).last():
        message = N_("There is a later version, %(label)s. Go on from that one.")
        raise Refusal.of("conflict", message, label=later.label)
    if version.retirement:
        raise Refusal.of("conflict", N_("This has been retired. Copy it to start anew."))
