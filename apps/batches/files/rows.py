"""Goes through a table, and gives each cell to its item, control, blank or line."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from apps.batches.files import words
from apps.batches.files.cells import CellFault, fault, number_in, reading_in
from apps.batches.files.contents import FileContents, Occasion, Specimen, Word
from apps.batches.files.cursor import Cursor, Held, Skip
from apps.batches.files.names import Names, heading_of
from apps.batches.observed import DayLine, Point, Reading
from apps.decisions.characteristics import folded
from apps.procedures.blanks import Blank, Place
from apps.procedures.mapping import Role, Use
from apps.reports.results.tables import Standards
from labunc.notices import N_, Notice
from labunc.tables import Cell, Table
from labunc.tables.numbers import shorten
from labunc.tables.row_numbers import write_rows

MOST_IN_A_SERIES = 1000
_DETAILS: dict[Role, int] = {"customer": 300, "item": 300, "order_number": 100}  # their lengths
_LONGEST_IDENTITY = 100
_MOST_FAULTS = 200


class RowReader:
    """Fills `contents`. A fault or a question is noted there, and the next row is read."""

    def __init__(
        self, contents: FileContents, table: Table, names: Names, occasion: Occasion
    ) -> None:
        self.contents, self.table, self.names, self.occasion = contents, table, names, occasion
        self.layout, self.uses = names.layout, names.columns(table)
        self.roles = {use.role for use in self.uses.values() if use}
        self.standards: dict[tuple[str, str, date], list[tuple[float, float]]] = defaultdict(list)
        self.has_replicates = any(b.measured.count > 1 for b in self.layout.blanks.values())
        self.row, self.skipped = Cursor(contents, names, occasion), list[int]()
        self.last: Specimen | None = None

    def read(self) -> None:
        for column in self.table.columns:
            heading = Cell(
                self.table.header[-1] if self.table.header else 1, heading_of(column), ""
            )
            self.row.note(Word("columns", heading.text, self.uses[column.letter]), column, heading)
        if None in self.uses.values():
            return
        # Replicates are taken by their numbers: the first may be the one that others are held to.
        columns = sorted(self.table.columns, key=lambda c: (words.numbered(c.name) or ("", 0))[1])
        uses = [self.uses[column.letter] for column in columns]
        for cells in zip(*(column.cells for column in columns), strict=True):
            self.row.move_to(zip(columns, cells, uses, strict=True))
            try:
                self._read_row()
            except Skip:
                self.last = None
                self.skipped.append(cells[0].row)
            except CellFault as wrong:
                self.row.tell(wrong)
            if len(self.contents.faults) >= _MOST_FAULTS:
                return
        self.contents.lines = list(self._lines())
        self.contents.remarks += self._left_out()

    def _left_out(self) -> Iterator[Notice]:
        """The reviewer sees what a file had that its batch has not."""
        filled = (column for column in self.table.columns if column.kind != "empty")
        if unused := [c for c in filled if self.uses[c.letter] == Use(role="ignored")]:
            names = ", ".join(f"“{shorten(column.name)}”" for column in unused)
            yield Notice.of("columns_left_out", N_("Columns not imported: %(names)s."), names=names)
        if self.skipped and not self.contents.faults:
            message = N_("Rows that were left out, as the mapping says: %(rows)s.")
            yield Notice.of("rows_left_out", message, rows=write_rows(self.skipped)[:1000])

    def _read_row(self) -> None:
        if not self.row.held:
            return
        first = next(iter(self.row.held.values()))[0]
        identity, kind = self.row.text("identity"), self.row.kind()
        if kind == "ignored":
            raise Skip
        if kind == "standard":
            self.last = None
            self._read_standard()
            return
        if kind == "sample":
            specimen = self._item(identity, first)
        else:
            name = self.row.meaning("controls", identity, first) if kind == "control" else identity
            if kind == "control" and not name:
                raise Skip
            listed = self.contents.controls if kind == "control" else self.contents.blanks
            # Its replicates stand together. Further down, it is another measurement.
            if not (listed and listed[-1] is self.last and listed[-1].identity == name):
                listed.append(Specimen(name, first.cell.row))
            specimen = listed[-1]
        self.last = specimen
        self._read_readings(specimen, first)

    def _item(self, identity: str, first: Held) -> Specimen:
        if "identity" not in self.roles:
            identity = self.occasion.identity
        if not identity:
            message = N_("This row has no serial or sample number.")
            raise fault(first.column, first.cell, "no_identity", message)
        if len(identity) > _LONGEST_IDENTITY:
            raise self._too_long(self.row.held["identity"][0], _LONGEST_IDENTITY)
        new = Specimen(identity, first.cell.row)
        item = self.contents.items.setdefault(folded(identity), new)
        for role in (*_DETAILS, "sampled_on", "received_on"):
            for held in self.row.held.get(role, []):
                value = self.row.text(role) if role in _DETAILS else self.row.day_of(held)
                if role in _DETAILS and len(str(value)) > _DETAILS[role]:
                    raise self._too_long(held, _DETAILS[role])
                if folded(str(item.details.setdefault(role, value))) != folded(str(value)):
                    message = N_("Another row gives %(identity)s “%(other)s”, and not “%(text)s”.")
                    values = {"identity": identity, "other": str(item.details[role])}
                    raise fault(held.column, held.cell, "contradiction", message, **values)
        return item

    def _read_readings(self, specimen: Specimen, first: Held) -> None:
        at_points, once = [], []
        for held in self.row.held.get("reading", []):
            label, blank = self.row.target(held)
            if label and (blank.place.point or held.use.point):
                at_points.append((Point(self.row.stage(held, specimen), label), blank, held))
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
        if reason := self.row.text("omitted")[:300]:
            label = self.row.point().point
            if not label or points:
                held = self.row.held["omitted"][0]
                message = N_("Only a point without readings is left out.")
                raise fault(held.column, held.cell, "invalid_value", message)
            specimen.reasons[Point(self.row.stage(first, specimen), label)] = reason

    def _is_a_dilution(self, blank: Blank) -> bool:
        return any(s.table.dilution == blank.place.name for s in self.layout.plan.sections)

    @staticmethod
    def _expect_undiluted(held: Held, point: Point) -> None:
        """In the row of one analyte it is that analyte's, and must not go to the others."""
        if held.cell.value != 1:
            message = N_(
                "The procedure applies no dilution to %(point)s. Give its final result, and leave "
                "this cell empty."
            )
            raise fault(held.column, held.cell, "unused_dilution", message, point=point.label)

    def _add(self, specimen: Specimen, point: Point, blank: Blank, held: Held) -> None:
        asked, column, cell = self.layout.asked.get(point.label), held.column, held.cell
        wanted = self.layout.unit_of(point.label, blank)
        given = column.unit or (self.row.text("unit") if blank.place.point else "")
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
            if len(texts) > MOST_IN_A_SERIES:
                raise self._too_many(held)
        specimen.readings[place] = Reading(
            **place._asdict(),
            texts=texts,
            by=self.row.text("measured_by")[:300] or self.occasion.by,
            day=self.row.day(),
            instrument=self.row.text("instrument")[:300] or self.occasion.instrument,
            file=self.contents.name,
            rows=rows,
        )

    def _read_standard(self) -> None:
        amounts = {held.use.point: held for held in self.row.held.get("amount", [])}
        for held in self.row.held.get("reading", []):
            label, blank = self.row.target(held)
            axes = self.layout.axes(label, blank.place.name) if label else None
            if not (axes and blank.measured.is_calibrated_daily):
                self._remark_on_standards(label, blank)
                continue
            if (amount := amounts.get(label) or amounts.get("")) is None:
                message = N_("This standard has no concentration.")
                raise fault(held.column, held.cell, "missing", message)
            x = number_in(amount.column, amount.cell, amount.column.unit or "", axes.amount_unit)
            given = held.column.unit or self.row.text("unit")
            y = number_in(held.column, held.cell, given, axes.response_unit)
            points = self.standards[label, blank.place.name, self.row.day()]
            points.append((y, x) if axes.is_forward else (x, y))
            if len(points) > MOST_IN_A_SERIES:
                raise self._too_many(held)

    def _remark_on_standards(self, label: str, blank: Blank) -> None:
        message = N_("The standards of %(point)s were not used: it is not calibrated for each run.")
        remark = Notice.of("standards_unused", message, point=label)
        is_result = label and blank in self.layout.asked[label].candidates
        if is_result and remark not in self.contents.remarks:
            self.contents.remarks.append(remark)

    def _lines(self) -> Iterator[DayLine]:
        for (label, name, day), points in self.standards.items():
            standards = Standards(x=[x for x, _y in points], y=[y for _x, y in points])
            file = self.contents.name
            yield DayLine(point=label, name=name, standards=standards, day=day, file=file)

    @staticmethod
    def _too_long(held: Held, most: int) -> CellFault:
        message = N_("At most %(max_length)s characters are allowed.")
        return fault(held.column, held.cell, "invalid_value", message, max_length=most)

    @staticmethod
    def _too_many(held: Held) -> CellFault:
        message = N_("At most %(max_length)s are allowed.")
        return fault(held.column, held.cell, "invalid_value", message, max_length=MOST_IN_A_SERIES)
