from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.reports.results.work import Work
from apps.suppliers import reliances
from apps.versions.reviews import Review, reviews


@reviews(Report)
class ReportReview(Review[Report]):
    def link(self, record: Report) -> None:
        reliances.store(record, Work(record).bases)

    def prepare_for_review(self, record: Report) -> None:
        evaluation = evaluate(record)
        evaluation.refuse_stops()
        record.content, record.job = evaluation.snapshot.stored(), None
