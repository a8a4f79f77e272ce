from typing import Annotated

from pydantic import Field

from apps.reports.evaluation import evaluate
from apps.reports.models import Report
from apps.reports.results.tables import Line
from apps.reports.results.work import Work
from apps.suppliers import reliances
from apps.versions.reviews import Review, reviews
from labunc.metrology.schema import Schema, parse

MOST_STANDARDS = 100


class _Standards(Schema):
    chosen_standards: Annotated[dict[Line, Line], Field(max_length=MOST_STANDARDS)]
    other_standards: Annotated[list[Line], Field(max_length=MOST_STANDARDS)]


@reviews(Report)
class ReportReview(Review[Report]):
    def prepare_draft(self, record: Report) -> None:
        parse(_Standards, {name: getattr(record, name) for name in _Standards.model_fields})
        if item := record.equipment:
            record.item = record.item or item.description
            record.item_identity = record.item_identity or item.serial or item.code

    def link(self, record: Report) -> None:
        reliances.store(record, Work(record).bases)

    def prepare_for_review(self, record: Report) -> None:
        evaluation = evaluate(record)
        evaluation.refuse_stops()
        record.content, record.job = evaluation.snapshot.stored(), None
