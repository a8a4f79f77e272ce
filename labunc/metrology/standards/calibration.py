"""All the figures of one certificate."""

from collections import defaultdict
from functools import cached_property
from typing import Annotated, Self, TypeVar

from pydantic import Field, model_validator

from labunc.metrology.schema import Flag, Schema
from labunc.metrology.standards.points import BEYOND, CertifiedPoint, PointTable
from labunc.metrology.standards.points import Meaning as Meaning
from labunc.metrology.standards.sets import Member, MemberSet
from labunc.notices import N_, Refusal

MOST_POINTS = 2000
MOST_MEMBERS = 200
# Stands for the set where a quantity is asked for.
SET = ""

Row = TypeVar("Row", CertifiedPoint, Member)


class Calibration(Schema):
    """`meaning` says what the results of the `points` are."""

    meaning: Meaning = "correction"
    points: Annotated[list[CertifiedPoint], Field(max_length=MOST_POINTS)] = []
    members: Annotated[list[Member], Field(max_length=MOST_MEMBERS)] = []
    independent_members: Flag = False

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for index, row in enumerate(self.points):
            if not row.quantity:
                raise Refusal.of(
                    "missing", N_("This is required."), field=f"points.{index}.quantity"
                )
        _ = self.tables
        return self

    @cached_property
    def tables(self) -> dict[str, PointTable | MemberSet]:
        """By the name of their quantity."""
        rows: dict[str, dict[int, CertifiedPoint]] = defaultdict(dict)
        for index, row in enumerate(self.points):
            rows[row.quantity][index] = row
        tables: dict[str, PointTable | MemberSet] = {}
        try:
            tables |= {name: PointTable.of(own, self.meaning) for name, own in rows.items()}
        except Refusal as refusal:
            raise refusal.under("points") from None
        try:
            if self.members:
                tables[SET] = MemberSet.of(self.members, self.independent_members)
        except Refusal as refusal:
            raise refusal.under("members") from None
        return tables

    def table(self, quantity: str) -> PointTable | MemberSet:
        if quantity in self.tables:
            return self.tables[quantity]
        if quantity == SET:
            raise Refusal.of(BEYOND, N_("The certificate lists no members of a set."))
        raise Refusal.of(BEYOND, N_("The certificate has no quantity “%(name)s”."), name=quantity)

    @cached_property
    def as_found(self) -> "Calibration":
        """The figures on arrival. A row that states none was not adjusted."""
        return Calibration(
            meaning=self.meaning,
            points=[_on_arrival(row, "result") for row in self.points],
            members=[_on_arrival(row, "value") for row in self.members],
            independent_members=self.independent_members,
        )


def _on_arrival(row: Row, field: str) -> Row:
    if row.as_found is None:
        return row
    return row.model_copy(update={field: row.as_found, "as_found": None})
