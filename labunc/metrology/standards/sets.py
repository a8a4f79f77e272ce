"""The members of a set, such as weights or gauge blocks, used singly or together."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count, islice
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from labunc.metrology.schema import Schema
from labunc.metrology.standards.figures import (
    JOINER,
    Amount,
    CoverageFactor,
    Figure,
    Name,
    Point,
    Uncertainty,
    UnitText,
    is_same,
    with_unit,
)
from labunc.metrology.standards.points import BEYOND
from labunc.metrology.units import convert_difference
from labunc.notices import N_, Refusal

MOST_STEPS = 100_000
# A value that is further than this from its nominal value is a slip, such as a deviation typed.
_FURTHEST = 0.1


class Member(Schema):
    """`value` is the certified one, such as a conventional mass. `mpe` is that of its class.

    U and the MPE are in `U_unit`, if that is given.
    """

    name: Name
    nominal: Annotated[Amount, Field(gt=0)]
    unit: UnitText = ""
    value: Amount
    U: Uncertainty
    k: CoverageFactor
    mpe: Uncertainty | None = None
    as_found: Amount | None = None
    U_unit: UnitText = ""

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if not self.name or "+" in self.name:
            raise Refusal.of("invalid_value", N_("Give a name without “+”."), field="name")
        for field, value in (("value", self.value), ("as_found", self.as_found)):
            if value is not None and abs(value - self.nominal) > _FURTHEST * self.nominal:
                message = N_(
                    "This is far from the nominal value, %(nominal)s. Give the whole value, not "
                    "its deviation."
                )
                nominal = with_unit(self.nominal, self.unit)
                raise Refusal.of("invalid_value", message, field=field, nominal=nominal)
        return self

    def in_unit(self, unit: str) -> Self:
        factor = convert_difference(1.0, self.unit, unit)
        small = convert_difference(1.0, self.U_unit or self.unit, unit)
        return self.model_copy(
            update={
                "nominal": self.nominal * factor,
                "value": self.value * factor,
                "as_found": self.as_found and self.as_found * factor,
                "U": self.U * small,
                "mpe": self.mpe and self.mpe * small,
                "unit": unit,
                "U_unit": "",
            }
        )


@dataclass(frozen=True)
class MemberSet:
    """Members that are used together are fully correlated, unless they are `independent`."""

    unit: str
    members: dict[str, Member]
    independent: bool
    holds_values: ClassVar[bool] = False

    @classmethod
    def of(cls, rows: Sequence[Member], independent: bool) -> Self:
        members: dict[str, Member] = {}
        for index, row in enumerate(rows):
            if row.name in members:
                message = N_("%(name)s is defined twice.")
                raise Refusal.of("invalid_value", message, field=f"{index}.name", name=row.name)
            try:
                members[row.name] = row.in_unit(rows[0].unit)
            except Refusal as refusal:
                raise refusal.under(str(index)) from None
        return cls(rows[0].unit, members, independent)

    @property
    def result_unit(self) -> str:
        return self.unit

    @property
    def calibrated(self) -> list[Point]:
        return [Point(m.nominal, self.unit, (m.name,)) for m in self.members.values()]

    def settled(self, point: Point | None) -> Point:
        """The point with its members: those that it names, or else the fewest that make it up."""
        if point is None:
            if len(self.members) > 1:
                raise Refusal.of("missing", N_("Say which input gives the point."))
            return self.calibrated[0]
        nominal = point.in_unit(self.unit)
        if not point.members:
            return replace(point, members=self._fewest(point) if nominal else ())
        total = math.fsum(member.nominal for member in self._named(point))
        if len(set(point.members)) < len(point.members) or not is_same(total, nominal):
            message = N_("%(members)s do not make up %(point)s, with each used once.")
            members = JOINER.join(point.members)
            raise Refusal.of("invalid_value", message, members=members, point=str(point))
        return point

    def value(self, point: Point) -> Figure:
        members = self._named(point)
        add = (lambda sizes: math.hypot(*sizes)) if self.independent else math.fsum
        U, u = add(m.U for m in members), add(m.U / m.k for m in members)
        return Figure(math.fsum(m.value for m in members), U, U / u if u else 2.0, self.unit)

    def correction(self, point: Point) -> Figure:
        deviations = (member.value - member.nominal for member in self._named(point))
        return replace(self.value(point), value=math.fsum(deviations))

    at = correction

    def mpe(self, point: Point) -> float:
        """The sum of the members' maximum permissible errors."""
        members = self._named(point)
        if lacking := [member.name for member in members if member.mpe is None]:
            message = N_("The certificate gives no MPE for %(name)s.")
            raise Refusal.of("missing", message, name=lacking[0])
        return math.fsum(member.mpe or 0 for member in members)

    def _named(self, point: Point) -> list[Member]:
        for name in point.members:
            if name not in self.members:
                raise Refusal.of(BEYOND, N_("The set has no member “%(name)s”."), name=name)
        return [self.members[name] for name in point.members]

    def _fewest(self, point: Point) -> tuple[str, ...]:
        falling = sorted(self.members.values(), key=lambda member: -member.nominal)
        ways = _shortest_sums(tuple(m.nominal for m in falling), point.in_unit(self.unit))
        if ways is None:
            message = N_("Name the members that make up %(point)s.")
            raise Refusal.of("ambiguous_members", message, point=str(point))
        if not ways:
            message = N_("No members of the set make up %(point)s.")
            raise Refusal.of(BEYOND, message, point=str(point))
        names = [tuple(falling[index].name for index in way) for way in ways]
        if len(names) > 1:
            message = N_(
                "%(point)s can be made up of %(one)s, or of %(other)s. Name the members that "
                "were used."
            )
            one, other = (JOINER.join(way) for way in names)
            raise Refusal.of("ambiguous_members", message, point=str(point), one=one, other=other)
        return names[0]


@lru_cache(maxsize=1000)
def _shortest_sums(falling: tuple[float, ...], total: float) -> list[tuple[int, ...]] | None:
    """Up to two ways to the total with the fewest terms, as indices. None if that takes long."""
    slack, steps = 1e-12 * abs(total), count()

    def ways(start: int, terms: int, rest: float) -> Iterator[tuple[int, ...]]:
        if terms == 0:
            if abs(rest) <= slack:
                yield ()
            return
        for index in range(start, len(falling) - terms + 1):
            largest = math.fsum(falling[index : index + terms])
            if next(steps) > MOST_STEPS or largest < rest - slack:
                return
            if falling[index] <= rest + slack:
                yield from (
                    (index, *way) for way in ways(index + 1, terms - 1, rest - falling[index])
                )

    for terms in range(1, len(falling) + 1) if 0 < total <= math.fsum(falling) + slack else ():
        shortest = list(islice(ways(0, terms, total), 2))
        if len(shortest) < 2 and next(steps) > MOST_STEPS:
            return None
        if shortest:
            return shortest
    return []
