"""What was read from another document, before it becomes a certificate's draft."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from labunc.metrology.standards import Meaning
from labunc.metrology.standards.figures import converts, with_unit
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Notice, Refusal

# A point before adjustment is the same as one after it if they differ by less than this share.
_NEAR = 0.01


@dataclass(frozen=True)
class Result:
    """One result as the document states it. `heading` is that of its table."""

    heading: str
    point: float
    unit: str
    result: float
    result_unit: str
    U: float
    k: float
    is_before_adjustment: bool = False
    as_found: float | None = None


@dataclass(frozen=True)
class Transcript:
    """`notes` say what was left out. With `is_set`, each result is one member of a set."""

    number: str
    issuer: str
    calibrated_on: date
    meaning: Meaning
    results: list[Result]
    is_set: bool = False
    out_of_tolerance: bool = False
    notes: list[Notice] = field(default_factory=list)

    def content(self) -> dict[str, Any]:
        """A certificate's fields."""
        rows = {"members": self._members()} if self.is_set else {"points": self._points()}
        return rows | {
            "name": self.number[:200],
            "issuer": self.issuer[:200],
            "calibrated_on": self.calibrated_on,
            "meaning": self.meaning,
            "out_of_tolerance": self.out_of_tolerance,
        }

    def _points(self) -> list[dict[str, Any]]:
        """Quantities are left to be named by their units, unless a point then occurs twice."""
        repeats = len({(r.point, r.unit) for r in self.results}) < len(self.results)
        return [
            {
                "quantity": r.heading[:100] if repeats else "",
                **{name: getattr(r, name) for name in ("point", "unit", "result", "U", "k")},
                "as_found": r.as_found,
                "result_unit": "" if r.result_unit == r.unit else r.result_unit or "1",
            }
            for r in self.results
        ]

    def _members(self) -> list[dict[str, Any]]:
        """Members of one nominal value are told apart by stars, as weights are."""
        members, seen = [], Counter[str]()
        for r in self.results:
            name = with_unit(r.point, r.unit)
            members.append(
                {
                    "name": name + "*" * seen[name],
                    "nominal": r.point,
                    "unit": r.unit,
                    "value": self._value(r, r.result),
                    "as_found": None if r.as_found is None else self._value(r, r.as_found),
                    "U": r.U,
                    "k": r.k,
                    "U_unit": "" if r.result_unit == r.unit else r.result_unit,
                }
            )
            seen[name] += 1
        return members

    def _value(self, row: Result, result: float) -> float:
        if self.meaning == "value":
            return convert_value(result, row.result_unit, row.unit)
        sign = -1 if self.meaning == "error" else 1
        return row.point + sign * convert_difference(result, row.result_unit, row.unit)


def paired(results: list[Result], meaning: Meaning) -> tuple[list[Result], list[Notice]]:
    """The results that hold from now on, each with its result before adjustment if it has one."""
    left = [result for result in results if not result.is_before_adjustment]
    if not left:
        message = N_("There is no result with a point, an expanded uncertainty and its k.")
        raise Refusal.of("no_data", message)
    notes = []
    for found in (result for result in results if result.is_before_adjustment):
        distances = [
            (distance, other.heading != found.heading, index)
            for index, other in enumerate(left)
            if (distance := _distance(found, other, meaning)) is not None
        ]
        if not distances:
            message = N_("%(point)s has a result only before adjustment, and was left out.")
            notes.append(Notice.of("left_out", message, point=with_unit(found.point, found.unit)))
            continue
        index = min(distances)[-1]
        convert = convert_value if meaning == "value" else convert_difference
        as_found = convert(found.result, found.result_unit, left[index].result_unit)
        left[index] = replace(left[index], as_found=as_found)
    return left, notes


def _distance(found: Result, left: Result, meaning: Meaning) -> float | None:
    """None unless they are results at the same point.

    A point that is an indication moves with the adjustment. A value holds only at its own point.
    """
    is_alike = found.unit == left.unit and converts(found.result_unit, left.result_unit)
    if left.as_found is not None or not is_alike:
        return None
    most = 0.0 if meaning == "value" else _NEAR * abs(left.point)
    if meaning != "value" and converts(found.result_unit, left.unit):
        most += convert_difference(abs(found.result) + found.U, found.result_unit, left.unit)
    distance = abs(found.point - left.point)
    return distance if distance <= most else None
