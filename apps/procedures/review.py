from apps.procedures import needs
from apps.procedures.display.outline import compare, outline
from apps.procedures.models import ProcedureVersion
from apps.procedures.problems import problems_of
from apps.versions import services as versions
from apps.versions.models import State
from apps.versions.reviews import Change, Review, reviews
from labunc.notices import N_, Refusal


@reviews(ProcedureVersion)
class ProcedureReview(Review[ProcedureVersion]):
    def prepare_draft(self, record: ProcedureVersion) -> None:
        record.submitted_with = {}
        if record.pk is None and record.number > 1:
            needs.take_up_current(record)

    def prepare_for_review(self, record: ProcedureVersion) -> None:
        _refuse_problems(record)
        record.submitted_with = {v.label: v.revision for v in needs.unapproved(record)}

    def prepare_for_approval(self, record: ProcedureVersion) -> None:
        """Approves what was submitted with it, unless that has changed since."""
        now = {version.label: version for version in needs.needed_by(record)}
        for label, revision in record.submitted_with.items():
            version = now.get(label)
            if version is None or version.revision != revision or version.state == State.DRAFT:
                message = N_(
                    "%(label)s has changed since the procedure was submitted. Return the "
                    "procedure, so that they are submitted together again."
                )
                raise Refusal.of("conflict", message, label=label)
        _refuse_problems(record)
        assert record.approver is not None
        for version in needs.unapproved(record):
            with needs.blamed(version):
                versions.approve(record.approver, version, version.revision, record.approval_note)

    def outline(self, record: ProcedureVersion) -> dict[str, str]:
        return outline(record)

    def compare(self, before: ProcedureVersion, after: ProcedureVersion) -> list[Change]:
        return compare(before, after)


def _refuse_problems(record: ProcedureVersion) -> None:
    if problems := problems_of(record):
        raise Refusal(problems)
