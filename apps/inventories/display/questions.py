"""The warnings that must be answered, each with the rows that it is about."""

from typing import NamedTuple

from django.utils.translation import gettext

from apps.inventories.models import InventoryVersion
from labunc.notices import Notice

MOST_PLACES = 10


class Place(NamedTuple):
    row: int
    page: int  # of the editor


class ShownQuestion(NamedTuple):
    text: str
    places: list[Place]
    has_more: bool


def questions_of(inventory: InventoryVersion, page_rows: int) -> list[ShownQuestion]:
    shown = []
    for question in inventory.questions or ():
        indices = sorted({int(cell.split(".")[1]) for cell in question["cells"]})
        places = [Place(index + 1, index // page_rows + 1) for index in indices[:MOST_PLACES]]
        text = Notice.from_warning(question).text(gettext)
        shown.append(ShownQuestion(text, places, len(indices) > MOST_PLACES))
    return shown
