"""A snapshot as the page and the PDF lay it out. Nothing is computed here."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest
from string import ascii_lowercase
from unicodedata import east_asian_width

from apps.core.figures import aligned
from apps.reports.columns import NOTHING, Cell, Column, columns_of
from apps.reports.snapshot import FittedCurve, Result, ResultTable, Snapshot, UncertaintyLine
from labunc.notices import N_, Notice

STAGES = {
    "before": N_("Before adjustment"),
    "after": N_("After adjustment"),
    "both": N_("As found and as left, with no adjustment"),
}
_SIGNS = {
    "error": N_("The error is the indication minus the applied value."),
    "correction": N_(
        "The correction is the applied value minus the indication. Add it to the indication."
    ),
    "deviation": N_("The deviation is the measured value minus the nominal value."),
}
_DOMINANT = {
    "rectangular": N_("k is that of a rectangular distribution, since one such term dominates."),
    "trapezoidal": N_("k is that of a trapezoid, since two rectangular terms dominate."),
}
_ORIGINS = {
    "customer": N_("Supplied by the customer. The laboratory is not responsible for it."),
    "external": N_("From an external provider."),
}
_BLOCKS = 4
_LONG_WORD = re.compile(r"\S{13}")
# A text of more characters or lines than this may run on to the next page.
_LONG_TEXT, _MANY_LINES = 1200, 12
_HALF_LINE = 26


@dataclass(frozen=True)
class Heading:
    """`note` is the one that all the column's cells share, if they do."""

    column: Column
    note: str


@dataclass(frozen=True)
class PlacedCell:
    """`shown` is the text, padded so that the column's decimal points line up."""

    column: Column
    cell: Cell
    shown: str
    note: str

    @property
    def has_long_word(self) -> bool:
        """Letting every label break anywhere would have the PDF measure each letter by itself."""
        return self.column.style == "label" and bool(_LONG_WORD.search(self.cell.text))


@dataclass(frozen=True)
class Line:
    cells: list[PlacedCell]
    marks: str


@dataclass(frozen=True)
class Section:
    """One printed table. `levels` are the coverage probabilities of its U, if it prints that.

    `shared_k` is the coverage factor of all its results, if that has no column.
    """

    title: str
    stage: str
    headings: list[Heading]
    lines: list[Line]
    notes: list[tuple[str, Notice]]
    definition: str
    levels: list[str]
    shared_k: str
    curves: list[FittedCurve]
    uncertainty_lines: list[UncertaintyLine]
    sources: list[str]


@dataclass(frozen=True)
class Fact:
    """`label` and `otherwise`, which stands in for an empty text, are marked with N_."""

    label: str
    text: str
    otherwise: str = ""

    @property
    def is_long(self) -> bool:
        return len(self.text) > _LONG_TEXT or self.text.count("\n") > _MANY_LINES

    @property
    def is_short(self) -> bool:
        """Whether it fits half a line, on which a Hangul syllable takes two places."""
        width = sum(1 + (east_asian_width(character) == "W") for character in self.text)
        return width <= _HALF_LINE and "\n" not in self.text


def sections(snapshot: Snapshot) -> list[Section]:
    """Tables that follow each other under one heading, as single analytes do, are joined."""
    filled = (table for table in snapshot.tables if table.rows)
    groups = groupby(
        filled, lambda t: (t.title, t.stage, t.quantity, t.sign, t.statistic, t.columns)
    )
    return [_section(snapshot, list(tables)) for _heading, tables in groups]


def particulars(snapshot: Snapshot) -> list[Fact]:
    """What is said besides the results."""
    customer, began, ended = snapshot.customer, snapshot.work_began_on, snapshot.work_ended_on
    days = str(began or "") if began == ended else f"{began or ''} – {ended or ''}"
    addressee = (customer.name, customer.address, customer.contact)
    return [
        Fact(N_("Customer"), "\n".join(filter(None, addressee))),
        *_if_given(Fact(N_("Order number"), snapshot.order_number)),
        Fact(N_("Item"), snapshot.item),
        Fact(N_("Identification"), snapshot.item_identity),
        Fact(N_("Condition of the item"), snapshot.item_condition),
        *_if_given(
            Fact(N_("Sampled on"), str(snapshot.sampled_on or "")),
            Fact(N_("Sampling"), snapshot.sampling),
            Fact(N_("Received on"), str(snapshot.received_on or "")),
        ),
        Fact(N_("Date of the work"), days),
        Fact(N_("Place of the work"), snapshot.location, N_("At the laboratory")),
        Fact(N_("Method"), snapshot.method),
        Fact(N_("Deviations from the method"), snapshot.deviations, N_("No deviations")),
        Fact(N_("Environmental conditions"), snapshot.conditions),
        *_if_given(
            Fact(N_("Traceability"), traceability(snapshot)),
            Fact(N_("Data from the customer"), snapshot.customer_data),
        ),
    ]


