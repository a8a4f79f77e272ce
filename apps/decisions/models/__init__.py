from apps.decisions.models.agreements import (
    Agreement,
    Answer,
    AnswerLink,
    Basis,
    Ending,
    Extent,
    Status,
)
from apps.decisions.models.versions import GUIDED_CHOICES, RuleVersion, Source, SpecificationVersion

__all__ = [
    "GUIDED_CHOICES",
    "Agreement",
    "Answer",
    "AnswerLink",
    "Basis",
    "Ending",
    "Extent",
    "RuleVersion",
    "Source",
    "SpecificationVersion",
    "Status",
]
