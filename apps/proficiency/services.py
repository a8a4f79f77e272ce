"""State changes of a round. Editing and review are in `apps.versions.drafts`."""

from collections.abc import Iterable
from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.proficiency import scoring
from apps.proficiency.models import Action, Round
from apps.versions import drafts
from apps.versions.models import State
from labunc.notices import N_, Refusal


def create(actor: User, **content: Any) -> Round:
    return drafts.start(actor, Round(**content))


@exclusive()
def approve(actor: User, record: Round, revision: int) -> Round:
    drafts.sign_off(actor, record, revision)
    drafts.require_same_figures(record.outcomes, scoring.evaluate(record))
    record.state = State.APPROVED
    record.save()
    after = {"self_approved": record.self_approved, "bad_scores": record.bad_scores}
    audit.record(actor, N_("approved"), record, after=after)
    return record


@exclusive()
def record_action(actor: User, record: Round, rows: Iterable[int], text: str) -> Round:
    """Say what was done about these rows, by their index. That lifts their holds."""
    require(actor, DRAFTERS)
    drafts.expect(record, State.APPROVED)
    if not text.strip():
        raise Refusal.of("missing", N_("This field is required."), field="text")
    chosen, answerable, open_rows = sorted(set(rows)), record.rows_with_a_signal, record.open_rows
    if not chosen or not answerable.keys() >= set(chosen):
        message = N_("Choose among the results whose scores give a warning or need action.")
        raise Refusal.of("invalid_value", message, field="rows")
    Action.objects.bulk_create(
        Action(subject=record, row=row, is_required=row in open_rows, text=text, recorded_by=actor)
        for row in chosen
    )
    after = {"results": [answerable[row].measured.name for row in chosen]}
    audit.record(actor, N_("action recorded"), record, after=after, reason=text)
    return record
