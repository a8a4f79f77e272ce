"""Read a Digital Calibration Certificate (PTB DCC 3), by the `basic_` reference types."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from xml.etree.ElementTree import Element

from apps.equipment.reading import dcc_xml
from apps.equipment.reading.dcc_xml import DCC, Real, text_of
from apps.equipment.reading.transcript import Result, Transcript, paired
from labunc.metrology.standards import Meaning
from labunc.metrology.standards.calibration import MOST_POINTS
from labunc.metrology.standards.figures import converts
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Notice, Refusal

_NOMINAL, _REFERENCE = "basic_nominalValue", "basic_referenceValue"
_MEASURED, _ERROR = "basic_measuredValue", "basic_measurementError"
MOST_NOTES = 12
_BEFORE = f"{DCC}influenceConditions/{DCC}influenceCondition[{DCC}status='beforeAdjustment']"


def read(xml: bytes, serial: str, meaning: Meaning | None, is_set: bool) -> Transcript:
    """`meaning` is needed unless the file has both the reference values and the indications."""
    root = dcc_xml.parse(xml)
    errors: list[Result] = []
    others: list[Result] = []
    notes, has_failed = list(_identity(root, serial)), False
    for heading, group, is_before in _groups(root):
        try:
            rows = list(_results(heading, group))
        except Refusal as refusal:
            message = N_("“%(name)s” was left out.")
            notes += [Notice.of("left_out", message, name=heading), *refusal.notices]
            continue
        for result, is_error in rows:
            (errors if is_error else others).append(replace(result, is_before_adjustment=is_before))
        has_failed |= dcc_xml.states_failure(group)
        if len(errors) + len(others) > 2 * MOST_POINTS:
            raise Refusal.of(
                "invalid_value", N_("At most %(max_length)s are allowed."), max_length=MOST_POINTS
            )
    if errors:
        message = N_("“%(name)s” was left out.")
        headings = dict.fromkeys(result.heading for result in others)
        notes += [Notice.of("left_out", message, name=heading) for heading in headings]
        meaning = "error"
    elif others and meaning is None:
        message = N_("The file does not settle what its results are. Say so, and choose it again.")
        raise Refusal.of("missing", message, field="meaning")
    elif notes and not others:
        raise Refusal([*_no_result().notices, *notes[:MOST_NOTES]])
    results, unpaired = paired(errors or others, meaning or "value")
    administrative = f"{DCC}administrativeData/{DCC}"
    return Transcript(
        number=_required(root, f"{administrative}coreData/{DCC}uniqueIdentifier"),
        issuer=_required(root, f"{administrative}calibrationLaboratory/{DCC}contact/{DCC}name"),
        calibrated_on=_day(_required(root, f"{administrative}coreData/{DCC}endPerformanceDate")),
        meaning=meaning or "value",
        results=results,
        is_set=is_set,
        out_of_tolerance=has_failed,
        notes=notes + unpaired,
    )


def _groups(root: Element) -> Iterator[tuple[str, Element, bool]]:
    """Each element that holds quantities: its heading, itself, and whether before adjustment.

    Results before an adjustment stand within its influence condition, or else beside it.
    """
    for measurement in root.iterfind(f"{DCC}measurementResults/{DCC}measurementResult"):
        title = text_of(measurement.find(f"{DCC}name"))
        conditions = measurement.findall(_BEFORE)
        within = [group for condition in conditions for group in _holders(condition)]
        within = [group for group in within if _quantities(group)]
        yield from ((title, group, True) for group in within)
        for result in measurement.iterfind(f"{DCC}results/{DCC}result"):
            heading = title or text_of(result.find(f"{DCC}name"))
            is_before = bool(conditions) and not within
            yield from ((heading, group, is_before) for group in _holders(result))


def _holders(parent: Element) -> Iterator[Element]:
    for child in parent:
        if child.tag in (f"{DCC}data", f"{DCC}list"):
            if child.find(f"{DCC}quantity") is not None:
                yield child
            yield from _holders(child)


def _quantities(group: Element) -> dict[str, Element]:
    quantities: dict[str, Element] = {}
    for quantity in group.iterfind(f"{DCC}quantity"):
        for kind in {_NOMINAL, _REFERENCE, _MEASURED, _ERROR} & {
            *quantity.get("refType", "").split()
        }:
            if quantities.setdefault(kind, quantity) is not quantity:
                raise Refusal.of("invalid_value", N_("%(name)s is defined twice."), name=kind)
    return quantities


def _results(heading: str, group: Element) -> Iterator[tuple[Result, bool]]:
    """Each with whether it is known to be an error of indication."""
    columns = {kind: dcc_xml.reals(each) for kind, each in _quantities(group).items()}
    if len({len(column) for column in columns.values()}) != 1:
        raise _no_result()
    for reals in zip(*columns.values(), strict=True):
        row = dict(zip(columns, reals, strict=True))
        error = _error_of_indication(row)
        point = row[_MEASURED] if error else row.get(_NOMINAL) or row.get(_REFERENCE)
        stated = (row.get(kind) for kind in (_ERROR, _MEASURED, _REFERENCE))
        result = error or next((e for e in stated if e and e.U and e is not point), None)
        if not (point and result and result.U and result.k):
            raise _no_result()
        figures = (point.value, point.unit, result.value, result.unit, result.U, result.k)
        yield Result(heading, *figures), error is not None


def _error_of_indication(row: dict[str, Real]) -> Real | None:
    """The indication less the reference value. A stated error must be that, and not its reverse."""
    reference, indication, stated = (row.get(kind) for kind in (_REFERENCE, _MEASURED, _ERROR))
    if not (reference and indication and converts(reference.unit, indication.unit)):
        return None
    uncertain = next((e for e in (stated, indication, reference) if e and e.U), None)
    if uncertain is None or not converts(uncertain.unit, indication.unit):
        return None
    difference = indication.value - convert_value(reference.value, reference.unit, indication.unit)
    error = convert_difference(difference, indication.unit, uncertain.unit)
    if uncertain is not stated:
        return replace(uncertain, value=float(f"{error:.9g}"))
    if abs(stated.value - error) > max(stated.U or 0, abs(error) / 2):
        message = N_("Its errors are not the indications less the reference values.")
        raise Refusal.of("invalid_value", message)
    return stated


def _no_result() -> Refusal:
    message = N_("There is no result with a point, an expanded uncertainty and its k.")
    return Refusal.of("no_data", message)


def _identity(root: Element, serial: str) -> Iterator[Notice]:
    path = f"{DCC}administrativeData/{DCC}items//{DCC}identification/{DCC}value"
    named = [text_of(value) for value in root.iterfind(path)]
    if serial and not any(serial.casefold() in each.casefold() for each in named):
        message = N_("The file does not name the serial number %(serial)s. Is it this item's?")
        yield Notice.of("other_item", message, serial=serial)


def _required(root: Element, path: str) -> str:
    if text := text_of(root.find(path)):
        return text
    raise Refusal.of("missing", N_("The file has no %(name)s."), name=path.rpartition("}")[2])


def _day(text: str) -> date:
    try:
        return date.fromisoformat(text[:10])
    except ValueError:
        raise Refusal.of("invalid_value", N_("“%(text)s” is not a date."), text=text[:30]) from None
