"""State changes of a trueness check. Editing and review are in `apps.versions.drafts`."""

from collections.abc import Iterable
from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, require
from apps.core.transactions import exclusive
from apps.laboratory.models import ScopeItem
from apps.trueness.evaluation import require_current
from apps.trueness.models import Action, Check
from apps.versions import drafts
from apps.versions.models import State
from labunc.metrology import calculate
from labunc.notices import N_, Refusal


@exclusive()
def create(actor: User, **content: Any) -> Check:
    check = drafts.start(actor, Check(**content))
    require_current(check)
    return check


@exclusive()
def approve(actor: User, check: Check, revision: int) -> Check:
    drafts.sign_off(actor, check, revision)
    require_current(check)
    for row in check.results:
        drafts.require_same_figures(row["result"]["display"], calculate(row["document"])["display"])
    check.state = State.APPROVED
    check.save()
    after = {"self_approved": check.self_approved, "significant": check.is_significant}
    audit.record(actor, N_("approved"), check, after=after)
    return check


@exclusive()
def record_action(actor: User, check: Check, text: str) -> Check:
    require(actor, DRAFTERS)
    drafts.expect(check, State.APPROVED)
    if not check.is_significant:
        raise Refusal.of("conflict", N_("This check found no significant difference."))
    Action.objects.create(subject=check, text=text, recorded_by=actor)
    audit.record(actor, N_("action recorded"), check, reason=text)
    return check


@exclusive()
def link_to_scope(actor: User, check: Check, scope_items: Iterable[ScopeItem]) -> Check:
    """Say for which entries of the scope the check is evidence. That changes nothing in it."""
    require(actor, DRAFTERS)
    drafts.expect(check, *State)
    before = [item.name for item in check.scope_items.all()]
    check.scope_items.set(scope_items)
    if (after := [item.name for item in check.scope_items.all()]) != before:
        event = N_("linked to the scope")
        audit.record(actor, event, check, before={"scope": before}, after={"scope": after})
    return check
