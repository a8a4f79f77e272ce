"""From a round's entries to its scores."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated

from django.utils import timezone
from pydantic import Field

from apps.budgets.models import BudgetVersion
from apps.decisions.characteristics import folded
from apps.laboratory.models import ScopeItem
from apps.proficiency.models import Round
from apps.proficiency.results import MOST_ROWS, Measurement, Outcome, Score, ScoreName
from apps.versions.models import State
from labunc.metrology import calculate
from labunc.metrology.schema import Schema, parse
from labunc.notices import N_, Notice, Refusal


class _Entries(Schema):
    entries: Annotated[list[Measurement], Field(max_length=MOST_ROWS)]


def evaluate(record: Round) -> list[Outcome]:
    """An outcome for each entry, or a `Refusal` with the causes of all that have none."""
    entries = parse(_Entries, {"entries": record.entries}).entries
    budgets = BudgetVersion.objects.filter(
        state=State.APPROVED, pk__in={entry.budget for entry in entries}
    )
    series = dict(budgets.values_list("pk", "series"))
    outcomes, causes = [], list(_faults(record, entries, set(series)))
    for index, entry in enumerate(entries):
        try:
            scores = scores_of(entry)
        except Refusal as refusal:
            causes += refusal.under(f"entries.{index}").notices
            continue
        outcomes.append(
            Outcome(
                measured=entry,
                scores=scores,
                scope_item=entry.scope_item or record.scope_item_id,
                budget_series=series.get(entry.budget or 0),
            )
        )
    if causes:
        raise Refusal(causes)
    return outcomes


def scores_of(entry: Measurement) -> dict[ScoreName, Score]:
    document = {
        "type": "scores",
        "assigned": {"value": entry.assigned, "U": entry.assigned_U, "k": entry.assigned_k},
        "results": [{"value": entry.value, "U": entry.U, "k": entry.k}],
        "sigma": entry.sigma,
    }
    try:
        answer = calculate(document)
    except Refusal as refusal:
        raise Refusal(replace(notice, field="") for notice in refusal.notices) from None
    [result] = answer["results"]
    prefers_z_prime = any(each["code"] == "uncertain_assigned_value" for each in answer["warnings"])
    return {
        name: Score(value=result[name], signal=signal, counts=not (name == "z" and prefers_z_prime))
        for name, signal in result["signals"].items()
    }


def identity(analyte: str, sample: str | None) -> tuple[str, str]:
    """What tells one row of a round from another."""
    return folded(analyte), folded(sample or "")


def _faults(record: Round, entries: list[Measurement], budgets: set[int]) -> Iterator[Notice]:
    if record.measured_on > timezone.localdate():
        message, day = N_("%(day)s has not come yet."), str(record.measured_on)
        yield Notice.of("invalid_value", message, field="measured_on", day=day)
    scope, seen = set(ScopeItem.objects.values_list("pk", flat=True)), set()
    for index, entry in enumerate(entries):
        place = f"entries.{index}"
        if (key := identity(entry.analyte, entry.sample)) in seen:
            message = N_("“%(name)s” is here twice. Tell the rows apart by their sample or point.")
            yield Notice.of("invalid_value", message, field=f"{place}.analyte", name=entry.name)
        seen.add(key)
        if entry.scope_item and entry.scope_item not in scope:
            message = N_("There is no such entry in the scope.")
            yield Notice.of("invalid_value", message, field=f"{place}.scope_item")
        if entry.budget and entry.budget not in budgets:
            message = N_("There is no such approved budget.")
            yield Notice.of("invalid_value", message, field=f"{place}.budget")
