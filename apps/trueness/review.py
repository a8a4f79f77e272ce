from apps.trueness import evaluation
from apps.trueness.models import Check
from apps.versions.reviews import Review, reviews


@reviews(Check)
class CheckReview(Review[Check]):
    def prepare_draft(self, record: Check) -> None:
        record.results = evaluation.evaluate(record)
        record.is_significant = any(row["result"]["significant"] for row in record.results)

    def prepare_for_review(self, record: Check) -> None:
        evaluation.require_current(record)
        self.prepare_draft(record)
