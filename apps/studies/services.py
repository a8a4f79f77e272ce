"""Changes to a draft study. Review and revision are in `apps.versions`."""

from copy import copy
from typing import Any

from apps.accounts.models import User
from apps.studies.kinds import design_of
from apps.studies.models import StudyVersion
from apps.versions import drafts
from apps.versions import services as versions
from labunc.notices import N_, Refusal


def create(actor: User, **content: Any) -> StudyVersion:
    return versions.create(actor, StudyVersion(**_checked(StudyVersion(), content)))


def save(actor: User, draft: StudyVersion, revision: int, **content: Any) -> StudyVersion:
    """Data that cannot be calculated yet are saved too, as long as each row can be read."""
    if content.get("kind", draft.kind) != draft.kind:
        raise Refusal.of("invalid_value", N_("A study's kind cannot change."), field="kind")
    return drafts.save(actor, draft, revision, **_checked(draft, content))


def _checked(study: StudyVersion, content: dict[str, Any]) -> dict[str, Any]:
    """The content, with its options and rows in the one form in which they are stored."""
    changed = copy(study)
    for name, value in content.items():
        setattr(changed, name, value)
    design = design_of(changed)
    rows = [row.model_dump(exclude_defaults=True) for row in design.rows]
    return content | {"options": design.options.model_dump(), "rows": rows}
