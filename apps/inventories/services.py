"""State changes of an inventory. Editing, review and revision are in `apps.versions`."""

import calendar
from datetime import date, timedelta
from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.core.access import DRAFTERS, MANAGERS, require
from apps.core.downloads import PDF
from apps.core.mail import send_mail
from apps.core.models import StoredFile
from apps.core.transactions import exclusive
from apps.inventories.display.outline import told, with_column
from apps.inventories.models import ISSUE, InventoryVersion, Issue
from apps.inventories.review import calculated
from apps.inventories.table import rows as table
from apps.inventories.table.calculation import row_of
from apps.jobs import services as jobs
from apps.jobs import simulations
from apps.versions import drafts
from apps.versions import services as versions
from apps.versions.models import State
from apps.versions.reviews import review_of
from labunc.notices import N_, Notice, Refusal

# A million trials, or for a large inventory as many as take about the same few seconds.
MOST_TRIALS, LEAST_TRIALS, DRAWS = 10**6, 10**5, 10**9


def create(actor: User, **content: Any) -> InventoryVersion:
    rows = table.stored(table.within_limit(content.pop("rows", [])))
    return versions.create(actor, InventoryVersion(rows=rows, **content))


@exclusive()
def save(
    actor: User, inventory: InventoryVersion, revision: int, **content: Any
) -> InventoryVersion:
    """Calculates a draft even where no cell has changed, since a budget that it names may have."""
    drafts.save(actor, inventory, revision, **content)
    if inventory.revision == revision and inventory.state == State.DRAFT:
        review_of(inventory).prepare_draft(inventory)
        inventory.save()
    return inventory


@exclusive()
def import_rows(
    actor: User, inventory: InventoryVersion, given: list[dict[str, Any]], *, replace: bool
) -> InventoryVersion:
    """All of the rows or, if any cannot be used, none."""
    drafts.expect(inventory, State.DRAFT, State.IN_REVIEW)
    kept = [] if replace else inventory.rows
    rows = table.within_limit(kept + table.stored(given))
    save(actor, inventory, inventory.revision, rows=rows)
    problems = calculated(inventory).problems if inventory.problems else []
    causes = [
        Notice(p.code, "%(text)s", {"text": with_column(p)}, f"rows.{index - len(kept)}")
        for p in problems
        if (index := row_of(p)) is not None and index >= len(kept)
    ]
    if causes:
        raise Refusal(causes)
    return inventory


def next_period(inventory: InventoryVersion) -> tuple[date, date]:
    """As many whole months as this period has, or else as many days."""
    first, start = inventory.period_start, inventory.period_end + timedelta(days=1)
    if first.day == start.day == 1:
        months = 2 * (12 * start.year + start.month) - (12 * first.year + first.month) - 2
        year, month = months // 12, months % 12 + 1
        return start, date(year, month, calendar.monthrange(year, month)[1])
    return start, start + (inventory.period_end - first)


@exclusive()
def copy(
    actor: User, inventory: InventoryVersion, *, keep_activity: bool = False, **changes: Any
) -> InventoryVersion:
    """The first draft of a new series. One period's activity must not pass for the next's."""
    content = {name: getattr(inventory, name) for name in inventory.content_fields}
    if not keep_activity:
        content["rows"] = [
            row | {"value": ""} if row.get("category") == "activity" else row
            for row in inventory.rows
        ]
    draft = create(actor, **content | changes)
    audit.record(actor, N_("copied"), draft, after={"from": inventory.label})
    return draft


@exclusive()
def simulate(actor: User, inventory: InventoryVersion) -> InventoryVersion:
    """Have the workers cross-check the figures as they are now."""
    require(actor, DRAFTERS)
    drafts.expect(inventory, State.DRAFT, State.IN_REVIEW)
    if inventory.problems:
        raise told(inventory.faults)
    if inventory.run_is_stale:
        simulations.cancel(actor, inventory)
    trials = max(LEAST_TRIALS, min(MOST_TRIALS, round(DRAWS // len(inventory.rows), -4)))
    simulations.start(actor, inventory, [inventory.document], trials)
    return inventory


@exclusive()
def cancel(actor: User, inventory: InventoryVersion) -> InventoryVersion:
    drafts.expect(inventory, State.DRAFT, State.IN_REVIEW)
    simulations.cancel(actor, inventory)
    return inventory


@exclusive()
def retry_issue(actor: User, inventory: InventoryVersion) -> InventoryVersion:
    """After a rendering that failed, as for want of a font or a signing key."""
    require(actor, MANAGERS)
    drafts.expect(inventory, State.APPROVED)
    if not (inventory.issue_job and inventory.issue_job.state == "failed"):
        raise Refusal.of("conflict", N_("This has been issued, or is being issued."))
    jobs.enqueue(actor, ISSUE, {"inventory": inventory.pk})
    audit.record(actor, N_("issue tried again"), inventory)
    return inventory


def record_issue(inventory: InventoryVersion, pdf: bytes) -> None:
    """Within the job's finishing transaction."""
    stored = StoredFile.store(f"{inventory.label}.pdf", PDF, pdf)
    Issue.objects.create(inventory=inventory, pdf=stored)
    audit.record(inventory.approver, N_("issued"), inventory, after={"sha256": stored.sha256})
    people, path = inventory.customer.people, inventory.get_absolute_url()
    send_mail(people, "inventories/mail/issued.txt", path, inventory=inventory)
