"""The result of a budget, as JSON data."""

import math
from collections.abc import Iterator
from typing import Any

from labunc.metrology.budget.prepared import Prepared
from labunc.metrology.budget.propagation import Estimate, estimate, expand, truncated
from labunc.metrology.finite import finite_result
from labunc.metrology.model.lexer import canonical
from labunc.metrology.rounding import round_result
from labunc.notices import N_, Notice

NONLINEAR = 0.05
FEW_DOF = 10
# EA-4/02 has its rule for dominant terms at about 95 %. A rest this slight matters at no level.
_EA_LEVEL, _SLIGHT = 0.96, 0.03


@finite_result
def evaluate(budget: Prepared) -> dict[str, Any]:
    """The first-order result of a prepared budget."""
    expansion, model = expand(budget), budget.model
    spreads = {i: item.u * budget.root[i] for i, item in enumerate(budget.inputs) if item.u}
    outputs, estimates, warnings = {}, {}, list(budget.warnings)
    for index, output in enumerate(model.outputs):
        found = estimates[output.name] = estimate(budget, expansion, index)
        second = expansion.second_order(output.slot, spreads, found.u)
        outputs[output.name] = _output(budget, index, found, second)
        warnings += _warnings(budget, output.name, found, second)
    stated = {q.name: q.unit for q in (*budget.document.intermediates, *budget.document.outputs)}
    result: dict[str, Any] = {
        "outputs": outputs,
        "inputs": {
            item.name: {"value": item.value, "unit": item.unit, "u": item.u, "dof": null(item.dof)}
            for item in budget.inputs
        },
        "equations": [
            {
                "name": name,
                "value": float(expansion.values[slot]) + 0.0,
                "unit": stated.get(name) or unit,
            }
            for name, slot, unit, _ in model.equations
        ],
        "input_correlations": _input_correlations(budget),
    }
    if len(outputs) > 1:
        result["output_correlations"] = _output_correlations(budget, estimates)
    warnings += filter(None, (argument.check(expansion.values) for argument in model.arguments))
    warnings += _range_warnings(budget, result)
    return result | {"warnings": [notice.as_warning() for notice in _distinct(warnings)]}


def _range_warnings(budget: Prepared, result: dict[str, Any]) -> Iterator[Notice]:
    document = budget.document
    derived = {canonical(equation["name"]): equation for equation in result["equations"]}
    for items, figures_of in (
        (document.inputs, result["inputs"].get),
        (document.intermediates, lambda name: derived[canonical(name)]),
        (document.outputs, result["outputs"].get),
    ):
        for item in items:
            if item.valid:
                figures = figures_of(item.name)
                yield from item.valid.warnings(item.name, figures["value"], figures["unit"])


def _distinct(notices: list[Notice]) -> list[Notice]:
    return list({notice.text(): notice for notice in notices}.values())


def null(number: float | None) -> float | None:
    """JSON has no infinity."""
    return number if number is not None and math.isfinite(number) else None


def _output(budget: Prepared, index: int, found: Estimate, second: float | None) -> dict[str, Any]:
    document, output = budget.document, budget.model.outputs[index]
    rows = list(_rows(budget, found))
    correlated = any(term.kind != "component" for term in found.terms)
    rest = 100 - math.fsum(row["share_percent"] or 0 for row in rows) if correlated else 0.0
    return {
        "value": found.value,
        "unit": document.outputs[index].unit or output.unit,
        "temperature": output.temperature,
        "u": found.u,
        "dof": null(found.dof),
        "dof_for_k": null(found.dof_for_k),
        "probability": None if document.coverage.k else document.coverage.level,
        "k": found.k,
        "dominant": _dominant(budget, found),
        "U": found.U,
        "u_second_order": second,
        "display": round_result(found.value, found.U, up=document.rounding == "up")._asdict(),
        "rows": rows,
        "correlation_share_percent": rest if found.u else None,
        "dof_terms": [
            {
                "kind": term.kind,
                "inputs": [budget.inputs[i].name for i in term.inputs],
                "component": term.component,
                "contribution": term.contribution,
                "dof": null(term.dof),
            }
            for term in found.terms
        ],
    }


