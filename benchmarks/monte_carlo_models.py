"""The four budgets of the Monte Carlo benchmark."""

from typing import Any

Document = dict[str, Any]


def _input(name: str, value: float, kind: str | None = None, **fields: float) -> Document:
    return {"name": name, "value": value, "components": [{"kind": kind, **fields}] if kind else []}


def _budget(expression: str, inputs: list[Document], probability: float = 0.95) -> Document:
    return {
        "type": "budget",
        "model": [f"y = {expression}"],
        "outputs": [{"name": "y"}],
        "inputs": inputs,
        "coverage": {"probability": probability},
    }


def _fifty_inputs() -> Document:
    """Ten terms, each with two normal inputs, a t, a rectangular and a triangular one."""
    terms, inputs = [], []
    for n in range(10):
        terms.append(f"a{n} * b{n} / c{n} * (1 + d{n}) + g{n}")
        inputs += [
            _input(f"a{n}", 10 + n, "normal", u=0.05),
            _input(f"b{n}", 2, "student_t", u=0.01, dof=4 + n),
            _input(f"c{n}", 5, "normal", u=0.02),
            _input(f"d{n}", 0, "rectangular", half_width=0.005),
            _input(f"g{n}", 0, "triangular", half_width=0.03),
        ]
    return _budget(" + ".join(terms), inputs)


MODELS = {
    "one-point": _budget(
        "C1 / R1 * Rx",
        [
            _input("C1", 994.4, "normal", u=23.2),
            _input("R1", 10432, "student_t", u=103.5, dof=2),
            _input("Rx", 182, "student_t", u=36.4, dof=10),
        ],
    ),
    # JCGM 101 9.3
    "mass": _budget(
        "(mR + dmR) * (1 + (rhoa - 1.2) * (1 / rhoW - 1 / rhoR)) - 100000",
        [
            _input("mR", 100000, "normal", u=0.05),
            _input("dmR", 1.234, "normal", u=0.02),
            _input("rhoa", 1.2, "rectangular", half_width=0.1),
            _input("rhoW", 8000, "rectangular", half_width=1000),
            _input("rhoR", 8000, "rectangular", half_width=50),
        ],
    ),
    # JCGM 101 9.5
    "gauge block": _budget(
        "Ls + D + d1 + d2 - Ls * (dalpha * (theta0 + Delta) + alphas * dtheta) - 50000000",
        [
            _input("Ls", 50000623, "student_t", u=25, dof=18),
            _input("D", 215, "student_t", u=6, dof=24),
            _input("d1", 0, "student_t", u=4, dof=5),
            _input("d2", 0, "student_t", u=7, dof=8),
            _input("alphas", 11.5e-6, "rectangular", half_width=2e-6),
            _input("theta0", -0.1, "normal", u=0.2),
            _input("Delta", 0, "arcsine", half_width=0.5),
            _input("dalpha", 0, "curvilinear_trapezoid", half_width=1e-6, d=1e-7),
            _input("dtheta", 0, "curvilinear_trapezoid", half_width=0.05, d=0.025),
        ],
        0.99,
    ),
    "50 inputs": _fifty_inputs(),
}
