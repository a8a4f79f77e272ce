from apps.proficiency import scoring
from apps.proficiency.models import Round
from apps.versions.reviews import Review, reviews
from labunc.notices import N_, Refusal


@reviews(Round)
class RoundReview(Review[Round]):
    def prepare_draft(self, record: Round) -> None:
        outcomes = scoring.evaluate(record)
        record.results = [outcome.model_dump(exclude_none=True) for outcome in outcomes]
        record.bad_scores = sum(outcome.signal == "action" for outcome in outcomes)

    def link(self, record: Round) -> None:
        record.covers.set({each.scope_item for each in record.outcomes if each.scope_item})

    def prepare_for_review(self, record: Round) -> None:
        if not record.entries:
            raise Refusal.of("missing", N_("Add the results."), field="entries")
        self.prepare_draft(record)
