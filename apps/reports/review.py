from apps.reports import materials, snapshot
from apps.reports.models import Report
from apps.suppliers import reliances
from apps.versions.reviews import Review, reviews
from labunc.notices import Refusal


@reviews(Report)
class ReportReview(Review[Report]):
    def link(self, record: Report) -> None:
        reliances.store(record, materials.bases(record))

    def prepare_for_review(self, record: Report) -> None:
        taken = snapshot.take(record)
        if taken.problems:
            raise Refusal(taken.problems)
        record.content, record.job = taken.content, None
        record.remarks = [remark.as_stored() for remark in taken.evaluation.remarks]
