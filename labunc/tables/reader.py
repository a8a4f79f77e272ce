"""From a file or a paste to a table."""

from collections.abc import Collection

from labunc.notices import N_, Notice, Refusal
from labunc.tables.columns import Conventions, read_columns
from labunc.tables.dates import DateOrder
from labunc.tables.delimited import Separator, read_delimited
from labunc.tables.encodings import decode
from labunc.tables.layout import Layout, RowChoices, find_layout, no_data
from labunc.tables.limits import MAX_ERRORS, check_bytes
from labunc.tables.numbers import Mark, shorten
from labunc.tables.sheet import Row
from labunc.tables.table import Table
from labunc.tables.workbooks import is_workbook, read_sheets


def read_table(
    source: bytes | str,
    *,
    sheet: str | None = None,
    decimal: Mark | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    separator: Separator | None = None,
    table: int | None = None,
    header: Collection[int] | None = None,
    keep: Collection[int] = (),
    drop: Collection[int] = (),
    usual_mark: Mark | None = None,
    strict: bool = True,
) -> Table:
    """Read a file's bytes or pasted text, or raise `Refusal`.

    The first six options answer the refusals `ambiguous_sheet`, `ambiguous_number`,
    `ambiguous_date`, `ambiguous_encoding`, `ambiguous_separator` and `ambiguous_table`. `header`,
    `keep` and `drop` are numbers of rows that overrule the reader. `usual_mark` is the
    laboratory's decimal mark, which holds where the table shows none. Without `strict`, cells
    that cannot be read are left to each column's `errors`, `numbers()` and `dates()`, for an
    import that uses only some columns.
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
        rows, delimiter = read_delimited(source, decimal, separator)
    if delimiter == " " and not separator:
        template = N_("The columns were split at spaces. Check that they look right.")
        warnings.append(Notice.of("split_at_spaces", template))

    layout = find_layout(rows, RowChoices(table, header, keep, drop))
    if not layout.body:
        raise no_data()
    if delimiter == ",":
        _check_row_lengths(layout)
    conventions = Conventions(decimal, date_order, usual_mark, delimiter, keep)
    columns, notes = read_columns(layout, conventions)
    if strict and (errors := [error for column in columns for error in column.errors]):
        raise Refusal(errors[:MAX_ERRORS])
    warnings += layout.warnings + notes
    header = [row.number for row in layout.header]
    return Table(columns, warnings, sheet, list(sheets), header, layout.left_out, layout.tables)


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
        raise no_data()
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
    return sum(len(row.cells) > 1 or row.has_values for row in rows) > 1


def _check_row_lengths(layout: Layout) -> None:
    """An unquoted 20,1 or 1,175 makes two cells, and moves the rest into the wrong columns."""
    if not layout.header:
        return
    length = max(row.length for row in layout.header)
    # Some instruments end each row of data with a comma.
    trailing = all(row.length - 1 not in row.cells for row in layout.body)
    shortest = min(row.length for row in layout.body)
    for row in layout.body:
        spare = trailing and row.length == shortest and max(row.cells) < length
        if row.length > length and not spare:
            raise Refusal.of(
                "too_many_cells",
                N_(
                    "Row %(row)s has more cells than the header. "
                    "Put quotation marks around cells that contain a comma, or save as xlsx."
                ),
                row=row.number,
            )
