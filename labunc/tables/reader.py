"""From a file or a paste to a table."""

from labunc.notices import N_, Notice, Refusal
from labunc.tables.columns import Conventions, read_columns
from labunc.tables.dates import DateOrder
from labunc.tables.delimited import read_delimited
from labunc.tables.encodings import decode
from labunc.tables.grid import Row
from labunc.tables.layout import Layout, find_layout
from labunc.tables.limits import MAX_ERRORS, check_bytes
from labunc.tables.numbers import Mark, shorten
from labunc.tables.table import Table
from labunc.tables.workbooks import is_workbook, read_sheets


def read_table(
    source: bytes | str,
    *,
    sheet: str | None = None,
    decimal: Mark | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    usual_mark: Mark | None = None,
    strict: bool = True,
) -> Table:
    """Read a file's bytes or pasted text, or raise `Refusal`.

    The first four options answer the refusals `ambiguous_sheet`, `ambiguous_number`,
    `ambiguous_date` and `ambiguous_encoding`. Without `strict`, cells that cannot be read are left
    to each column's `errors`, `numbers()` and `dates()`, for an import that uses only some columns.
    """
    check_bytes(len(source))
    sheets: dict[str, list[Row]] = {}
    warnings: list[Notice] = []
    delimiter = ""
    if isinstance(source, bytes) and is_workbook(source):
        sheets = read_sheets(source)
        sheet, warnings = _choose(sheets, sheet)
        rows = sheets[sheet]
    else:
        if isinstance(source, bytes):
            source, warnings = decode(source, encoding)
        sheet = None
        rows, delimiter = read_delimited(source, decimal)

    layout = find_layout(rows)
    if not layout.body:
        raise _no_data()
    if delimiter == ",":
        _check_row_lengths(layout)
    conventions = Conventions(decimal, date_order, usual_mark, delimiter)
    columns, notes = read_columns(layout, conventions)
    if strict and (errors := [error for column in columns for error in column.errors]):
        raise Refusal(errors[:MAX_ERRORS])
    return Table(columns, warnings + layout.warnings + notes, sheet, list(sheets))


def _no_data() -> Refusal:
    return Refusal.of("no_data", N_("There are no rows of data."))


def _choose(sheets: dict[str, list[Row]], wanted: str | None) -> tuple[str, list[Notice]]:
    if wanted:
        by_position = {str(position): name for position, name in enumerate(sheets, 1)}
        known = by_position | {name.strip().casefold(): name for name in sheets}
        if chosen := known.get(wanted.strip().casefold()):
            return chosen, []
        raise Refusal.of(
            "unknown_sheet",
            N_("There is no sheet “%(name)s”. The sheets are: %(sheets)s."),
            name=shorten(wanted),
            sheets=", ".join(sheets),
        )
    filled = [name for name, rows in sheets.items() if rows]
    if not filled:
        raise _no_data()
    if len(filled) == 1:
        return filled[0], []
    tables = [name for name in filled if _holds_table(sheets[name])]
    if len(tables) == 1:
        template = N_("The sheet “%(name)s” was read; the others hold no table.")
        return tables[0], [Notice.of("sheet_assumed", template, name=tables[0])]
    template = N_("Choose one of the workbook's sheets: %(sheets)s.")
    # The list lets a page offer the choice.
    values = {"sheets": ", ".join(filled), "choices": filled}
    raise Refusal([Notice("ambiguous_sheet", template, values)])


def _holds_table(rows: list[Row]) -> bool:
    return sum(len(row.entries) > 1 or row.has_values for row in rows) > 1


def _check_row_lengths(layout: Layout) -> None:
    """An unquoted 20,1 or 1,175 makes two cells, and moves the rest into the wrong columns."""
    header = layout.header
    if not header:
        return
    # Some instruments end each row of data with a comma.
    trailing = all(row.length - 1 not in row.entries for row in layout.body)
    shortest = min(row.length for row in layout.body)
    for row in layout.body:
        spare = trailing and row.length == shortest and max(row.entries) < header.length
        if row.length > header.length and not spare:
            raise Refusal.of(
                "too_many_cells",
                N_(
                    "Row %(row)s has more cells than the header. "
                    "Put quotation marks around cells that contain a comma, or save as xlsx."
                ),
                row=row.number,
            )
