"""Write a calculation document into a worksheet, from which the same document follows."""

import re
from collections.abc import Mapping
from typing import Any

from apps.budgets.worksheet.formulas import is_formula, with_those_of_formulas
from apps.budgets.worksheet.numbers import as_text, form_of
from apps.budgets.worksheet.schema import Worksheet
from labunc.metrology.budget.document import Budget, Input, Output, Positions, read_budget
from labunc.metrology.budget.kinds import KINDS, AnyKind, FromCurve
from labunc.metrology.model import names
from labunc.metrology.model.lexer import canonical


def from_document(document: Any, origins: Mapping[str, str] | None = None) -> Worksheet:
    """`origins` says, by an input's name, where that is taken from."""
    budget = read_budget(document)
    positions = Positions(budget.inputs)
    taken = {positions.of(name, "origins"): origin for name, origin in (origins or {}).items()}
    found = names(budget.model, [item.name for item in budget.inputs])
    formulas = {canonical(item.name): item.formulas for item in budget.inputs}
    formulas |= {
        canonical(i.name): [i.at] for n, i in enumerate(budget.inputs) if i.at and n in taken
    }
    used = set(map(canonical, with_those_of_formulas(found.inputs, formulas, set())))
    inputs = [
        _input(item) | {"origin": taken.get(index, ""), "keep": canonical(item.name) not in used}
        for index, item in enumerate(budget.inputs)
    ]
    return Worksheet.read(
        {
            "model": "\n".join(re.sub(r"[\r\n]", " ", equation) for equation in budget.model),
            "title": budget.title or "",
            "description": budget.description or "",
            "inputs": inputs,
            "results": _results(budget, found.results),
            "correlations": [
                {"a": pair.between[0], "b": pair.between[1], "r": as_text(pair.r)}
                for pair in budget.correlations
            ],
            "simultaneous": [{"names": ", ".join(group)} for group in budget.simultaneous],
            "coverage": "k" if budget.coverage.k else "",
            "probability": as_text(budget.coverage.probability, "level"),
            "k": as_text(budget.coverage.k),
            "fractional_dof": not budget.coverage.truncate_dof,
            "dominant": budget.coverage.dominant,
            "units": "labels" if budget.units == "labels" else "",
            "monte_carlo": _monte_carlo(budget),
        }
    )


def _quantity(item: Output) -> dict[str, Any]:
    row = {name: getattr(item, name) for name in Output.model_fields if getattr(item, name)}
    if item.valid:
        row["valid"] = {end: as_text(number) for end, number in item.valid}
    return row


def _input(item: Input) -> dict[str, Any]:
    return _quantity(item) | {
        "value": as_text(item.value),
        "per_sample": item.per_sample,
        "at": item.at or "",
        "components": [_component(component) for component in item.components],
    }


def _component(component: AnyKind) -> dict[str, Any]:
    scale = "fraction" if component.unit or component.formulas else "percent"
    scale = scale if component.relative else ""
    texts = {name: getattr(component, name) or "" for name in ("kind", "title", "source", "unit")}
    for entry in KINDS[component.kind].all_entries:
        texts[entry.name] = as_text(getattr(component, entry.name), form_of(entry, scale))
    texts |= {name: f"={text}" for name, text in component.formulas.items() if not is_formula(text)}
    if isinstance(component, FromCurve):  # the editor has one spelling of each usual choice
        weights = component.weights or "known"
        texts["weights"] = "" if weights == "known" and not component.u_y else weights
        texts["read"] = "y" if component.read == "y" else ""
    return texts | {"scale": scale}


def _monte_carlo(budget: Budget) -> dict[str, str] | None:
    if not budget.monte_carlo:
        return None
    given = budget.monte_carlo.model_dump(exclude_unset=True)
    return {name: as_text(number) for name, number in given.items()}


def _results(budget: Budget, last: list[str]) -> list[dict[str, Any]]:
    """A role is written only where it differs from the one that follows from the model."""
    automatic = set(map(canonical, last))
    rows = [
        _quantity(item) | {"role": "" if canonical(item.name) in automatic else "output"}
        for item in budget.outputs
    ]
    rows += [
        _quantity(item) | {"role": "intermediate", "keep": True} for item in budget.intermediates
    ]
    listed = {canonical(row["name"]) for row in rows}
    return rows + [{"name": n, "role": "intermediate"} for n in last if canonical(n) not in listed]