def _dominant(budget: Prepared, found: Estimate) -> dict[str, Any] | None:
    if (dominant := found.dominant) is None:
        return None
    terms = [found.terms[place] for place in dominant.terms]
    return {
        "distribution": dominant.distribution,
        "terms": [
            {"input": budget.inputs[t.inputs[0]].name, "component": t.component} for t in terms
        ],
        "beta": dominant.beta,
        "ratio": dominant.ratio,
    }


def _rows(budget: Prepared, found: Estimate) -> Iterator[dict[str, Any]]:
    """The table of EA-4/02, with one row for each component."""
    for item, sensitivity in zip(budget.inputs, found.sensitivities, strict=True):
        for index, component in enumerate(item.components):
            u = component.u
            contribution = sensitivity * u + 0.0 if u else 0.0
            yield {
                "input": item.name,
                "component": index,
                "kind": component.kind,
                "value": item.value,
                "unit": item.unit,
                "size": component.size * component.factor,
                "distribution": component.shape,
                "divisor": component.divisor,
                "u": u,
                "dof": null(component.dof),
                "sensitivity": null(sensitivity + 0.0),
                "contribution": contribution,
                "share_percent": 100 * (contribution / found.u) ** 2 if found.u else None,
            } | ({"formulas": dict(component.formulas)} if component.formulas else {})


def _input_correlations(budget: Prepared) -> list[dict[str, Any]]:
    rows, columns = (indices.tolist() for indices in budget.total.nonzero())
    return [
        {"between": [budget.inputs[i].name, budget.inputs[j].name], "r": float(budget.total[i, j])}
        for i, j in zip(rows, columns, strict=True)
        if i < j
    ]


def _output_correlations(budget: Prepared, found: dict[str, Estimate]) -> dict[str, Any]:
    directions = {name: e.contributions / e.u @ budget.root for name, e in found.items() if e.u}

    def between(a: str, b: str) -> float | None:
        if a not in directions or b not in directions:
            return None
        return 1.0 if a == b else max(-1.0, min(1.0, float(directions[a] @ directions[b])))

    return {a: {b: between(a, b) for b in found} for a in found}


def _warnings(
    budget: Prepared, name: str, found: Estimate, second: float | None
) -> Iterator[Notice]:
    for term in found.terms:
        if term.kind == "correlated" and math.isfinite(term.dof):
            yield Notice.of(
                "correlated_dof",
                N_(
                    "The Welch-Satterthwaite formula does not hold for the correlated inputs "
                    "%(names)s. They count as one term, with their lowest degrees of freedom."
                ),
                names=", ".join(budget.inputs[index].name for index in term.inputs),
            )
    if budget.document.coverage.k == 2 and truncated(found.dof) < FEW_DOF:
        yield Notice.of(
            "low_dof",
            N_(
                "%(name)s has only %(dof)s effective degrees of freedom, so k = 2 covers less "
                "than 95 %%. Give a probability instead."
            ),
            name=name,
            dof=f"{found.dof:.3g}",
        )
    if (
        found.dominant
        and found.dominant.ratio > _SLIGHT
        and budget.document.coverage.level > _EA_LEVEL
    ):
        template = N_(
            "The k of %(name)s leaves out the tails of the smaller terms, which matter above a "
            "probability of 95 %%. U may be too small: check it with Monte Carlo."
        )
        yield Notice.of("dominant_tails", template, name=name)
    noise = math.ulp(found.value)
    if second is None or abs(second - found.u) > max(NONLINEAR * found.u, noise):
        yield Notice.of(
            "nonlinear",
            N_(
                "The model of %(name)s is not linear enough: the next Taylor terms change u by "
                "more than 5 %%. Check the result with Monte Carlo."
            ),
            name=name,
        )
