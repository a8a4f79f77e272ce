"""The interface of a supplier whose figures depend on the day and on the point of the work.

Nothing of such a supplier is written into a budget for good. Its input stays an input of the
budget, and each row of a report fills it in anew (see `apps.budgets.standards`).
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Literal

from apps.suppliers.interface import M, Occasion, Supplier
from apps.suppliers.registry import SUPPLIERS, supplier_of
from labunc.metrology.standards import Point

Part = Literal["correction", "value", "specification", "drift", "U", "mpe"]


@dataclass(frozen=True)
class Figures:
    """What a standard gives at one point: a value with U and k, with limits, or exact.

    Figures that have the same `shared_error` are fully correlated.
    """

    standard: str
    record: str
    part: Part
    point: Point
    value: float
    unit: str
    U: float | None = None
    k: float | None = None
    half_width: float | None = None
    shared_error: Hashable = None


# It asks nothing of the database. The point is None where the budget names none.
Lookup = Callable[[Point | None], Figures]


@dataclass(frozen=True)
class Role:
    """A standard that a budget names, and those that may stand in for it, each by its origin."""

    origin: str
    label: str
    stand_ins: dict[str, str]


class StandardSupplier(Supplier[M]):
    def lookup(self, origin: str, occasion: Occasion) -> Lookup:
        """Read all that the origin needs on that occasion. Both steps may raise a `Refusal`."""
        raise NotImplementedError

    def takes_members(self, origin: str) -> bool:
        """Whether it names a set, so that a row may have to say which members were used."""
        raise NotImplementedError

    def role(self, origin: str) -> Role | None:
        """None unless another standard could be used in its place."""
        raise NotImplementedError

    def standards(self) -> dict[str, str]:
        """The origins that name a whole standard, for work that takes no figure from it."""
        raise NotImplementedError

    def require_standard(self, origin: str, occasion: Occasion) -> None:
        """Refuse such an origin unless it names a standard with a certificate on that occasion."""
        raise NotImplementedError


def standard_supplier(origin: str) -> StandardSupplier[Any] | None:
    supplier = supplier_of(origin)
    return supplier if isinstance(supplier, StandardSupplier) else None


def all_standards() -> dict[str, str]:
    suppliers = (each for each in SUPPLIERS.values() if isinstance(each, StandardSupplier))
    return {origin: text for each in suppliers for origin, text in each.standards().items()}
