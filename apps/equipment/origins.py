"""How a budget or a report names a standard, and what it takes from it.

equipment:7                          the standard as a whole
equipment:7:correction:DC voltage    a part of it, for one quantity
equipment:7:value:                   without a quantity: of the members of its set
equipment:7:specification:           without a quantity: the bands that name none
"""

import re
from dataclasses import dataclass
from typing import Self, cast, get_args

from django.utils.translation import gettext as _

from apps.equipment.models import Item
from apps.suppliers.standards import Part
from labunc.metrology.standards.calibration import SET
from labunc.notices import N_

KEY = "equipment"
_ORIGIN = re.compile(rf"{KEY}:([0-9]{{1,18}})(?::({'|'.join(get_args(Part))}):([^\0]*))?")
OF_POINTS: dict[Part, str] = {
    "correction": N_("correction, with its U"),
    "value": N_("certified value, with its U"),
    "drift": N_("drift, as limits"),
    "U": N_("U alone, for a formula"),
}
OF_SETS: dict[Part, str] = {
    "value": N_("sum of the members' values, with its U"),
    "correction": N_("sum of the members' deviations, with its U"),
    "drift": N_("drift, as limits"),
    "U": N_("ΣU alone, for a formula"),
    "mpe": N_("ΣMPE alone, for a formula"),
}


@dataclass(frozen=True)
class Origin:
    item_id: int
    part: Part | None = None
    quantity: str = ""

    @classmethod
    def read(cls, text: str) -> Self | None:
        match = _ORIGIN.fullmatch(text)
        return match and cls(int(match[1]), cast(Part, match[2]), match[3] or "")

    def __str__(self) -> str:
        return self.standard + (f":{self.part}:{self.quantity}" if self.part else "")

    @property
    def standard(self) -> str:
        return f"{KEY}:{self.item_id}"

    @property
    def is_of_a_set(self) -> bool:
        return self.part in OF_SETS and self.quantity == SET

    def described(self, item: Item) -> str:
        if self.part is None:
            return str(item)
        words = (OF_POINTS | OF_SETS if self.is_of_a_set else OF_SETS | OF_POINTS).get(self.part)
        part = _(words) if words else _("maker's specification, as limits")
        return f"{item.code}: {', '.join(filter(None, [self.quantity, part]))} ({item.name})"


def origin_of(item: Item, part: Part | None = None, quantity: str = "") -> str:
    return str(Origin(item.pk, part, quantity))
