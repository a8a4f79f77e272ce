"""Correlations between inputs: declared, from simultaneous readings, or from one curve."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from labunc.metrology.budget.document import Budget, Positions
from labunc.metrology.budget.inputs import Input
from labunc.metrology.budget.kinds import Readings
from labunc.metrology.model.lexer import canonical
from labunc.notices import N_, Refusal

Matrix = NDArray[np.float64]


@dataclass(frozen=True)
class Group:
    """Components whose sizes come from one set of data: "simultaneous" readings, or a "curve".

    `members` are (input, component) indices, and `correlation` is between those components alone.
    As a multivariate t they have `drawn_dof`, and their u are multiplied by `widening`.
    """

    kind: str
    members: tuple[tuple[int, int], ...]
    correlation: Matrix
    dof: float
    drawn_dof: float
    widening: float = 1.0
    has_too_few: bool = False


def simultaneous_groups(budget: Budget) -> tuple[Group, ...]:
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
        # n − N (JCGM 102 5.3.2), over the inputs that scatter; or n − 1, where that leaves none.
        dof, left = len(rows[0]) - 1, len(rows[0]) - max(sum(map(any, rows)), 1)
        drawn = left if left > 0 else dof
        widening = math.sqrt(dof / drawn)
        groups.append(Group("simultaneous", tuple(members), matrix, dof, drawn, widening, left < 1))
    return tuple(groups)


def curve_groups(budget: Budget, inputs: Sequence[Input]) -> Iterator[Group]:
    """Components with the same points and the same fit are read from one curve."""
    by_curve = defaultdict(list)
    for i, item in enumerate(inputs):
        for j, component in enumerate(item.components):
            if component.on_curve and component.on_curve.u:
                by_curve[component.on_curve.key].append(((i, j), component.on_curve))
    for shared in (each for each in by_curve.values() if len(each) > 1):
        members, curves = zip(*shared, strict=True)
        if not _is_declared(budget, [inputs[i] for i, _ in members]):
            rows = [np.divide(curve.loadings, curve.u) for curve in curves]
            matrix = np.clip(np.inner(rows, rows), -1, 1)
            np.fill_diagonal(matrix, 1)
            drawn = min(curve.effective_dof for curve in curves)
            yield Group("curve", members, matrix, curves[0].dof, drawn)


def _is_declared(budget: Budget, sharing: list[Input]) -> bool:
    """Whether the document correlates inputs that share a line, which then is all that counts."""
    names = {canonical(item.name) for item in sharing}
    for number, correlation in enumerate(budget.correlations):
        if names.issuperset(map(canonical, correlation.between)):
            if any(component.kind == "curve" for component in sharing[0].components):
                raise _settled(*correlation.between).under(f"correlations.{number}.between")
            return True
    return False


def _settled(a: str, b: str) -> Refusal:
    template = N_("The correlation of %(a)s and %(b)s is already settled.")
    return Refusal.of("invalid_correlation", template, a=a, b=b)


def declared_correlation(budget: Budget, groups: Sequence[Group]) -> Matrix:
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
            raise _settled(a, b).under(field)
        seen.add((i, j))
        matrix[i, j] = matrix[j, i] = correlation.r
    return matrix


def total_correlation(inputs: Sequence[Input], declared: Matrix, groups: Sequence[Group]) -> Matrix:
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
