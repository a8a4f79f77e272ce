from apps.proficiency.display import scores_text
from apps.proficiency.models import Round
from apps.proficiency.results import Outcome
from apps.proficiency.scoring import scores_of
from apps.rechecks.comparison import Change, Comparison, Printed


def compare(record: Round) -> Comparison:
    changes = []
    for kept in record.outcomes:
        was = _printed(kept)
        now = _printed(kept.model_copy(update={"scores": scores_of(kept.measured)}))
        if was != now:
            changes.append(Change(name=kept.measured.name, was=was, now=now))
    return Comparison.of(len(record.results), changes)


def _printed(outcome: Outcome) -> Printed:
    return Printed(text=scores_text(outcome), verdict=outcome.signal)
