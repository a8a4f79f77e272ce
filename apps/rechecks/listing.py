"""A recheck's cases as its page, its workbook and the API list them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from apps.core.figures import typeset
from apps.decisions.wording.figures import VERDICTS, verdict_name
from apps.proficiency.display import SIGNAL_LOOKS, SIGNAL_WORDS
from apps.rechecks.again.checks import NOT_SIGNIFICANT, SIGNIFICANT
from apps.rechecks.again.inventories import TOTAL
from apps.rechecks.comparison import Change, Effect
from apps.rechecks.kinds import KINDS, REPORTS, STUDIES
from apps.rechecks.models import Case, Recheck, gravity_of
from apps.rechecks.standing import not_carried_out
from apps.reports.presentation import STAGES
from labunc.metrology.rounding import round_like, significant
from labunc.notices import N_

# Each with its words and its style.
EFFECTS = {
    Effect.VERDICT: (N_("A verdict changes"), "fail"),
    Effect.REFUSED: (N_("Would be refused"), "conditional_fail"),
    Effect.FIGURE: (N_("A figure changes"), "conditional_pass"),
    Effect.QUESTION: (N_("A warning needs an answer"), "conditional_pass"),
    Effect.UNKNOWN: (N_("Effect not known"), "no_statement"),
    Effect.NONE: (N_("No printed figure changes"), "pass"),
}
_OTHER_VERDICTS = {
    **{signal: (words, SIGNAL_LOOKS[signal]) for signal, words in SIGNAL_WORDS.items()},
    SIGNIFICANT: (N_("Significant difference"), "fail"),
    NOT_SIGNIFICANT: (N_("No significant difference"), "pass"),
    "": (N_("Not judged"), "no_statement"),
}
UNDECIDED, TO_CARRY_OUT = "undecided", "to_carry_out"
FILTERS = [*Effect, UNDECIDED, TO_CARRY_OUT]
_CHANGES_IN_A_LIST = 3


class NamedChange(NamedTuple):
    table: str
    name: str
    change: Change


def verdict_of(verdict: str, words: str) -> tuple[str, str]:
    """Its untranslated name, in a report's own words, and its style."""
    if verdict in VERDICTS:
        return verdict_name(verdict, words), verdict
    return _OTHER_VERDICTS[verdict]


@dataclass(frozen=True)
class ListedCase:
    case: Case
    record: Any

    @property
    def words(self) -> str:
        """Only a report chooses the words for its verdicts."""
        return getattr(self.record, "verdict_words", "")

    @property
    def is_report(self) -> bool:
        return self.case.kind == REPORTS.key

    @property
    def kind_name(self) -> str:
        record = self.record
        return record.get_kind_display() if self.is_report else str(record._meta.verbose_name)

    @property
    def changes(self) -> list[NamedChange]:
        return [*map(self._named, self.case.comparison.changes)]

    @property
    def gravest_changes(self) -> list[NamedChange]:
        return [*map(self._named, self.case.comparison.gravest_first[:_CHANGES_IN_A_LIST])]

    @property
    def further_changes(self) -> int:
        comparison = self.case.comparison
        return len(comparison.changes[_CHANGES_IN_A_LIST:]) + comparison.left_out

    def _named(self, change: Change) -> NamedChange:
        name = _("Total") if change.name == TOTAL else name_of(change)
        return NamedChange(
            table_of(change), _(name) if self.case.kind == STUDIES.key else name, change
        )


def name_of(change: Change) -> str:
    return f"{change.name}: {_(change.column)}" if change.column else change.name


def shift_text(change: Change) -> str:
    """To the place of the larger U's last digit; nothing if it does not move that far."""
    was, now, shift = change.was.amount, change.now_as_stated, change.shift
    if not (was and now and shift):
        return ""
    U = max(was.U, now.U)
    digits = round_like(shift, significant(U, 2)) if U else significant(shift, 3)
    return f"{'+' * (shift > 0)}{typeset(digits)} {was.unit}".strip() if float(digits) else ""


def table_of(change: Change) -> str:
    return " · ".join(filter(None, [change.table, change.stage and _(STAGES[change.stage])]))


def chosen(recheck: Recheck, query: Mapping[str, Any]) -> QuerySet[Case]:
    """The cases that the query's `show` asks for; all, if it names none of `FILTERS`."""
    cases, show = recheck.cases.all(), query.get("show")
    if show == UNDECIDED:
        return cases.filter(decision=None)
    if show == TO_CARRY_OUT:
        return cases.filter(not_carried_out())
    return cases.filter(gravity=gravity_of(Effect(show))) if show in list(Effect) else cases


def with_decisions(cases: QuerySet[Case]) -> QuerySet[Case]:
    return cases.select_related("decision__decided_by")


def listed(cases: Iterable[Case]) -> list[ListedCase]:
    cases, ids = list(cases), defaultdict(list)
    for case in cases:
        ids[case.kind].append(case.record_id)
    records = {kind: KINDS[kind].load(ids[kind]) for kind in ids}
    return [ListedCase(case, records[case.kind][case.record_id]) for case in cases]


def effect_counts(recheck: Recheck) -> dict[Effect, int]:
    rows = recheck.cases.values_list("gravity").annotate(count=Count("pk")).order_by("gravity")
    return {list(Effect)[gravity]: count for gravity, count in rows}


def computed_counts(recheck: Recheck) -> list[tuple[str, int]]:
    return [(_(KINDS[kind].heading), count) for kind, count in recheck.counts.items()]
