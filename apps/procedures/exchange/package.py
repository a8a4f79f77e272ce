"""The file. Records that belong to one laboratory are only named in it: see `links`."""

import json
from typing import Annotated, Any, Literal

from pydantic import Field

from apps.budgets.models import BudgetVersion, Method
from apps.budgets.supplier import BudgetSupplier
from apps.budgets.worksheet.schema import Worksheet
from apps.core.fields import to_json
from apps.decisions.characteristics import Characteristic
from apps.decisions.models import Source
from apps.decisions.verdict_words import VerdictWords
from apps.procedures.exchange import links
from apps.procedures.mapping import FileMapping
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Plan, Wording
from apps.reports.models import Kind, Language
from apps.reports.results.tables import Id, Line
from labunc.metrology.schema import Flag, Schema, parse
from labunc.notices import N_, Refusal

FORMAT = "labunc procedure 1"
MEGABYTES = 5
Name = Annotated[Line, Field(min_length=1, max_length=200)]


class PackedBudget(Schema):
    """`id` is what the plan, and the budgets after this one, call it."""

    id: Id
    name: Name
    method: Method
    worksheet: Worksheet


class PackedSpecification(Schema):
    name: Name
    source_kind: Source
    source_reference: Line = ""
    characteristics: Annotated[list[Characteristic], Field(min_length=1, max_length=100)]


class Package(Schema):
    format: Literal["labunc procedure 1"]
    name: Name
    kind: Kind
    language: Language
    verdict_words: VerdictWords
    with_budgets: Flag
    with_plots: Flag
    wording: Wording
    plan: Plan
    mapping: FileMapping
    specification: PackedSpecification | None = None
    budgets: Annotated[list[PackedBudget], Field(max_length=100)] = []
    names: Annotated[dict[Line, Line], Field(max_length=2000)] = {}  # of what is linked to

    @property
    def links(self) -> list[str]:
        sheets = [budget.worksheet for budget in self.budgets]
        return links.named_in(self.plan, sheets)


def pack(procedure: ProcedureVersion) -> dict[str, Any]:
    plan, specification = procedure.planned, procedure.specification
    budgets: dict[int, BudgetVersion] = {}
    for budget in BudgetVersion.objects.filter(pk__in=plan.budget_ids):
        _gather(budget, budgets)
    named = links.named_in(plan, [budget.sheet for budget in budgets.values()])
    return {
        "format": FORMAT,
        **{field: getattr(procedure, field) for field in procedure.content_fields},
        "specification": specification
        and {field: getattr(specification, field) for field in specification.content_fields},
        "budgets": [
            {"id": pk, **{field: getattr(budget, field) for field in budget.content_fields}}
            for pk, budget in budgets.items()
        ],
        "names": {link: links.described(link)[:300] for link in named},
    }


def read_package(text: str) -> Package:
    if len(text.encode(errors="replace")) > MEGABYTES * 2**20:
        raise Refusal.of("too_large", N_("The file is over %(n)s MB."), n=MEGABYTES)
    try:
        document = json.loads(text)
        to_json(document).encode()  # JSON can spell text and numbers that no database takes.
    except (ValueError, RecursionError):
        document = None
    return package_in(document)


def package_in(document: Any) -> Package:
    if not (isinstance(document, dict) and document.get("format") == FORMAT):
        message = N_("This is not a procedure that this version of labunc has exported.")
        raise Refusal.of("invalid_value", message)
    return parse(Package, document)


def _gather(budget: BudgetVersion, budgets: dict[int, BudgetVersion]) -> None:
    """With those that it takes results from, and after them."""
    for row in budget.sheet.inputs:
        if (named := BudgetSupplier.find(row.origin)) and named[0].pk not in budgets:
            _gather(named[0], budgets)
    budgets[budget.pk] = budget
