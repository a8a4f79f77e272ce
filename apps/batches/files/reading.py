"""Reads the files that were given together. Nothing is stored."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext

from apps.batches.files import runs
from apps.batches.files.cells import one_line
from apps.batches.files.contents import FileContents, Occasion
from apps.batches.files.names import Names
from apps.batches.files.rows import RowReader
from apps.batches.layout import Layout
from apps.batches.models import MOST_ITEMS
from apps.procedures.mapping import FileMapping
from labunc.notices import N_, Notice, Refusal
from labunc.tables import Table
from labunc.tables.limits import MAX_ERRORS

MOST_FILES = 10
_ROUTINE = ("rows_above", "repeated_header")
_AT_A_CELL = N_("%(file)s, cell %(cell)s: %(fault)s")
_IN_A_FILE = N_("%(file)s: %(fault)s")


@dataclass(frozen=True)
class Source:
    """`read` gives its table, with whatever was answered about its sheet or its decimal mark."""

    name: str
    content: bytes
    read: Callable[[], Table]


@dataclass(frozen=True)
class Delivery:
    """`answers` are what was said about these files, beyond the procedure's mapping."""

    layout: Layout
    answers: FileMapping
    files: list[FileContents]

    @property
    def faults(self) -> list[Notice]:
        """Each names its file and cell, also in its field: "upload.0.C7"."""
        return [
            _located(file, fault).under(f"upload.{index}")
            for index, file in enumerate(self.files)
            for fault in file.faults[:MAX_ERRORS]
        ]

    def refuse_faults(self) -> None:
        if faults := self.faults:
            raise Refusal(faults)


def read_files(
    layout: Layout, sources: Sequence[Source], answers: FileMapping, occasion: Occasion
) -> Delivery:
    if len(sources) > MOST_FILES:
        message = N_("At most %(most)s files can be added at once.")
        raise Refusal.of("too_large", message, field="upload", most=MOST_FILES)
    names = Names(layout, layout.procedure.file_mapping.overlaid(answers))
    files = [_read(source, names, occasion) for source in sources]
    if not any(file.faults for file in files):
        runs.complete(layout, files)
    return Delivery(layout, answers, files)


def _read(source: Source, names: Names, occasion: Occasion) -> FileContents:
    name = one_line(source.name)[-200:]
    contents = FileContents(name, source.content)
    try:
        contents.table = table = source.read()
    except Refusal as refusal:
        contents.faults = refusal.notices
        return contents
    contents.remarks = [notice for notice in table.warnings if notice.code not in _ROUTINE]
    RowReader(contents, table, names, occasion).read()
    if len(contents.items) > MOST_ITEMS:
        contents.faults.append(too_many_items())
    if not (
        contents.faults or contents.items or contents.lines or contents.controls or contents.blanks
    ):
        contents.faults.append(Notice.of("no_data", N_("There are no rows of data.")))
    return contents


def too_many_items() -> Notice:
    return Notice.of("too_large", N_("A batch holds at most %(most)s items."), most=MOST_ITEMS)


def _located(file: FileContents, fault: Notice) -> Notice:
    """The reader's own messages name their cells already."""
    names_its_cell = not fault.field or "%(row)s" in fault.template
    values = {"file": file.name, "cell": fault.field, "fault": fault.text(gettext)}
    return replace(fault, template=_IN_A_FILE if names_its_cell else _AT_A_CELL, values=values)
