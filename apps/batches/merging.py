"""Adds what a file says to what has been observed on an item."""

from collections.abc import Iterable
from dataclasses import dataclass

from apps.batches.files.contents import Specimen
from apps.batches.filling import Filler
from apps.batches.observed import Observed, Point, Reading
from apps.procedures.blanks import Place


@dataclass(frozen=True)
class Merged:
    """`repeated` has the earlier readings of each point whose result has been replaced."""

    observed: Observed
    repeated: dict[Point, list[Reading]]


def merge(filler: Filler, before: Observed, specimen: Specimen) -> Merged:
    readings, reasons = dict(before.by_place), before.reasons | specimen.reasons
    for place, reading in specimen.readings.items():
        if not _is_same(readings.get(place), reading):
            readings[place] = reading
        if place.point and place.name not in filler.layout.shared:
            reasons.pop(Point(place.stage, place.point), None)
    for name in filler.layout.shared:
        _keep_once(filler.shared, readings, name, specimen)
    has_as_left = any(place.stage == "after" for place in readings)
    is_unadjusted = (before.is_unadjusted or specimen.is_unadjusted) and not has_as_left
    after = before.holding(readings, reasons).changed(is_unadjusted=is_unadjusted)
    repeated = {}
    for point in filler.layout.points() if before.readings else ():
        earlier, now = filler.readings_at(before, point), filler.readings_at(after, point)
        is_measured = any(reading.point for reading in earlier.values())
        if is_measured and not all(_is_same(earlier[name], now[name]) for name in earlier):
            repeated[point] = list(earlier.values())
    return Merged(after, repeated)


def common_value(readings: Iterable[Reading]) -> Reading | None:
    """For no point in particular, if they all say the same."""
    listed = list(readings)
    if not listed or any(reading.texts != listed[0].texts for reading in listed):
        return None
    return listed[0].model_copy(update={"stage": "", "point": ""})


def _keep_once(shared: Observed, readings: dict[Place, Reading], name: str, new: Specimen) -> None:
    """A point keeps its own value of such an input only where that is not the item's."""
    once, given = Place("", "", name), {p: r for p, r in new.readings.items() if p.name == name}
    usual = readings.get(once) or shared.by_place.get(once)
    if usual is None and (usual := common_value(given.values())):
        readings[once] = usual
    for place, reading in given.items():
        if place.point and usual and reading.texts == usual.texts:
            del readings[place]


def _is_same(earlier: Reading | None, new: Reading) -> bool:
    return earlier is not None and (earlier.texts, earlier.line) == (new.texts, new.line)
