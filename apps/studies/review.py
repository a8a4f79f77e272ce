from collections import Counter

from django.utils.translation import gettext as _

from apps.studies.display import display_of
from apps.studies.kinds import design_of
from apps.studies.models import StudyVersion
from apps.versions.reviews import Change, Review, reviews

_MOST_ROWS_COMPARED = 30


@reviews(StudyVersion)
class StudyReview(Review[StudyVersion]):
    def prepare_draft(self, record: StudyVersion) -> None:
        record.document = record.result = None

    def prepare_for_review(self, record: StudyVersion) -> None:
        outcome = design_of(record).outcome
        record.document, record.result = outcome.document, outcome.stored

    def outline(self, record: StudyVersion) -> dict[str, str]:
        display = display_of(record)
        headline = [] if display.design.problems else display.headline()
        return {_("Name"): record.name, **dict(display.facts()), **dict(headline)}

    def compare(self, before: StudyVersion, after: StudyVersion) -> list[Change]:
        """Rows are compared by content, so that removing one does not change all below it."""
        old, new = (Counter(display_of(record).row_texts()) for record in (before, after))
        changes = super().compare(before, after)
        if old != new:
            changes.append(Change(_("Data"), _listed(old - new), _listed(new - old)))
        return changes


def _listed(rows: Counter[str]) -> str:
    lines = list(rows.elements())
    if (more := len(lines) - _MOST_ROWS_COMPARED) > 0:
        lines[_MOST_ROWS_COMPARED:] = [_("and %(count)s more") % {"count": more}]
    return "\n".join(lines)
