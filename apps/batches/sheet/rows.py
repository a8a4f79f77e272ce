"""Between the rows of the data sheet and what has been observed."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple, Self, cast

from django.http import QueryDict

from apps.batches.files.cells import one_line
from apps.batches.files.contents import Occasion
from apps.batches.layout import Layout
from apps.batches.observed import Observed, Point, Reading
from apps.core.fields import digest_of
from apps.procedures.blanks import Place
from apps.reports.results.tables import Stage
from labunc.notices import Refusal
from labunc.tables import read_number, to_keep
from labunc.tables.numbers import Mark, spelled

# A row's filled cells: "R#0" is the first reading of R, and these two are the others.
Cells = dict[str, str]
REASON, UNADJUSTED = "reason", "unadjusted"
_LONGEST = 300


class Key(NamedTuple):
    """Without a point it is the row of a whole item, and with no item either, of the batch."""

    item: int
    stage: Stage = ""
    label: str = ""

    @classmethod
    def read(cls, text: str) -> Self | None:
        item, stage, label = [*text.split("|", 2), "", ""][:3]
        is_sound = item.isascii() and item.isdigit() and len(item) < 19
        return cls(int(item), cast(Stage, stage), label) if is_sound else None

    def __str__(self) -> str:
        return f"{self.item}|{self.stage}|{self.label}"

    @property
    def point(self) -> Point:
        return Point(self.stage, self.label)


@dataclass(frozen=True)
class TypedRow:
    """`shown` is the `fingerprint` of what was saved when the person's page was made."""

    key: Key
    cells: Cells
    shown: str


def fingerprint(cells: Cells) -> str:
    return digest_of(sorted(cells.items()))[:12]


def posted_rows(data: QueryDict, layout: Layout, mark: Mark | None) -> list[TypedRow]:
    """The rows of every grid in a request, whole or in part."""
    rows = []
    for prefix in (name.removesuffix("key") for name in data if name.endswith(".key")):
        columns = {n.removeprefix(prefix): data.getlist(n) for n in data if n.startswith(prefix)}
        for index, text in enumerate(columns["key"]):
            texts = {name: "".join(cells[index : index + 1]) for name, cells in columns.items()}
            key = Key.read(text)
            if key and (key.point == ("", "") or (key.item and layout.has(key.point))):
                cells = dict(_cells(layout, key, texts, mark))
                rows.append(TypedRow(key, cells, texts.get("shown", "")))
    return rows


def _cells(
    layout: Layout, key: Key, texts: Mapping[str, str], mark: Mark | None
) -> Iterator[tuple[str, str]]:
    names = layout.asked[key.label].blanks if key.label else layout.shared
    for column, typed in texts.items():
        text = one_line(typed)
        name, _hash, number = column.partition("#")
        text = text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…"
        if text and column == (REASON if key.label else UNADJUSTED):
            yield column, text
        elif text and name in names and number.isascii() and number.isdigit() and len(number) < 4:
            yield column, _as_kept(text, mark)


def _as_kept(text: str, mark: Mark | None) -> str:
    with suppress(Refusal):
        return spelled(text, read_number(text, mark))
    try:
        return to_keep(text, mark, is_list=text[0] not in "<>")
    except Refusal:
        # Kept as it is, 1.175 under a decimal comma would be read. This way its row refuses it.
        return f"{text.removesuffix('?')}?"


def cells_at(observed: Observed, point: Point) -> Cells:
    cells = {
        f"{reading.name}#{number}": text
        for reading in observed.readings_at(point)
        for number, text in enumerate(reading.texts)
    }
    cells[REASON] = observed.reasons.get(point, "")
    cells[UNADJUSTED] = "yes" if observed.is_unadjusted and not point.label else ""
    return {column: text for column, text in cells.items() if text}


def with_cells(observed: Observed, point: Point, cells: Cells, occasion: Occasion) -> Observed:
    """The row's cells take the place of all that it had."""
    typed: dict[str, list[str]] = {reading.name: [] for reading in observed.readings_at(point)}
    for column, text in cells.items():
        name, _hash, number = column.partition("#")
        if number:
            texts = typed.setdefault(name, [])
            texts += [""] * (int(number) + 1 - len(texts))
            texts[int(number)] = text
    readings = dict(observed.by_place)
    for name, texts in typed.items():
        place = Place(*point, name)
        if reading := _retyped(readings.pop(place, None), place, texts, occasion):
            readings[place] = reading
    if point.label:
        return observed.holding(readings, observed.reasons | {point: cells.get(REASON, "")})
    return observed.holding(readings, observed.reasons).changed(is_unadjusted=UNADJUSTED in cells)


def _retyped(
    earlier: Reading | None, place: Place, texts: list[str], occasion: Occasion
) -> Reading | None:
    """What a file gave is never lost by typing over it."""
    if earlier and earlier.texts == texts:
        return earlier
    if earlier and earlier.file:
        original = earlier.in_file or earlier.texts
        in_file = [] if texts == original else original
        return earlier.model_copy(update={"texts": texts, "in_file": in_file})
    by, day, instrument = occasion.by, occasion.day, occasion.instrument
    new = Reading(**place._asdict(), texts=texts, by=by, day=day, instrument=instrument)
    return new if texts else None
