"""The law of propagation of uncertainty (GUM 5), degrees of freedom and coverage (GUM G)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from labunc.metrology.budget.correlation import Group, Matrix, clusters
from labunc.metrology.budget.dominant import Dominant, dominant_terms
from labunc.metrology.budget.prepared import Prepared
from labunc.metrology.finite import out_of_range
from labunc.metrology.model.taylor import Expansion, Vector
from labunc.metrology.student import effective_dof, t_factor
from labunc.notices import N_, Refusal


class Term(NamedTuple):
    """One independent part of u: a "component", "correlated" inputs, or a `Group` by its kind."""

    kind: str
    inputs: list[int]
    component: int | None
    contribution: float
    dof: float


@dataclass(frozen=True)
class Estimate:
    """`contributions` are c·u for each input. A sensitivity may be infinite only where u is 0."""

    value: float
    sensitivities: list[float]
    contributions: Vector
    terms: list[Term]
    u: float
    dof: float
    dof_for_k: float | None
    k: float
    dominant: Dominant | None

    @property
    def U(self) -> float:
        return self.k * self.u


def expand(budget: Prepared) -> Expansion:
    model, point = budget.model, [item.value for item in budget.inputs]
    if model.arguments:  # first, since a function's range says more than "no finite value"
        slots = model.tape.run(point)
        for argument in model.arguments:
            argument.check(slots)
    return Expansion(model.tape, point)


def estimate(budget: Prepared, expansion: Expansion, output: int) -> Estimate:
    result = budget.model.outputs[output]
    derivatives = expansion.derivatives(result.slot)
    sensitivities = [derivatives.get(index, 0.0) for index in range(len(budget.inputs))]
    pairs = list(zip(sensitivities, budget.inputs, strict=True))
    for index, (c, item) in enumerate(pairs):
        if item.u and not math.isfinite(c * item.u):
            raise Refusal.of(
                "outside_domain",
                N_("%(output)s has no finite sensitivity to %(name)s at the inputs' values."),
                field=f"inputs.{index}",
                output=result.name,
                name=item.name,
            )
    contributions = np.array([c * item.u if item.u else 0.0 for c, item in pairs])
    terms = _terms(budget, sensitivities, contributions)
    u = math.hypot(*(term.contribution for term in terms))
    dof = effective_dof(u, ((term.contribution, term.dof) for term in terms))
    coverage = budget.document.coverage
    used = truncated(dof) if coverage.truncate_dof else dof
    dominant = _dominant(budget, terms) if coverage.dominant else None
    k = dominant.k(coverage.level) if dominant else coverage.k or t_factor(coverage.level, used)
    if not math.isfinite(k * u):
        raise out_of_range()
    value = float(expansion.values[result.slot]) + 0.0
    dof_for_k = None if coverage.k or dominant else used
    return Estimate(value, sensitivities, contributions, terms, u, dof, dof_for_k, k, dominant)


def _dominant(budget: Prepared, terms: list[Term]) -> Dominant | None:
    are_rectangular = [
        term.component is not None
        and budget.inputs[term.inputs[0]].components[term.component].shape == "rectangular"
        for term in terms
    ]
    return dominant_terms([term.contribution for term in terms], are_rectangular)


def truncated(dof: float) -> float:
    """Down to a whole number (GUM G.4.1), but not for float error, and never down to zero."""
    if math.isinf(dof):
        return dof
    if math.isclose(dof, round(dof), rel_tol=1e-9):
        return float(round(dof))
    return float(math.floor(dof)) or dof


def _combined(contributions: Vector, correlation: Matrix) -> float:
    largest = float(np.abs(contributions).max())
    if not largest:
        return 0.0
    scaled = contributions / largest
    variance = float(scaled @ correlation @ scaled)
    # What is left of contributions that cancel is rounding, which a root would magnify.
    return largest * math.sqrt(variance) if variance > 1e-15 * len(scaled) else 0.0


def _correlated_sets(budget: Prepared, active: np.ndarray) -> list[list[int]]:
    """The contributing inputs that declared correlations join, and any read along with them."""
    if not budget.document.correlations:
        return []
    both = np.outer(active, active)
    declared = (budget.declared != 0) & both
    linked = declared.copy()
    for group in budget.groups:
        indices = [index for index, _ in group.members]
        linked[np.ix_(indices, indices)] = True
    return [c for c in clusters(linked & both) if declared[np.ix_(c, c)].sum() > len(c)]


def _group_dof(budget: Prepared, group: Group, contributions: list[float], u: float) -> float:
    """The group's, less what readings with a scatter of their own take away."""
    own = [
        (contribution * curve.scatter / curve.u, curve.own_dof)
        for (i, j), contribution in zip(group.members, contributions, strict=True)
        if (curve := budget.inputs[i].components[j].on_curve) and curve.own_dof is not None
    ]
    if not (own and u):
        return group.dof
    rest = u * math.sqrt(max(1 - math.fsum((part / u) ** 2 for part, _ in own), 0))
    return effective_dof(u, [(rest, group.dof), *own])


def _terms(budget: Prepared, sensitivities: list[float], contributions: Vector) -> list[Term]:
    inputs, terms = budget.inputs, []
    parts = {
        (i, j): sensitivities[i] * component.u
        for i in np.flatnonzero(contributions).tolist()
        for j, component in enumerate(inputs[i].components)
    }
    for cluster in _correlated_sets(budget, contributions != 0):
        u = _combined(contributions[cluster], budget.total[np.ix_(cluster, cluster)])
        terms.append(Term("correlated", cluster, None, u, min(inputs[i].dof for i in cluster)))
        for i in cluster:
            for j in range(len(inputs[i].components)):
                del parts[i, j]
    for group in budget.groups:
        if members := [i for i, j in group.members if (i, j) in parts]:
            shares = [parts.pop(member, 0.0) for member in group.members]
            u = _combined(np.array(shares), group.correlation)
            terms.append(Term(group.kind, members, None, u, _group_dof(budget, group, shares, u)))
    return terms + [
        Term("component", [i], j, abs(part), inputs[i].components[j].dof)
        for (i, j), part in parts.items()
    ]
