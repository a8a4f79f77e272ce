"""Make drafts of all that a file holds."""

from collections.abc import Mapping
from functools import cache

from apps.accounts.models import User
from apps.audit import services as audit
from apps.budgets import services as budgets
from apps.core.transactions import exclusive
from apps.decisions.characteristics import checked
from apps.decisions.models import SpecificationVersion
from apps.procedures import services
from apps.procedures.exchange import links
from apps.procedures.exchange.package import Package, PackedSpecification
from apps.procedures.models import ProcedureVersion
from apps.versions import services as versions
from labunc.notices import N_, Refusal


@exclusive()
def unpack(actor: User, package: Package, answers: Mapping[str, str]) -> ProcedureVersion:
    """`answers` has this laboratory's record for each of the package's links that has one."""
    _check(package, answers)
    ids: dict[int, int] = {}
    for packed in package.budgets:
        sheet = links.relinked_sheet(packed.worksheet, answers, ids).stored()
        ids[packed.id] = budgets.create(
            actor, name=packed.name, method=packed.method.value, worksheet=sheet
        ).pk
    content = package.model_dump(mode="json", include=set(ProcedureVersion.content_fields))
    content["plan"] = links.relinked_plan(package.plan, answers, ids)
    content["specification"] = package.specification and _specification(
        actor, package.specification
    )
    draft = services.create(actor, **content)
    audit.record(actor, N_("imported"), draft, after=dict(answers))
    return draft


def _check(package: Package, answers: Mapping[str, str]) -> None:
    if set(package.plan.budget_ids) - {budget.id for budget in package.budgets}:
        raise Refusal.of("invalid_value", N_("The file lacks a budget that its procedure needs."))
    candidates, asked = cache(links.candidates), package.links
    for link, answer in answers.items():
        if link not in asked or answer not in candidates(links.kind_of(link)):
            message = N_("“%(answer)s” cannot take the place of “%(link)s”.")
            raise Refusal.of("invalid_value", message, field="answers", answer=answer, link=link)


def _specification(actor: User, packed: PackedSpecification) -> SpecificationVersion:
    content = packed.model_dump(mode="json", exclude_defaults=True)
    content["characteristics"] = checked(content["characteristics"])
    return versions.create(actor, SpecificationVersion(**content))
