"""Start, stop and decide. The workers' side is in `turns`."""

from django.db.models import QuerySet

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import MANAGERS, STAFF, require
from apps.core.models import Counter
from apps.core.transactions import exclusive
from apps.jobs.models import Job
from apps.rechecks import software, turns
from apps.rechecks.kinds import KINDS
from apps.rechecks.models import Case, Choice, Decision, Purpose, Recheck, Software
from labunc.notices import N_, Refusal
from labunc.validation import installation

_PREFIXES = {Purpose.UPGRADE: "RC", Purpose.RECALL: "RL"}
_MOST_NAMED = 1000


@exclusive()
def start_if_upgraded() -> Recheck | None:
    """Note the software that runs. If the records were made by another, have them rechecked."""
    fingerprint, last = software.fingerprint(), Software.objects.order_by("pk").last()
    if last is None or last.fingerprint != fingerprint:
        Software.objects.create(fingerprint=fingerprint)
        has_records = any(kind.frozen().exists() for kind in KINDS.values())
        return _start_anew(None) if has_records else None
    latest = Recheck.objects.of_software().filter(fingerprint=fingerprint).first()
    if latest and latest.job and latest.job.state == Job.State.FAILED and not latest.replaced_by:
        turns.queue_next(latest)  # A worker may have taken it before it was upgraded itself.
    return None


@exclusive()
def start(actor: User) -> Recheck:
    """Recheck all records now, unless that is under way."""
    require(actor, STAFF)
    latest = Recheck.objects.of_software().first()
    return latest if latest and latest.is_under_way else _start_anew(actor)


def _start_anew(actor: User | None) -> Recheck:
    earlier = Job.objects.unfinished().filter(kind=turns.job_kind_of(Purpose.UPGRADE))
    earlier.update(state=Job.State.CANCELLED)
    recheck = begin(actor, Purpose.UPGRADE)
    audit.record(actor, N_("started"), recheck, after=recheck.versions)
    return recheck


def begin(actor: User | None, purpose: Purpose, subject: str = "") -> Recheck:
    """Within the caller's transaction, which records it."""
    prefix = _PREFIXES[purpose]
    recheck = Recheck.objects.create(
        purpose=purpose,
        code=f"{prefix}-{Counter.take(prefix):04d}",
        subject=subject[:400],
        started_by=actor,
        fingerprint=software.fingerprint(),
        versions=installation.versions(),
    )
    turns.queue_next(recheck)
    return recheck


@exclusive()
def pause(actor: User, recheck: Recheck) -> Recheck:
    require(actor, STAFF)
    recheck.refresh_from_db()
    if recheck.job and recheck.is_under_way:
        recheck.job.batch_jobs.update(state=Job.State.CANCELLED)
        audit.record(actor, N_("paused"), recheck)
        recheck.refresh_from_db()
    return recheck


@exclusive()
def resume(actor: User, recheck: Recheck) -> Recheck:
    """Go on from where it was paused or broke off."""
    require(actor, STAFF)
    expect_current(recheck)
    if not (recheck.finished_at or recheck.is_under_way):
        turns.queue_next(recheck)
        audit.record(actor, N_("resumed"), recheck)
    return recheck


@exclusive()
def decide(
    actor: User, recheck: Recheck, cases: QuerySet[Case], choice: str, reason: str
) -> Decision:
    """One decision on these cases of the recheck. It takes the place of any earlier one."""
    require(actor, MANAGERS)
    expect_current(recheck)
    cases = cases.filter(recheck=recheck)
    titles = list(cases.values_list("title", flat=True)[:_MOST_NAMED])
    if not titles:
        raise Refusal.of("missing", N_("Choose at least one record."), field="cases")
    if not reason.strip():
        raise Refusal.of("missing", N_("This is required."), field="reason")
    decision = Decision.objects.create(choice=Choice(choice), reason=reason, decided_by=actor)
    after = {"decision": choice, "count": cases.update(decision=decision), "records": titles}
    audit.record(actor, N_("decided"), recheck, after=after, reason=reason)
    return decision


def expect_current(recheck: Recheck) -> None:
    recheck.refresh_from_db()
    if recheck.void_reason:
        raise Refusal.of("conflict", N_("This recall has been declared void."))
    if later := recheck.replaced_by:
        message = N_("%(code)s has taken the place of this recheck. Go on there.")
        raise Refusal.of("conflict", message, code=later.code)
