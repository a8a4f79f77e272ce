"""A round's stored scores in words, for its page and its PDF."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.budgets.models import BudgetVersion
from apps.core.figures import typeset
from apps.core.pdf import render_export
from apps.laboratory.models import Laboratory, ScopeItem
from apps.proficiency.models import Action, Round
from apps.proficiency.results import SYMBOLS, Measurement, Outcome, Score
from labunc.metrology.rounding import plain, round_like
from labunc.notices import N_

SIGNAL_WORDS = {
    "satisfactory": N_("Satisfactory"),
    "warning": N_("Questionable"),
    "action": N_("Unsatisfactory"),
}
# The class of the verdict that each looks like.
SIGNAL_LOOKS = {"satisfactory": "pass", "warning": "conditional_fail", "action": "fail"}


@dataclass(frozen=True)
class ShownRow:
    outcome: Outcome
    scope_item: ScopeItem | None
    budget: BudgetVersion | None
    actions: list[Action]

    @property
    def measured(self) -> Measurement:
        return self.outcome.measured

    @property
    def result(self) -> str:
        return _stated(self.measured.value, self.measured.U, self.measured.k)

    @property
    def assigned(self) -> str:
        return _stated(self.measured.assigned, self.measured.assigned_U, self.measured.assigned_k)

    @property
    def scores(self) -> list[tuple[str, bool]]:
        """Each as text, and whether it gives a signal. One that does not count is in brackets."""
        scores = (self.outcome.scores.get(name) for name in SYMBOLS)
        return [(_cell(s), bool(s and s.counts and s.signal != "satisfactory")) for s in scores]


class Display:
    def __init__(self, record: Round) -> None:
        outcomes, actions = record.outcomes, list(record.actions.select_related("recorded_by"))
        scope = record.covers.in_bulk()
        budgets = BudgetVersion.objects.only("series", "number", "name").in_bulk(
            {outcome.measured.budget for outcome in outcomes}
        )
        self.rows = [
            ShownRow(
                outcome,
                scope.get(outcome.scope_item),
                budgets.get(outcome.measured.budget),
                [action for action in actions if action.row == row],
            )
            for row, outcome in enumerate(outcomes)
        ]

    @property
    def is_empty(self) -> bool:
        return not self.rows

    @property
    def flagged(self) -> list[ShownRow]:
        return [row for row in self.rows if row.outcome.signal != "satisfactory"]

    @property
    def sets_z_aside(self) -> bool:
        return any(not score.counts for row in self.rows for score in row.outcome.scores.values())

    @property
    def has_unlinked_rows(self) -> bool:
        return any(not (row.scope_item or row.budget) for row in self.rows)


def score_text(score: Score) -> str:
    """To two decimals, or to as many as it takes to tell it from the limit beside it."""
    for decimals in range(2, 12):
        shown = round_like(score.value, "0." + "0" * decimals)
        if abs(float(shown)) not in (1, 2, 3) or float(shown) == round(score.value, 12):
            break
    return typeset(shown)


def scores_text(outcome: Outcome) -> str:
    counted = ((name, score) for name, score in outcome.scores.items() if score.counts)
    return ", ".join(f"{SYMBOLS[name]} = {score_text(score)}" for name, score in counted)


def signal_text(signal: str | None) -> str:
    return _(SIGNAL_WORDS[signal]) if signal else ""


def pdf(record: Round) -> bytes:
    context = {
        "record": record,
        "display": Display(record),
        "laboratory": Laboratory.get(),
        "is_draft": record.is_editable,
    }
    return render_export("proficiency/round_pdf.html", context)


def _cell(score: Score | None) -> str:
    if score is None:
        return "—"
    return score_text(score) if score.counts else f"({score_text(score)})"


def _stated(value: float, U: float | None, k: float | None) -> str:
    text = typeset(plain(value))
    if U is None:
        return text
    return f"{text} ± {plain(U)}" + (f" (k = {k:.3g})" if k else "")