def has_limits_in_tables(snapshot: Snapshot) -> bool:
    """Whether a list of limits would only repeat the columns that the laboratory has chosen."""
    judged = [table for table in snapshot.tables if any(row.verdict for row in table.rows)]
    are_printed = all(any(c.key == "tolerance" for c in table.columns) for table in judged)
    return are_printed and len({r.characteristic for t in judged for r in t.rows if r.verdict}) > 1


def paired(facts: list[Fact]) -> list[list[Fact]]:
    """The lines of a printed page, on which two short facts stand side by side."""
    lines: list[list[Fact]] = []
    for fact in facts:
        if fact.is_short and lines and len(lines[-1]) == 1 and lines[-1][0].is_short:
            lines[-1].append(fact)
        else:
            lines.append([fact])
    return lines


def traceability(snapshot: Snapshot) -> str:
    """What was typed, then each standard and reference material that the budgets rest on."""
    cited = (citation.text for citation in snapshot.citations)
    return "\n".join(filter(None, [snapshot.traceability, *cited]))


def side_by_side(pairs: list[tuple[str, str]]) -> list[tuple[tuple[str, str], ...]]:
    """The lines of a long table of two columns, cut into blocks that stand next to each other."""
    height = math.ceil(len(pairs) / _BLOCKS)
    blocks = [pairs[start : start + height] for start in range(0, len(pairs), height)]
    return list(zip_longest(*blocks, fillvalue=("", "")))


def notes(snapshot: Snapshot, table: ResultTable, row: Result) -> Iterator[Notice]:
    """What has to be said about one result, wherever it is shown."""
    if row.omitted:
        yield Notice.of("omitted", N_("Not measured: %(reason)s"), reason=row.omitted)
        return
    if snapshot.laboratory.accreditation_number and not row.in_scope:
        yield Notice.of("outside_scope", N_("Outside the accredited scope."))
    if table.origin:
        yield Notice.of(table.origin, _ORIGINS[table.origin])
    if row.is_under_loq and not row.text.startswith("<"):
        message = N_("“%(word)s” means under the limit of quantification (LOQ).")
        yield Notice.of("under_loq", message, word=row.text)
    if row.raised_to_cmc:
        message = N_("U is the accredited CMC, since the calculated uncertainty was less.")
        yield Notice.of("raised_to_cmc", message)
    if row.dominant:
        yield Notice.of("dominant_terms", _DOMINANT[row.dominant])
    if row.display and row.k is None:
        message = N_(
            "The interval is the probabilistically symmetric one by Monte Carlo (JCGM 101)."
        )
        yield Notice.of("monte_carlo", message)
    yield from row.decision.warnings if row.decision else []


def _if_given(*facts: Fact) -> list[Fact]:
    return [fact for fact in facts if fact.text]


def _section(snapshot: Snapshot, tables: list[ResultTable]) -> Section:
    rows = [row for table in tables for row in table.rows]
    columns = columns_of(tables[0], rows, snapshot.kind == "calibration")
    laid_out, keys = [_column(column, rows) for column in columns], {c.key for c in columns}
    displays = [row.display for row in rows if row.display] if keys & {"U", "U_percent"} else []
    marked: dict[str, tuple[str, Notice]] = {}
    marks = [
        ", ".join(
            marked.setdefault(note.text(), (_mark(len(marked)), note))[0]
            for note in notes(snapshot, table, row)
        )
        for table in tables
        for row in table.rows
    ]
    by_row = zip(*(cells for _heading, cells in laid_out), strict=True)
    return Section(
        title=tables[0].title,
        stage=STAGES.get(tables[0].stage, ""),
        headings=[heading for heading, _cells in laid_out],
        lines=[Line(list(cells), mark) for cells, mark in zip(by_row, marks, strict=True)],
        notes=list(marked.values()),
        definition=_SIGNS.get(tables[0].sign, ""),
        levels=list(dict.fromkeys(display.level for display in displays)),
        shared_k=displays[0].k if displays and "k" not in keys else "",
        curves=[table.curve for table in tables if table.curve],
        uncertainty_lines=[table.uncertainty_line for table in tables if table.uncertainty_line],
        sources=list(dict.fromkeys(filter(None, map(_source, tables if displays else [])))),
    )


def _column(column: Column, rows: list[Result]) -> tuple[Heading, list[PlacedCell]]:
    cells = [column.cell(row) for row in rows]
    different = {cell.note for cell in cells if cell.note or cell.figure}
    shared = different.pop() if len(different) == 1 else ""
    texts: Sequence[str] = [cell.text for cell in cells]
    if column.style in ("number", "limits"):
        # Padding figures of different units to one decimal point would only widen the column.
        texts = [aligned([text])[0] for text in texts] if different else aligned(texts)
    hides_notes = shared or column.hides_notes
    placed = [
        PlacedCell(column, cell, text, "" if hides_notes or cell.text == NOTHING else cell.note)
        for cell, text in zip(cells, texts, strict=True)
    ]
    return Heading(column, shared), placed


def _source(table: ResultTable) -> str:
    budget = table.budget
    return f"{budget.label} {budget.name}" if budget else table.uncertainty_source


def _mark(index: int) -> str:
    turn, place = divmod(index, len(ascii_lowercase))
    return f"{ascii_lowercase[place]}{turn or ''}"
