"""All the suppliers, and the questions that are put to them together."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from apps.suppliers.interface import Basis, Evidence, Occasion, Supplier
from labunc.findings import Finding

S = TypeVar("S", bound=type[Supplier[Any]])
BasisCheck = Callable[[list[Basis[Any]], Occasion], Iterable[Finding]]

SUPPLIERS: dict[str, Supplier[Any]] = {}
_CHECKS: list[BasisCheck] = []


def register(supplier: S) -> S:
    SUPPLIERS[supplier.key] = supplier()
    return supplier


def basis_check(check: BasisCheck) -> BasisCheck:
    """Register a check on other apps' records, as trueness checks are on reference materials."""
    _CHECKS.append(check)
    return check


def supplier_of(origin: str) -> Supplier[Any] | None:
    return SUPPLIERS.get(origin.partition(":")[0])


def describe(origin: str) -> str:
    supplier = supplier_of(origin)
    return (supplier and supplier.describe(origin)) or origin


def choices(in_use: Iterable[str] = ()) -> dict[str, str]:
    """What an editor offers: all that is current, and whatever its rows name already."""
    offered = {o: text for each in SUPPLIERS.values() for o, text in each.choices().items()}
    return offered | {o: describe(o) for o in in_use if o and o not in offered}


def bases_of(origins: Iterable[str], occasion: Occasion) -> list[Basis[Any]]:
    """Each record behind these origins, however indirectly, once."""
    waiting, asked = list(origins), set[str]()
    reached: dict[Any, Basis[Any]] = {}
    for origin in waiting:
        supplier = supplier_of(origin)
        if supplier is None or origin in asked:
            continue
        asked.add(origin)
        for basis in supplier.bases(origin, occasion):
            if earlier := reached.get(basis.record):
                basis = replace(earlier, parts=earlier.parts | basis.parts)
            else:
                waiting += supplier.origins(basis)
            reached[basis.record] = basis
    return list(reached.values())


def findings_on(bases: list[Basis[Any]], occasion: Occasion) -> Iterator[Finding]:
    for basis in bases:
        yield from basis.supplier.findings(basis, occasion)
    for check in _CHECKS:
        yield from check(bases, occasion)


def evidence_of(bases: Iterable[Basis[Any]]) -> Iterator[tuple[Basis[Any], Evidence]]:
    """Of these records, and then of each further link in their chains, once."""
    waiting, seen = list(bases), set()
    for basis in waiting:
        if basis.record not in seen and (evidence := basis.supplier.evidence(basis)):
            seen.add(basis.record)
            waiting += evidence.upstream
            yield basis, evidence
