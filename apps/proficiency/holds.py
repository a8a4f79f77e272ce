"""What a bad score says against the reports that it bears on."""

from collections.abc import Iterator

from apps.budgets.models import BudgetVersion
from apps.proficiency.models import Round
from apps.reports.results.work import Work
from apps.versions.models import State
from labunc.findings import Finding, hold, warning
from labunc.notices import N_, Notice


def bad_scores(work: Work) -> Iterator[Finding]:
    """Under an entry of the scope that the report names, or with a budget that it rests on."""
    rounds = list(Round.objects.with_open_rows())
    if not rounds:
        return
    series = {basis.series for basis in work.bases if isinstance(basis.record, BudgetVersion)}
    for record in rounds:
        for outcome in record.open_rows.values():
            if outcome.scope_item in work.scope or outcome.budget_series in series:
                yield _finding(record, outcome.measured.name)


def _finding(record: Round, name: str) -> Finding:
    if record.state == State.APPROVED:
        message = N_(
            "The proficiency test %(label)s gave a bad score for %(name)s, and no action has been "
            "recorded."
        )
        notice = Notice.of("failed_proficiency_test", message, label=record.label, name=name)
        return hold(notice, record.get_absolute_url())
    message = N_("The proficiency test %(label)s, not yet approved, has a bad score for %(name)s.")
    notice = Notice.of("unapproved_proficiency_test", message, label=record.label, name=name)
    return warning(notice, record.get_absolute_url())
