from apps.decisions.models.agreements import Agreement, Answer, Basis, Ending, Status
from apps.decisions.models.versions import RuleVersion, Source, SpecificationVersion

__all__ = [
    "Agreement",
    "Answer",
    "Basis",
    "Ending",
    "RuleVersion",
    "Source",
    "SpecificationVersion",
    "Status",
]
