"""What the samples of one run share: its standards, blanks and controls."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from apps.batches.files.contents import ControlValue, FileContents, Specimen
from apps.batches.filling import Filler
from apps.batches.layout import Layout
from apps.batches.observed import BlankResult, DayLine, Observed, Point, Reading
from apps.core.fields import digest_of
from apps.procedures.blanks import Place
from apps.reports.models import Report
from apps.reports.results import cells
from apps.reports.results.measurement import Figure
from labunc.metrology.line_fit import Line
from labunc.metrology.stated import Stated
from labunc.notices import N_, Notice, Refusal

_FEWEST_STANDARDS = 3


@dataclass(frozen=True)
class _Value:
    value: float
    unit: str


def complete(layout: Layout, files: list[FileContents]) -> None:
    """Give each reading its line and its blank, and calculate the controls and the blanks."""
    for file in files:
        file.faults += (fault for line in file.lines for fault in _faults_of(line))
        # The file's own standards of that day come first, then those of a file that came with it.
        given = (line for each in (*files, file) for line in each.lines)
        lines = {(line.point, line.name, line.day): line.standards for line in given}
        for specimen in (*file.items.values(), *file.controls, *file.blanks):
            for place, reading in specimen.readings.items():
                if line := lines.get((place.point, place.name, reading.day)):
                    specimen.readings[place] = reading.model_copy(update={"line": line})
        for specimen in (*file.items.values(), *file.controls):
            _take_the_blank(layout, specimen, file.blanks)
        if not file.faults:
            file.control_values = list(_controls(layout, file))
            file.blank_results = list(_blanks(layout, file))


def _faults_of(line: DayLine) -> Iterator[Notice]:
    x, y = line.standards.x, line.standards.y
    if len(x) < _FEWEST_STANDARDS or len(set(x)) < 2 or Line.fit(x, y).is_level:
        message = N_("The standards of %(point)s give no line. It needs three that differ.")
        yield Notice.of("no_line", message, point=line.point)


def _take_the_blank(layout: Layout, specimen: Specimen, blanks: list[Specimen]) -> None:
    """Where the budget has an input for it: the last blank above the row, or else the first."""
    in_order = [b for b in reversed(blanks) if b.row < specimen.row] + blanks
    for place in list(specimen.readings):
        asked = layout.asked.get(place.point)
        if asked and asked.blank_input and asked.blanks[place.name] in asked.candidates:
            wanted = place._replace(name=asked.blank_input)
            if reading := next((b.readings[place] for b in in_order if place in b.readings), None):
                specimen.readings.setdefault(
                    wanted, reading.model_copy(update={"name": wanted.name})
                )


def _controls(layout: Layout, file: FileContents) -> Iterator[ControlValue]:
    charts = {control.name: control.charts for control in layout.plan.controls}
    sample = next(iter(file.items), "")
    for number, control in enumerate(file.controls):
        for point, readings in _by_point(layout, control).items():
            if not (chart := charts[control.identity].get(point.label)):
                continue
            try:
                result = _calculated(layout, control, point)
            except Refusal as refusal:
                file.faults += _about(control, point, refusal)
                continue
            day, texts = readings[0].day, sorted((r.name, r.texts) for r in readings)
            # Readings such as 7.00 recur, so the run is also known by a sample, or else its day.
            numbers = [[name, [_as_number(text) for text in each]] for name, each in texts]
            source = f"run:{digest_of([number, numbers, sample or day])[:32]}"
            yield ControlValue(
                control.identity, point.label, chart, day, result.value, result.unit, source
            )


def _blanks(layout: Layout, file: FileContents) -> Iterator[BlankResult]:
    for blank in file.blanks:
        for point, readings in _by_point(layout, blank).items():
            asked = layout.asked[point.label]
            is_a_word = any(isinstance(_as_number(t), str) for r in readings for t in r.texts)
            if asked.blank_input or is_a_word:
                continue
            try:
                result = _calculated(layout, blank, point)
            except Refusal as refusal:
                file.faults += _about(blank, point, refusal)
                continue
            yield BlankResult(
                name=blank.identity,
                point=point.label,
                value=result.value,
                unit=result.unit,
                loq=None if asked.row.loq == "" else cells.number(asked.row.loq, "loq"),
                day=readings[0].day,
            )


def _by_point(layout: Layout, specimen: Specimen) -> dict[Point, list[Reading]]:
    points: dict[Point, list[Reading]] = {}
    for place, reading in specimen.readings.items():
        if place.point:
            points.setdefault(Point(place.stage, place.point), []).append(reading)
    return points


def _calculated(layout: Layout, specimen: Specimen, point: Point) -> _Value:
    """As for a sample, but with no LOQ, and undiluted unless the file says otherwise."""
    table, readings = layout.asked[point.label].section.table, dict(specimen.readings)
    first = next(reading for reading in readings.values() if reading.point == point.label)
    if table.dilution and Place("", "", table.dilution) not in readings:
        undiluted = first.model_copy(update={"name": table.dilution, "texts": ["1"]})
        readings.setdefault(undiluted.place, undiluted)
    filler = Filler(layout, Observed())
    row = filler.row(Observed(readings=list(readings.values())), point)
    rows = [row.model_copy(update={"loq": ""})]
    bare = {"rows": rows, "scope": None, "fit": None, "with_uncertainty_line": False}
    report = Report(work_began_on=first.day, work_ended_on=first.day)
    [computed] = filler.trial(report, [table.model_copy(update=bare)]).tables
    if computed.faults:
        raise Refusal(computed.faults)
    measurement = computed.rows[0].measurement
    if not isinstance(measurement.outcome, Stated | Figure):
        raise Refusal.of("not_a_number", N_("This must be a number."))
    return _Value(measurement.outcome.value, measurement.unit)


def _about(specimen: Specimen, point: Point, refusal: Refusal) -> Iterator[Notice]:
    message = N_("Row %(row)s: %(point)s cannot be calculated for %(identity)s.")
    values = {"point": point.label, "identity": specimen.identity}
    yield Notice("not_calculated", message, {"row": specimen.row, **values})
    yield from (replace(notice, field="") for notice in refusal.notices)


def _as_number(text: str) -> float | str:
    try:
        return cells.number(text, "")
    except Refusal:
        return text
