"""Correlations between inputs: declared, or taken from simultaneous readings (GUM 5.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from labunc.metrology.budget.document import Budget, Positions
from labunc.metrology.budget.inputs import Input
from labunc.metrology.budget.kinds import Readings
from labunc.notices import N_, Refusal

Matrix = NDArray[np.float64]


@dataclass(frozen=True)
class Simultaneous:
    """`members` are (input, component) indices; `correlation` is between those components alone."""

    members: tuple[tuple[int, int], ...]
    correlation: Matrix
    dof: int
    # How many of the members scatter at all.
    rank: int

    @property
    def drawn_dof(self) -> int:
        """Of their multivariate t: n − N (JCGM 102 5.3.2), or n − 1 where that leaves none."""
        return self.dof if self.has_too_few else self.dof + 1 - max(self.rank, 1)

    @property
    def has_too_few(self) -> bool:
        return self.rank > self.dof


def simultaneous_groups(budget: Budget) -> tuple[Simultaneous, ...]:
    positions, taken, groups = Positions(budget.inputs), set[int](), []
    for number, names in enumerate(budget.simultaneous):
        members, rows = [], list[list[float]]()
        for place, name in enumerate(names):
            field = f"simultaneous.{number}.{place}"
            index = positions.of(name, field)
            components = enumerate(budget.inputs[index].components)
            found = [(i, kind.sample) for i, kind in components if isinstance(kind, Readings)]
            if index in taken:
                template = N_("%(name)s is listed as simultaneous twice.")
                raise Refusal.of("invalid_value", template, field=field, name=name)
            if not found or (rows and len(found[0][1].deviations) != len(rows[0])):
                template = N_("%(name)s needs readings, as many as the others taken with it.")
                raise Refusal.of("invalid_value", template, field=field, name=name)
            component, sample = found[0]
            taken.add(index)
            members.append((index, component))
            rows.append([deviation / (sample.norm or 1) for deviation in sample.deviations])
        matrix = np.clip(np.inner(rows, rows), -1, 1)
        np.fill_diagonal(matrix, 1)
        groups.append(Simultaneous(tuple(members), matrix, len(rows[0]) - 1, sum(map(any, rows))))
    return tuple(groups)


def declared_correlation(budget: Budget, groups: Sequence[Simultaneous]) -> Matrix:
    positions, matrix = Positions(budget.inputs), np.identity(len(budget.inputs))
    group_of = {index: number for number, g in enumerate(groups) for index, _ in g.members}
    seen = set()
    for number, correlation in enumerate(budget.correlations):
        field = f"correlations.{number}.between"
        i, j = sorted(positions.of(name, field) for name in correlation.between)
        a, b = correlation.between
        if abs(correlation.r) > 1:
            template = N_("The correlation of %(a)s and %(b)s must be between −1 and 1.")
            field = f"correlations.{number}.r"
            raise Refusal.of("invalid_correlation", template, field=field, a=a, b=b)
        if i == j or (i, j) in seen or group_of.get(i, -1) == group_of.get(j):
            template = N_("The correlation of %(a)s and %(b)s is already settled.")
            raise Refusal.of("invalid_correlation", template, field=field, a=a, b=b)
        seen.add((i, j))
        matrix[i, j] = matrix[j, i] = correlation.r
    return matrix


def total_correlation(
    inputs: Sequence[Input], declared: Matrix, groups: Sequence[Simultaneous]
) -> Matrix:
    """Between whole inputs, whose other components dilute the correlation of their readings."""
    matrix = declared.copy()
    for group in groups:
        indices = [index for index, _ in group.members]
        parts = [inputs[i].components[c].u / (inputs[i].u or 1) for i, c in group.members]
        matrix[np.ix_(indices, indices)] = group.correlation * np.outer(parts, parts)
    np.fill_diagonal(matrix, 1)
    return matrix


def clusters(linked: NDArray[np.bool_]) -> list[list[int]]:
    """The sets of two or more indices that are linked, directly or through others."""
    left, found = set(np.flatnonzero(linked.sum(axis=1) > 1).tolist()), []
    while left:
        cluster = [min(left)]
        left -= {cluster[0]}
        for index in cluster:
            joined = left.intersection(np.flatnonzero(linked[index]).tolist())
            cluster.extend(joined)
            left -= joined
        found.append(sorted(cluster))
    return found


def square_root(correlation: Matrix, inputs: Sequence[Input]) -> Matrix:
    """L with L·Lᵀ = `correlation`, which may be singular but must be positive semi-definite."""
    root = np.identity(len(inputs))
    for cluster in clusters(correlation != 0):
        block = np.ix_(cluster, cluster)
        values, vectors = np.linalg.eigh(correlation[block])
        noise = 1e-13 * len(cluster)
        if values[0] < -noise:
            involved = [i for i, x in zip(cluster, vectors[:, 0], strict=True) if abs(x) > 1e-9]
            raise Refusal.of(
                "invalid_correlation",
                N_("The correlations between %(names)s cannot all be true at once."),
                field="correlations",
                names=", ".join(inputs[index].name for index in involved),
            )
        root[block] = vectors * np.sqrt(np.where(values > noise, values, 0))
    return root
