"""Fit a curve. The normal equations are never formed, since they square the condition number."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from labunc.metrology.curve.distances import Distances, Points
from labunc.metrology.curve.document import Curve
from labunc.metrology.curve.equation import Equation
from labunc.metrology.curve.fit import Fit
from labunc.metrology.curve.shapes import Array, Polynomial, Shape
from labunc.metrology.finite import out_of_range
from labunc.notices import N_, Refusal

# Beyond this condition number, too few digits of the covariance are right.
_MOST_CONDITION = 1e11
# A fit has converged when the next step is this small a part of the parameters' uncertainty.
_CONVERGED = 1e-4
_POLISHING_STEPS = 30
# A search may take this many operations on points, so that one that fails ends in seconds.
_MOST_WORK = 20_000_000
_MOST_EVALUATIONS = 3_000


class _Linearised(NamedTuple):
    """The problem about `coefficients`: its unscaled covariance root, and the next step."""

    coefficients: Array
    distances: Distances
    root: Array
    # The Gauss-Newton step is `root @ offset`.
    offset: Array

    @property
    def has_converged(self) -> bool:
        scatter = math.hypot(*self.distances.signed) / math.sqrt(len(self.distances.signed))
        return math.hypot(*self.offset) <= _CONVERGED * scatter + math.hypot(*self.distances.noise)


def fit_curve(curve: Curve) -> Fit:
    """The least-squares curve, or a `Refusal` that gives the cause."""
    points = Points.of(curve)
    with np.errstate(all="ignore"):
        shape: Shape
        if curve.degree is not None:
            shape = Polynomial.over(curve.x, curve.degree, curve.through_zero)
            _check_count(curve, len(shape.names))
            solution = _fit_polynomial(shape, points)
        else:
            start = curve.start or {}
            shape = Equation.compile(curve.equation or "", list(start))
            _check_count(curve, len(start))
            solution = _fit_equation(shape, points, np.array(list(start.values()), float))
        signed, adjusted_x, _, noise = solution.distances
        if (np.abs(signed) <= noise).all():
            signed = np.zeros_like(signed)
        unscaled = Fit(curve, shape, solution.coefficients, solution.root, signed, adjusted_x)
        fit = replace(unscaled, root=unscaled.root * unscaled.scale)
    if not (np.isfinite(fit.root).all() and np.isfinite(fit.coefficients).all()):
        raise out_of_range()
    return fit


def _check_count(curve: Curve, parameters: int) -> None:
    distinct = len(set(curve.x) - {0.0} if curve.through_zero else set(curve.x))
    if distinct < parameters:
        template = N_("This curve needs at least %(least)s different x, and there are %(count)s.")
        raise Refusal.of("too_few_points", template, field="x", least=parameters, count=distinct)
    if curve.is_scaled and len(curve.x) == parameters:
        template = N_("This curve needs at least %(least)s points, to show their scatter about it.")
        raise Refusal.of("too_few_points", template, field="x", least=parameters + 1)


def _fit_polynomial(shape: Polynomial, points: Points) -> _Linearised:
    def solved(u_y: Array) -> _Linearised:
        exact_x = replace(points, u_x=None, u_y=u_y)
        solution = _linearise(shape, exact_x, np.zeros(len(shape.names)))
        # The first step solves a linear problem, and the second removes its float error.
        for _ in range(2):
            solution = solution and _stepped(shape, exact_x, solution)
        if solution is None:
            raise out_of_range()
        return solution

    solution = solved(points.u_y)
    if points.u_x is None:
        return solution
    carried = np.hypot(points.u_y, shape.slope(points.x, solution.coefficients) * points.u_x)
    return _search(shape, points, solved(carried).coefficients)


def _fit_equation(shape: Equation, points: Points, start: Array) -> _Linearised:
    exact_x = replace(points, u_x=None)
    distances = exact_x.distances(shape, start)
    faulty = ~np.isfinite(distances.signed + _jacobian(shape, start, distances).sum(axis=1))
    if faulty.any():
        raise Refusal.of(
            "outside_domain",
            N_("With the starting values, the equation has no finite value or slope at x = %(x)s."),
            field="start",
            x=f"{points.x[faulty][0]:.6g}",
        )
    if points.u_x is not None:
        # Far from the points, the nearest place on the curve is a poor guide.
        with suppress(Refusal):
            start = _search(shape, exact_x, start).coefficients
    return _search(shape, points, start)


def _search(shape: Shape, points: Points, start: Array) -> _Linearised:
    """The first minimum that one of the methods reaches from `start`."""
    causes = []
    for coefficients in _candidates(shape, points, start):
        try:
            solution = _polished(shape, points, coefficients)
        except Refusal as undetermined:
            causes.append(undetermined)
            continue
        if solution and solution.has_converged:
            return solution
    if causes:
        raise causes[0]
    if isinstance(shape, Equation):
        template = N_("The fit does not converge. Try other starting values, or another equation.")
        raise Refusal.of("not_converged", template, field="start")
    template = N_("The fit does not converge. Check the uncertainties of x, or lower the degree.")
    raise Refusal.of("not_converged", template, field="u_x")


def _candidates(shape: Shape, points: Points, start: Array) -> Iterator[Array]:
    """Where each method ends. From a poor start, one often succeeds where another is stranded."""
    from scipy.optimize import least_squares

    latest: dict[bytes, Distances] = {}

    def distances_at(coefficients: Array) -> Distances:
        if (key := coefficients.tobytes()) not in latest:
            latest.clear()
            latest[key] = points.distances(shape, coefficients)
        return latest[key]

    # SciPy squares what it is given, so it is given numbers near 1.
    size = math.hypot(*distances_at(start).signed) or 1.0
    if not math.isfinite(size):
        return
    units = np.where(start == 0, 1.0, np.abs(start))

    def residuals(scaled: Array) -> Array:
        signed = distances_at(scaled * units).signed / size
        return np.clip(np.nan_to_num(signed, nan=1e10), -1e10, 1e10)

    def jacobian(scaled: Array) -> Array:
        matrix = _jacobian(shape, scaled * units, distances_at(scaled * units))
        return np.nan_to_num(-matrix * units / size, posinf=0.0, neginf=0.0)

    operations = len(start) + (len(shape.tape) if isinstance(shape, Equation) else len(start))
    work = len(points.x) * operations * (1 if points.u_x is None else 10)
    most = max(30, min(_MOST_EVALUATIONS, _MOST_WORK // work))
    for method, x_scale in (("lm", "jac"), ("trf", 1.0), ("trf", 1 / units)):
        try:
            ending = least_squares(
                residuals,
                start / units,
                jacobian,
                method=method,
                x_scale=x_scale,
                max_nfev=most,
                ftol=1e-12,
                xtol=1e-14,
                gtol=1e-14 if method == "lm" else None,
            )
        except (ValueError, np.linalg.LinAlgError):  # it overflowed on its way
            continue
        yield ending.x * units


def _polished(shape: Shape, points: Points, coefficients: Array) -> _Linearised | None:
    """Take Gauss-Newton steps while they shrink. They see further than the sum of squares does."""
    best = _linearise(shape, points, coefficients)
    for _ in range(_POLISHING_STEPS):
        if best is None:
            break
        offset, norm = math.hypot(*best.offset), math.hypot(*best.distances.signed)
        if offset <= 1e-10 * norm:
            break
        try:
            following = _stepped(shape, points, best)
        except Refusal:
            break
        if following is None or math.hypot(*following.offset) >= offset:
            break
        worst = norm * (1 + 1e-9) + math.hypot(*best.distances.noise)
        if math.hypot(*following.distances.signed) > worst:
            break
        best = following
    return best


def _stepped(shape: Shape, points: Points, origin: _Linearised) -> _Linearised | None:
    return _linearise(shape, points, origin.coefficients + origin.root @ origin.offset)


def _jacobian(shape: Shape, coefficients: Array, distances: Distances) -> Array:
    return shape.gradient(distances.adjusted_x, coefficients) / distances.u[:, None]


def _linearise(shape: Shape, points: Points, coefficients: Array) -> _Linearised | None:
    """None where the curve is not finite; a `Refusal` where the points do not determine it."""
    distances = points.distances(shape, coefficients)
    jacobian = _jacobian(shape, coefficients, distances)
    if not (np.isfinite(distances.signed).all() and np.isfinite(jacobian).all()):
        return None
    sizes = np.abs(jacobian).max(axis=0)
    sizes[sizes == 0] = 1.0
    left, singular, right = np.linalg.svd(jacobian / sizes, full_matrices=False)
    if singular[-1] * _MOST_CONDITION <= singular[0]:
        raise _undetermined(shape, right[singular * _MOST_CONDITION <= singular[0]])
    root = right.T / singular / sizes[:, None]
    return _Linearised(coefficients, distances, root, left.T @ distances.signed)


def _undetermined(shape: Shape, free_directions: Array) -> Refusal:
    if isinstance(shape, Polynomial):
        template = N_(
            "The x lie too close together, or are weighted too unequally, for this degree."
        )
        return Refusal.of("undetermined", template, field="x")
    involved = np.abs(free_directions).max(axis=0) > 0.01
    return Refusal.of(
        "undetermined",
        N_(
            "The fit has no single solution: the points do not determine %(names)s. "
            "Try other starting values, or an equation with fewer parameters."
        ),
        field="start",
        names=", ".join(name for name, free in zip(shape.names, involved, strict=True) if free),
    )
