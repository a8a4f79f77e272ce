from apps.decisions.models.agreements import (
    Agreement,
    Answer,
    AnswerLink,
    Basis,
    Ending,
    Extent,
    Status,
)
from apps.decisions.models.versions import RuleVersion, Source, SpecificationVersion

__all__ = [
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
