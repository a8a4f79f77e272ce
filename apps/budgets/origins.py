"""Inputs that are taken from elsewhere.

A row's `origin` is `budget:<version id>:<output>`, or `crm:<version id>:<property>`.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from django.apps import apps

from apps.budgets.worksheet.rows import Rows, arrange
from apps.budgets.worksheet.schema import Worksheet
from apps.crms import references
from apps.versions.models import Version
from labunc.metrology.budget import Source
from labunc.notices import N_, Notice, Refusal

if TYPE_CHECKING:
    from apps.budgets.models import BudgetVersion

_BUDGET = re.compile(r"budget:([0-9]{1,18}):(.+)")
# Each version that has been reached, with the sources of its own inputs.
_Known = dict[Version, dict[str, Source]]


@dataclass
class Taken:
    """`sources` are what `flatten` takes, and `versions` the approved versions behind them."""

    sources: dict[str, Source] = field(default_factory=dict)
    versions: list["BudgetVersion"] = field(default_factory=list)
    errors: list[Notice] = field(default_factory=list)


def origin_of(version: "BudgetVersion", output: str) -> str:
    return f"budget:{version.pk}:{output}"


def find(origin: str) -> "tuple[BudgetVersion, str] | None":
    """The approved version and the output that an origin names."""
    match = _BUDGET.fullmatch(origin)
    version = match and _versions().filter(pk=match[1], state="approved").first()
    return (version, match[2]) if match and version and match[2] in version.outputs else None


def describe(origin: str) -> str:
    found = find(origin)
    return f"{found[0]}: {found[1]}" if found else references.describe(origin) or origin


def of_budgets() -> dict[str, str]:
    """Each result of a current budget, described."""
    return {
        origin_of(version, output): f"{version}: {output}"
        for version in _versions().current().defer("worksheet", "own_document", "result")
        for output in version.outputs
    }


def choices(rows_origins: list[str]) -> dict[str, str]:
    """What an editor offers: all that is current, and whatever its rows name already."""
    offered = of_budgets() | references.choices()
    return offered | {o: describe(o) for o in rows_origins if o and o not in offered}


def resolve(rows: Rows) -> Taken:
    """For new work, which may take only from what is current."""
    taken, known = Taken(), _Known()
    for index, row in rows.inputs.items():
        if not row.origin:
            continue
        path = f"inputs.{index}.origin"
        try:
            version, source = _source(row.origin, known)
            if not version.is_current:
                template = N_("%(label)s has been superseded or retired. Choose a current version.")
                raise Refusal.of("not_current", template, label=version.label)
        except Refusal as refusal:
            taken.errors += refusal.under(path).notices
            continue
        if not row.origin.startswith(references.PREFIX):
            taken.versions.append(version)
        taken.sources[row.name] = source
        taken.errors = taken.errors or _two_versions(list(known), path)
    return taken


def certificates_of(sheet: Worksheet) -> set[int]:
    """The ids of the CRM certificates that a budget rests on, also through other budgets."""
    try:
        rows = arrange(sheet).inputs.values() if any(row.origins for row in sheet.inputs) else []
    except Refusal:  # a draft that is past the limits
        return set()
    ids: set[int] = set()
    for origin in {origin for row in rows for origin in row.origins}:
        if certified := references.find(origin):
            ids.add(certified[0].pk)
        elif chained := find(origin):
            ids.update(chained[0].certificates.values_list("pk", flat=True))
    return ids


def _source(origin: str, known: _Known) -> tuple[Any, Source]:
    """The approved budget or certificate that an origin names, and what it gives."""
    if certified := references.find(origin):
        known[certified[0]] = {}
        return certified[0], references.as_source(*certified)
    if origin.startswith(references.PREFIX):
        raise Refusal.of("invalid_value", N_("There is no such approved CRM certificate."))
    if not (found := find(origin)):
        raise Refusal.of("invalid_value", N_("There is no approved budget with this result."))
    version, output = found
    if version not in known:
        rows = arrange(version.sheet).inputs.values()
        known[version] = {row.name: _source(row.origin, known)[1] for row in rows if row.origin}
    key = re.sub("[- ]", "", version.label)
    return version, Source(key, version.own_document, output, known[version])


def _two_versions(reached: list[Version], path: str) -> list[Notice]:
    """They would count as independent, although they share most of their inputs."""
    template = N_(
        "The inputs rest on two versions of %(code)s, so what they share would be lost. "
        "First revise the budget that takes from the older one."
    )
    codes = Counter(version.code for version in reached)
    return [Notice.of("not_current", template, field=path, code=c) for c in codes if codes[c] > 1]


def _versions() -> Any:
    # The model calculates with this module, so it cannot be imported here.
    return apps.get_model("budgets", "BudgetVersion").objects
