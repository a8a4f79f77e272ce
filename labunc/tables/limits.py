"""How much the reader takes."""

from labunc.notices import N_, Refusal

MEGABYTE = 1_000_000
MAX_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_CELLS = 300_000
MAX_COLUMNS = 500
MAX_READINGS = 100_000
MAX_TABLES = 1000
MAX_ERRORS = 20


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise Refusal.of(
            "too_large",
            N_("This is larger than the limit of %(limit)s MB."),
            limit=MAX_BYTES // MEGABYTE,
        )


def check_cells(cells: int, columns: int = 0) -> None:
    if cells > MAX_CELLS or columns > MAX_COLUMNS:
        raise Refusal.of(
            "too_large",
            N_("A table may have at most %(cells)s cells and %(columns)s columns."),
            cells=MAX_CELLS,
            columns=MAX_COLUMNS,
        )


def check_tables(count: int) -> None:
    if count > MAX_TABLES:
        template = N_("A sheet may have at most %(limit)s tables or pages.")
        raise Refusal.of("too_large", template, limit=MAX_TABLES)
