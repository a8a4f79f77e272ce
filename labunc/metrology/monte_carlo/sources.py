"""How inputs are drawn: each on its own, or jointly with those that it is correlated with."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol

import numpy as np
from numpy.random import Generator

from labunc.metrology.budget.correlation import Group, Matrix, clusters
from labunc.metrology.budget.inputs import Input
from labunc.metrology.budget.prepared import Prepared
from labunc.metrology.distributions import NORMAL, Distribution
from labunc.metrology.model.tape import Tape
from labunc.metrology.model.taylor import Vector
from labunc.metrology.monte_carlo.curves import ReadFromCurve, place_of
from labunc.notices import N_, Refusal

MOST_JOINT_COMPONENTS = 1000


class Source(Protocol):
    """Draws the inputs at `slots` of a tape, independently of every other source."""

    slots: Sequence[int]

    def draw(self, random: Generator, outs: Sequence[Vector]) -> Iterator[None]:
        """Fill one array for each slot, yielding wherever the work may be abandoned."""


class Independent:
    """`parts` are the shape and the scale of each error that is added to the value."""

    def __init__(
        self, slot: int, value: float, parts: Sequence[tuple[Distribution, float]]
    ) -> None:
        self.slots: Sequence[int] = (slot,)
        self.value, self.parts = value, parts

    def draw(self, random: Generator, outs: Sequence[Vector]) -> Iterator[None]:
        [out], [(shape, scale), *others] = outs, self.parts
        shape.draw(random, self.value, scale, out)
        for shape, scale in others:
            error = np.empty_like(out)
            shape.draw(random, 0, scale, error)
            out += error
        yield


class Joint:
    """A Gaussian copula over the components' own shapes.

    The components of a group share one chi-squared divisor instead, which makes a multivariate t.
    """

    def __init__(self, budget: Prepared, slots: Sequence[int]) -> None:
        self.slots = slots
        self.values = [budget.inputs[slot].value for slot in slots]
        members = [(i, j) for i in slots for j, c in enumerate(budget.inputs[i].components) if c.u]
        if len(members) > MOST_JOINT_COMPONENTS:
            template = N_("Monte Carlo can correlate at most %(most)s components with each other.")
            most = MOST_JOINT_COMPONENTS
            raise Refusal.of("invalid_value", template, field="correlations", most=most)
        groups = {m: n for n, group in enumerate(budget.groups) for m in group.members}
        self.groups = {groups[m]: budget.groups[groups[m]] for m in members if m in groups}
        self.parts = [
            (slots.index(i), budget.inputs[i].components[j], groups.get((i, j))) for i, j in members
        ]
        values, vectors = np.linalg.eigh(_score_correlation(budget, slots, members))
        # The symmetric root is unique, whichever eigenvectors the library happens to give.
        self.root = vectors * np.sqrt(np.where(values > 1e-13 * len(values), values, 0)) @ vectors.T

    def draw(self, random: Generator, outs: Sequence[Vector]) -> Iterator[None]:
        for out in outs:
            out.fill(0)
        # In pieces, so that the scores of many components take little memory.
        step = 2**19 // len(self.parts)
        for start in range(0, len(outs[0]), step):
            self._add_errors(random, [out[start : start + step] for out in outs])
            yield
        for out, value in zip(outs, self.values, strict=True):
            out += value

    def _add_errors(self, random: Generator, outs: Sequence[Vector]) -> None:
        size = len(outs[0])
        # Not a matrix product: the bits of BLAS may depend on its number of threads.
        scores = np.einsum("ij,jk->ik", self.root, random.standard_normal((len(self.root), size)))
        divisors = {n: _divisor(random, group, size) for n, group in self.groups.items()}
        for row, (place, component, group) in zip(scores, self.parts, strict=True):
            error = (
                component.distribution.at_scores(row) if group is None else row / divisors[group]
            )
            np.add(outs[place], component.scale * error, out=outs[place])


def _divisor(random: Generator, group: Group, size: int) -> Vector:
    dof = group.drawn_dof
    spread = np.ones(size) if math.isinf(dof) else np.sqrt(random.chisquare(dof, size) / dof)
    return spread / group.widening


def _score_correlation(
    budget: Prepared, slots: Sequence[int], members: list[tuple[int, int]]
) -> Matrix:
    """Between the components' normal scores, such that whole inputs have the budget's correlation.

    An input's components stay independent, and each takes a part in proportion to its u.
    """
    own = np.identity(len(members))
    for group in budget.groups:
        present = [n for n, member in enumerate(group.members) if member in members]
        places = [members.index(group.members[n]) for n in present]
        own[np.ix_(places, places)] = group.correlation[np.ix_(present, present)]
    weights = np.zeros((len(slots), len(members)))
    for place, (i, j) in enumerate(members):
        weights[slots.index(i), place] = budget.inputs[i].components[j].u / budget.inputs[i].u
    between = weights @ own @ weights.T
    regression = own @ weights.T @ np.linalg.pinv(between, rcond=1e-10, hermitian=True)
    return own + regression @ (budget.total[np.ix_(slots, slots)] - between) @ regression.T


def sources_of(budget: Prepared) -> list[Source]:
    uncertain = np.array([item.u > 0 for item in budget.inputs], dtype=bool)
    linked = budget.declared != 0
    for group in budget.groups:
        # Even at r = 0, since they share their divisor.
        indices = [index for index, _ in group.members]
        linked[np.ix_(indices, indices)] = True
    joint = clusters(linked & np.outer(uncertain, uncertain))
    alone = sorted(set(np.flatnonzero(uncertain).tolist()).difference(*joint))
    outputs = [output.slot for output in budget.model.outputs]
    inputs = {slot: budget.inputs[slot] for slot in alone if not place_of(budget.inputs[slot])}
    return [
        *(_together(budget, slots) for slots in joint),
        *(ReadFromCurve([slot], [budget.inputs[slot]]) for slot in alone if slot not in inputs),
        *independent_sources(budget.model.tape, outputs, inputs),
    ]


def _together(budget: Prepared, slots: Sequence[int]) -> Source:
    """Beside a declared correlation, a curve is taken as straight about each value read from it."""
    inputs = [budget.inputs[slot] for slot in slots]
    is_declared = np.count_nonzero(budget.declared[np.ix_(slots, slots)]) > len(slots)
    if all(map(place_of, inputs)) and not is_declared:
        return ReadFromCurve(slots, inputs)
    return Joint(budget, slots)


def independent_sources(
    tape: Tape, outputs: Sequence[int], inputs: Mapping[int, Input]
) -> Iterator[Source]:
    """For inputs, by slot, that are correlated with no other."""
    normals = {
        slot: math.hypot(*(c.u for c in item.components if c.shape == "normal"))
        for slot, item in inputs.items()
    }
    _pool(normals, tape, outputs)
    for slot, item in inputs.items():
        parts = [(c.distribution, c.scale) for c in item.components if c.u and c.shape != "normal"]
        if normals[slot]:
            parts.append((NORMAL, normals[slot]))
        if parts:
            yield Independent(slot, item.value, parts)


def _pool(normals: dict[int, float], tape: Tape, outputs: Sequence[int]) -> None:
    """Normal errors that act only through their sum are one normal error: draw that one."""
    reads = Counter([*outputs, *(slot for step in tape.instructions for slot in step.operands)])
    carriers = {slot: slot for slot, u in normals.items() if u}
    for slot, op, operands, _, _ in tape.instructions:
        carried = [carriers[o] for o in operands if o in carriers and reads[o] == 1]
        if carried and op in ("add", "sub"):
            kept = carriers[slot] = carried[0]
            for other in carried[1:]:
                normals[kept], normals[other] = math.hypot(normals[kept], normals[other]), 0.0
