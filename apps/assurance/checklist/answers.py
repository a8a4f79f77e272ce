from dataclasses import dataclass, field

from django.db import models
from django.utils.translation import gettext_lazy as _


class Outcome(models.TextChoices):
    """Whether the records hold the evidence. Whether it suffices is for the assessor to say."""

    ON_RECORD = "on_record", _("On record")
    MISSING = "missing", _("Missing")
    NOT_APPLICABLE = "not_applicable", _("Not applicable")


@dataclass(frozen=True)
class Link:
    title: str
    url: str


@dataclass
class Answer:
    """`notes` deserve an assessor's attention, but do not change the outcome as `gaps` do."""

    facts: list[str] = field(default_factory=list)
    evidence: list[Link] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    applies: bool = True

    @property
    def outcome(self) -> Outcome:
        if self.gaps:
            return Outcome.MISSING
        return Outcome.ON_RECORD if self.applies else Outcome.NOT_APPLICABLE
