"""Goes through a table, and gives each cell to its item, control, blank or line."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone

from apps.batches.files import words
from apps.batches.files.cells import CellFault, day_in, fault, number_in, one_line, reading_in
from apps.batches.files.contents import FileContents, Occasion, Specimen, Word
from apps.batches.files.names import Names, Topic, heading_of
from apps.batches.observed import DayLine, Point, Reading
from apps.decisions.characteristics import folded
from apps.procedures.blanks import Blank, Place
from apps.procedures.mapping import Role, RowKind, Use
from apps.procedures.units import converts
from apps.reports.results.tables import Stage, Standards
from labunc.notices import N_, Notice
from labunc.tables import Cell, Column, Table

MOST_STANDARDS = 1000
_DETAILS: dict[Role, int] = {"customer": 300, "item": 300, "order_number": 100}  # their lengths
_LONGEST_IDENTITY = 100
_MOST_FAULTS = 200
_UNKNOWN: dict[Topic, tuple[str, str]] = {
    "columns": ("unknown_column", N_("Say what the column “%(text)s” holds, or leave it out.")),
    "points": ("unknown_point", N_("The procedure has no point “%(text)s”. Say which is meant.")),
    "stages": ("unknown_stage", N_("Say whether “%(text)s” is as found or as left.")),
    "kinds": ("unknown_kind", N_("Say what kind of row “%(text)s” is.")),
    "controls": (
        "unknown_control",
        N_("The procedure has no control “%(text)s”. Say which it is."),
    ),
}
_NO_STAGE = N_("Say whether the readings without a stage are as found or as left.")


class _Skip(Exception):
    """The row is left out, by the mapping or until a question about it is answered."""


@dataclass(frozen=True)
class _Held:
    """A cell, with the use of its column."""

    column: Column
    cell: Cell
    use: Use


class RowReader:
    """Fills `contents`. A fault or a question is noted there, and the next row is read."""

    def __init__(
        self, contents: FileContents, table: Table, names: Names, occasion: Occasion
    ) -> None:
        self.contents, self.table, self.names, self.occasion = contents, table, names, occasion
        self.layout, self.uses = names.layout, names.columns(table)
        self.roles = {use.role for use in self.uses.values() if use}
        self.standards: dict[tuple[str, str], list[tuple[float, float]]] = defaultdict(list)
        self.standards_day = occasion.day
        self.has_replicates = any(b.measured.count > 1 for b in self.layout.blanks.values())
        self.row: dict[Role, list[_Held]] = {}
        self.last: Specimen | None = None

    def read(self) -> None:
        for column in self.table.columns:
            heading = Cell(
                self.table.header[-1] if self.table.header else 1, heading_of(column), ""
            )
            self._note(Word("columns", heading.text, self.uses[column.letter]), column, heading)
        if None in self.uses.values():
            return
        for cells in zip(*(column.cells for column in self.table.columns), strict=True):
            self.row = defaultdict(list)
            for column, cell in zip(self.table.columns, cells, strict=True):
                if cell.text and (use := self.uses[column.letter]) and use.role != "ignored":
                    self.row[use.role].append(_Held(column, cell, use))
            try:
                self._read_row()
            except _Skip:
                self.last = None
            except CellFault as wrong:
                self._tell(wrong)
            if len(self.contents.faults) >= _MOST_FAULTS:
                return
        self.contents.lines = list(self._lines())

    def _read_row(self) -> None:
        if not self.row:
            return
        first = next(iter(self.row.values()))[0]
        identity, kind = self._text("identity"), self._kind()
        if kind == "ignored":
            raise _Skip
        if kind == "standard":
            self.last = None
            self._read_standard()
            return
        if kind == "sample":
            specimen = self._item(identity, first)
        else:
            name = self._meaning("controls", identity, first) if kind == "control" else identity
            if kind == "control" and not name:
                raise _Skip
            listed = self.contents.controls if kind == "control" else self.contents.blanks
            # Its replicates stand together. Further down, it is another measurement.
            if not (listed and listed[-1] is self.last and listed[-1].identity == name):
                listed.append(Specimen(name, first.cell.row))
            specimen = listed[-1]
        self.last = specimen
        self._read_readings(specimen, first)

    def _kind(self) -> RowKind:
        identity = self._text("identity")
        if held := self.row.get("kind"):
            kind: RowKind = self._meaning("kinds", held[0].cell.text, held[0])
        elif self.row.get("amount"):
            kind = "standard"
        else:
            is_a_run = self.layout.procedure.kind == "test"
            kind = words.kind_by_name(identity) if is_a_run else "sample"
        if kind == "sample" and identity and self.names.word("controls", identity):
            return "control"
        return "standard" if kind == "blank" and self.row.get("amount") else kind

    def _item(self, identity: str, first: _Held) -> Specimen:
        if "identity" not in self.roles:
            identity = self.occasion.identity
        if not identity:
            message = N_("This row has no serial or sample number.")
            raise fault(first.column, first.cell, "no_identity", message)
        if len(identity) > _LONGEST_IDENTITY:
            raise self._too_long(self.row["identity"][0], _LONGEST_IDENTITY)
        new = Specimen(identity, first.cell.row)
        item = self.contents.items.setdefault(folded(identity), new)
        for role in (*_DETAILS, "sampled_on", "received_on"):
            for held in self.row.get(role, []):
                value = self._text(role) if role in _DETAILS else self._day(held)
                if role in _DETAILS and len(str(value)) > _DETAILS[role]:
                    raise self._too_long(held, _DETAILS[role])
                if folded(str(item.details.setdefault(role, value))) != folded(str(value)):
                    message = N_("Another row gives %(identity)s “%(other)s”, and not “%(text)s”.")
                    values = {"identity": identity, "other": str(item.details[role])}
                    raise fault(held.column, held.cell, "contradiction", message, **values)
        return item

    def _read_readings(self, specimen: Specimen, first: _Held) -> None:
        at_points, once = [], []
        for held in self.row.get("reading", []):
            label, blank = self._target(held)
            if label and (blank.place.point or held.use.point):
                at_points.append((Point(self._stage(held, specimen), label), blank, held))
            else:
                once.append((blank, held))
        points = dict.fromkeys(point for point, _blank, _held in at_points)
        for blank, held in once:
            # It goes with the readings beside it: another row may have another dilution.
            users = [p for p in points if blank.place.name in self.layout.asked[p.label].blanks]
            if points and not users and "point" in self.roles and self._is_a_dilution(blank):
                self._expect_undiluted(held, next(iter(points)))
                continue
            at_points += [(point, blank, held) for point in users or [Point("", "")]]
        for point, blank, held in at_points:
            self._add(specimen, point, blank, held)
        if reason := self._text("omitted")[:300]:
            label = self._row_point().point
            if not label or points:
                held, message = (
                    self.row["omitted"][0],
                    N_("Only a point without readings is left out."),
                )
                raise fault(held.column, held.cell, "invalid_value", message)
            specimen.reasons[Point(self._stage(first, specimen), label)] = reason

    def _is_a_dilution(self, blank: Blank) -> bool:
        return any(s.table.dilution == blank.place.name for s in self.layout.plan.sections)

    @staticmethod
    def _expect_undiluted(held: _Held, point: Point) -> None:
        """In the row of one analyte it is that analyte's, and must not go to the others."""
        if held.cell.value != 1:
            message = N_(
                "The procedure applies no dilution to %(point)s. Give its final result, and leave "
                "this cell empty."
            )
            raise fault(held.column, held.cell, "unused_dilution", message, point=point.label)

    def _add(self, specimen: Specimen, point: Point, blank: Blank, held: _Held) -> None:
        asked, column, cell = self.layout.asked.get(point.label), held.column, held.cell
        wanted = self.layout.unit_of(point.label, blank)
        given = column.unit or (self._text("unit") if blank.place.point else "")
        text = reading_in(column, cell, given, wanted, asked, blank)
        place, texts, rows = Place(*point, blank.place.name), [text], [cell.row]
        if earlier := specimen.readings.get(place):
            is_word = not isinstance(cell.value, float)
            # One value may stand in each row of replicates. Elsewhere a serial is there twice.
            is_repeated = blank.measured.count == 1 and (
                self.has_replicates or not blank.place.point
            )
            if earlier.texts == texts and (is_word or is_repeated):
                return
            if (
                blank.measured.count == 1
                or is_word
                or not earlier.texts[0].lstrip("-")[0].isdigit()
            ):
                message = N_("%(identity)s has “%(other)s” for this already, in row %(first)s.")
                values = {"identity": specimen.identity, "other": earlier.text}
                raise fault(column, cell, "contradiction", message, first=earlier.rows[0], **values)
            texts, rows = [*earlier.texts, text], list(dict.fromkeys([*earlier.rows, cell.row]))
            if len(texts) > MOST_STANDARDS:
                raise self._too_many(held)
        specimen.readings[place] = Reading(
            **place._asdict(),
            texts=texts,
            by=self._text("measured_by")[:300] or self.occasion.by,
            day=self._row_day(),
            instrument=self._text("instrument")[:300] or self.occasion.instrument,
            file=self.contents.name,
            rows=rows,
        )

    def _read_standard(self) -> None:
        amounts = {held.use.point: held for held in self.row.get("amount", [])}
        self.standards_day = self._row_day()
        for held in self.row.get("reading", []):
            label, blank = self._target(held)
            axes = self.layout.axes(label, blank.place.name) if label else None
            if not (axes and blank.measured.is_calibrated_daily):
                self._remark_on_standards(label, blank)
                continue
            if (amount := amounts.get(label) or amounts.get("")) is None:
                message = N_("This standard has no concentration.")
                raise fault(held.column, held.cell, "missing", message)
            x = number_in(amount.column, amount.cell, amount.column.unit or "", axes.amount_unit)
            given = held.column.unit or self._text("unit")
            y = number_in(held.column, held.cell, given, axes.response_unit)
            points = self.standards[label, blank.place.name]
            points.append((y, x) if axes.is_forward else (x, y))
            if len(points) > MOST_STANDARDS:
                raise self._too_many(held)

    def _remark_on_standards(self, label: str, blank: Blank) -> None:
        message = N_("The standards of %(point)s were not used: it is not calibrated for each run.")
        remark = Notice.of("standards_unused", message, point=label)
        is_result = label and blank in self.layout.asked[label].candidates
        if is_result and remark not in self.contents.remarks:
            self.contents.remarks.append(remark)

    def _lines(self) -> Iterator[DayLine]:
        for (label, name), points in self.standards.items():
            standards = Standards(x=[x for x, _y in points], y=[y for _x, y in points])
            day, file = self.standards_day, self.contents.name
            yield DayLine(point=label, name=name, standards=standards, day=day, file=file)

    def _target(self, held: _Held) -> tuple[str, Blank]:
        """The point of a reading, unless it is measured once for the item, and its input."""
        layout, use = self.layout, held.use
        if use.name in layout.shared and not use.point:
            return "", layout.shared[use.name]
        of_row = Use() if use.point else self._row_point()
        label, name = use.point or of_row.point, use.name or of_row.name
        if not label:
            owners = [k for k, asked in layout.asked.items() if not name or name in asked.blanks]
            if len(owners) != 1:
                message = N_("Nothing says at which point “%(text)s” was read.")
                raise fault(held.column, held.cell, "no_point", message)
            label = owners[0]
        asked = layout.asked[label]
        fitting = (
            [b for b in asked.blanks.values() if b.place.name == name] if name else asked.candidates
        )
        if len(fitting) > 1 and (unit := held.column.unit or self._text("unit")):
            fitting = [blank for blank in fitting if converts(unit, layout.unit_of(label, blank))]
        if len(fitting) != 1:
            message = N_("It is not clear which input of %(point)s this column holds. Choose it.")
            raise fault(held.column, held.cell, "which_input", message, point=label)
        return label, fitting[0]

    def _row_point(self) -> Use:
        if not (held := self.row.get("point")):
            return Use()
        use: Use = self._meaning("points", held[0].cell.text, held[0])
        if use.role == "ignored":
            raise _Skip
        return use

    def _stage(self, held: _Held, specimen: Specimen) -> Stage:
        if held.use.stage or not self.layout.plan.has_stages:
            return held.use.stage
        stage = self._meaning("stages", self._text("stage"), (self.row.get("stage") or [held])[0])
        specimen.is_unadjusted |= stage == "both"
        return "after" if stage == "after" else "before"

    def _meaning(self, topic: Topic, text: str, held: _Held) -> Any:
        text = " ".join(text.split())[:300]
        word = self.contents.words.get((topic, text))
        if word is None:
            self._note(
                word := Word(topic, text, self.names.word(topic, text)), held.column, held.cell
            )
        if word.meaning is None:
            raise _Skip
        return word.meaning

    def _note(self, word: Word, column: Column, cell: Cell) -> None:
        self.contents.words[word.topic, word.text] = word
        if word.meaning is None:
            code, message = _UNKNOWN[word.topic]
            message = _NO_STAGE if word.topic == "stages" and not word.text else message
            self._tell(CellFault(column, cell, Notice.of(code, message, text=word.text)))

    def _tell(self, wrong: CellFault) -> None:
        # One answer settles every doubt of a kind.
        code, faults = wrong.notice.code, self.contents.faults
        if not (code.startswith("ambiguous_") and any(each.code == code for each in faults)):
            faults.append(wrong.column.at(wrong.cell, wrong.notice))

    def _text(self, role: Role) -> str:
        held = self.row.get(role)
        return one_line(" ".join(each.cell.text for each in held)) if held else ""

    def _row_day(self) -> date:
        held = self.row.get("day")
        return self._day(held[0]) if held else self.occasion.day

    @staticmethod
    def _day(held: _Held) -> date:
        if (day := day_in(held.column, held.cell)) > timezone.localdate():
            message = N_("%(day)s has not come yet.")
            raise fault(held.column, held.cell, "invalid_value", message, day=str(day))
        return day

    @staticmethod
    def _too_long(held: _Held, most: int) -> CellFault:
        message = N_("At most %(max_length)s characters are allowed.")
        return fault(held.column, held.cell, "invalid_value", message, max_length=most)

    @staticmethod
    def _too_many(held: _Held) -> CellFault:
        message = N_("At most %(max_length)s are allowed.")
        return fault(held.column, held.cell, "invalid_value", message, max_length=MOST_STANDARDS)
