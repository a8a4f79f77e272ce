"""One row of a file at a time, and what its words say about its readings."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils import timezone

from apps.batches.files import words
from apps.batches.files.cells import CellFault, day_in, fault, one_line
from apps.batches.files.contents import FileContents, Occasion, Specimen, Word
from apps.batches.files.names import Names, Topic
from apps.procedures.blanks import Blank
from apps.procedures.mapping import Role, RowKind, Use
from apps.procedures.units import converts
from apps.reports.results.tables import Stage
from labunc.notices import N_, Notice
from labunc.tables import Cell, Column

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


class Skip(Exception):
    """The row is left out, by the mapping or until a question about it is answered."""


@dataclass(frozen=True)
class Held:
    """A cell, with the use of its column."""

    column: Column
    cell: Cell
    use: Use


class Cursor:
    """`held` has the row's filled cells by their role. Questions and faults go into `contents`."""

    def __init__(self, contents: FileContents, names: Names, occasion: Occasion) -> None:
        self.contents, self.names, self.occasion = contents, names, occasion
        self.layout = names.layout
        self.held: dict[Role, list[Held]] = {}

    def move_to(self, cells: Iterable[tuple[Column, Cell, Use | None]]) -> None:
        self.held = {}
        for column, cell, use in cells:
            if cell.text and use and use.role != "ignored":
                self.held.setdefault(use.role, []).append(Held(column, cell, use))

    def kind(self) -> RowKind:
        identity = self.text("identity")
        if held := self.held.get("kind"):
            kind: RowKind = self.meaning("kinds", held[0].cell.text, held[0])
        elif self.held.get("amount"):
            kind = "standard"
        else:
            # A customer's sample may be called "Rinse" or "Standard 2".
            is_a_run = self.layout.procedure.kind == "test" and not self.held.get("customer")
            kind = words.kind_by_name(identity) if is_a_run else "sample"
        if kind == "sample" and identity and self.names.word("controls", identity):
            return "control"
        return "standard" if kind == "blank" and self.held.get("amount") else kind

    def target(self, held: Held) -> tuple[str, Blank]:
        """The point of a reading, unless it is measured once for the item, and its input."""
        layout, use = self.layout, held.use
        if use.name in layout.shared and not use.point:
            return "", layout.shared[use.name]
        of_row = Use() if use.point else self.point()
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
        if len(fitting) > 1 and (unit := held.column.unit or self.text("unit")):
            fitting = [blank for blank in fitting if converts(unit, layout.unit_of(label, blank))]
        if len(fitting) != 1:
            message = N_("It is not clear which input of %(point)s this column holds. Choose it.")
            raise fault(held.column, held.cell, "which_input", message, point=label)
        return label, fitting[0]

    def point(self) -> Use:
        if not (held := self.held.get("point")):
            return Use()
        use: Use = self.meaning("points", held[0].cell.text, held[0])
        if use.role == "ignored":
            raise Skip
        return use

    def stage(self, held: Held, specimen: Specimen) -> Stage:
        if held.use.stage or not self.layout.plan.has_stages:
            specimen.stages.add(held.use.stage)
            return held.use.stage
        stage = self.meaning("stages", self.text("stage"), (self.held.get("stage") or [held])[0])
        specimen.stages.add(stage)
        return "after" if stage == "after" else "before"

    def meaning(self, topic: Topic, text: str, held: Held) -> Any:
        text = " ".join(text.split())[:300]
        word = self.contents.words.get((topic, text))
        if word is None:
            self.note(
                word := Word(topic, text, self.names.word(topic, text)), held.column, held.cell
            )
        if word.meaning is None:
            raise Skip
        return word.meaning

    def note(self, word: Word, column: Column, cell: Cell) -> None:
        self.contents.words[word.topic, word.text] = word
        if word.meaning is None:
            code, message = _UNKNOWN[word.topic]
            message = _NO_STAGE if word.topic == "stages" and not word.text else message
            self.tell(CellFault(column, cell, Notice.of(code, message, text=word.text)))

    def tell(self, wrong: CellFault) -> None:
        # One answer settles every doubt of a kind.
        code, faults = wrong.notice.code, self.contents.faults
        if not (code.startswith("ambiguous_") and any(each.code == code for each in faults)):
            faults.append(wrong.column.at(wrong.cell, wrong.notice))

    def text(self, role: Role) -> str:
        held = self.held.get(role)
        return one_line(" ".join(each.cell.text for each in held)) if held else ""

    def day(self) -> date:
        held = self.held.get("day")
        return self.day_of(held[0]) if held else self.occasion.day

    @staticmethod
    def day_of(held: Held) -> date:
        if (day := day_in(held.column, held.cell)) > timezone.localdate():
            message = N_("%(day)s has not come yet.")
            raise fault(held.column, held.cell, "invalid_value", message, day=str(day))
        return day
