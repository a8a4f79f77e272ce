"""The example laboratory, made through the same services as any other. All of it is fictional."""

from apps.home.example import (
    batches,
    budgets,
    crms,
    decisions,
    equipment,
    inventories,
    method_studies,
    people,
    procedures,
    proficiency,
    recall,
    reports,
    study,
    validation,
    voltmeter,
)


def load() -> dict[str, dict[str, str]]:
    """Fill an empty database, and return the sign-ins by role."""
    cast, sign_ins = people.load()
    reports.load(cast, budgets.load(cast), decisions.load(cast))
    study.load(cast)
    inventories.load(cast)
    validation.load(cast)
    crms.load(cast)
    method_studies.load(cast)
    standards = equipment.load(cast)
    voltmeter.load(cast, standards.calibrator)
    procedures.load(cast, standards)
    recall.load(cast)
    proficiency.load(cast)
    batches.load(cast)
    return sign_ins
