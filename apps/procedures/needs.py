"""The budgets and the specification that a procedure needs, and their current versions."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from apps.budgets.models import BudgetVersion
from apps.procedures.models import ProcedureVersion
from apps.versions.models import State, V, Version
from labunc.notices import N_, Notice, Refusal


def needed_by(procedure: ProcedureVersion) -> list[Version]:
    budgets = BudgetVersion.objects.filter(pk__in=procedure.planned.budget_ids).with_lapse()
    return [*budgets, *filter(None, [procedure.specification])]


def unapproved(procedure: ProcedureVersion) -> list[Version]:
    return [version for version in needed_by(procedure) if version.state != State.APPROVED]


def lapsed(procedure: ProcedureVersion) -> list[Version]:
    """Those that have been superseded or retired."""
    return [version for version in needed_by(procedure) if version.lapse]


def outdated_among(procedures: Sequence[ProcedureVersion]) -> set[int]:
    """The ids of those that have anything `lapsed`, found with two queries."""
    users: dict[type[Version], dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for procedure in procedures:
        for pk in procedure.planned.budget_ids:
            users[BudgetVersion][pk].append(procedure.pk)
        if specification := procedure.specification:
            users[type(specification)][specification.pk].append(procedure.pk)
    return {
        pk
        for model, by_id in users.items()
        for version in model.objects.filter(pk__in=by_id).only("pk").with_lapse()
        for pk in by_id[version.pk]
        if version.lapse
    }


@contextmanager
def blamed(version: Version) -> Iterator[None]:
    """Say of any refusal within that it is about this version, and not about the procedure."""
    try:
        yield
    except Refusal as refusal:
        message = N_("The procedure needs %(name)s, which cannot go on:")
        lead = Notice.of(refusal.notices[0].code, message, name=str(version))
        raise Refusal([lead, *refusal.notices]) from None


def take_up_current(draft: ProcedureVersion) -> None:
    """Put the current version in the place of each that has been superseded."""
    plan = draft.planned
    budgets = BudgetVersion.objects.filter(pk__in=plan.budget_ids)
    current = {budget.pk: _current(budget).pk for budget in budgets}
    sections = (s.with_table(budget=current.get(s.table.budget or 0)) for s in plan.sections)
    draft.plan = plan.with_sections(sections).model_dump(exclude_defaults=True)
    draft.specification = draft.specification and _current(draft.specification)


def _current(version: V) -> V:
    return version.siblings.current().first() or version
