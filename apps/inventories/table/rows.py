"""A row is one parameter: a dictionary of the texts in its cells, without the empty ones."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import Any, NamedTuple

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext

from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal
from labunc.tables.labels import fold

Row = dict[str, str]

MOST_ROWS = 25_000
SHARED = "*"


class Column(NamedTuple):
    """`words` are what a cell may hold, as {stored key: label}, in any of the languages."""

    key: str
    label: str
    help: str
    names: tuple[str, ...] = ()
    most_characters: int = 100
    words: Mapping[str, str] = {}

    @property
    def heading(self) -> str:
        return gettext(self.label)

    @property
    def advice(self) -> str:
        return gettext(self.help)


CATEGORIES = {
    "activity": N_("Activity data"),
    "calorific_value": N_("Calorific value"),
    "emission_factor": N_("Emission factor"),
    "oxidation_factor": N_("Oxidation factor"),
    "other": N_("Other parameter"),
}
DISTRIBUTIONS = {"normal": N_("Normal"), "lognormal": N_("Lognormal")}

COLUMNS = [
    Column("facility", N_("Facility"), N_("Empty: as in the row above."), ("시설", "배출시설")),
    Column(
        "source",
        N_("Emission source"),
        N_(
            "Empty: as in the row above. Write “Shared” to define a factor once; a source then "
            "uses it by giving only its name as the parameter."
        ),
        ("배출원", "배출활동"),
        words={SHARED: N_("Shared")},
    ),
    Column(
        "gas",
        N_("Gas"),
        N_("Such as CO2 or CH4. A row without a gas applies to every gas of its source."),
        ("온실가스",),
        40,
    ),
    Column("parameter", N_("Parameter"), N_("A source's parameters are multiplied."), ("name",)),
    Column(
        "category",
        N_("Class of parameter"),
        N_("Activity data, calorific value, emission factor, oxidation factor or other parameter."),
        ("class", "구분"),
        words=CATEGORIES,
    ),
    Column(
        "value",
        N_("Value or readings"),
        N_("With no uncertainty beside them, the numbers are readings: 5.1; 5.1; 5.2."),
        ("amount", "값"),
        10_000,
    ),
    Column("unit", N_("Unit"), N_("Such as t, kL, Nm³, MWh, MJ/kg, tCO2/TJ or kg CH4/TJ.")),
    Column(
        "uncertainty",
        N_("Uncertainty (%)"),
        N_(
            "A relative expanded uncertainty at 95 %, or the code of an approved budget, such as "
            "UB-0001. A certificate's U may have a unit: 20 kg."
        ),
        ("U", "U_percent", "Uncertainty", "불확도", "상대확장불확도"),
        150,
    ),
    Column(
        "coverage",
        N_("Certificate's level or k"),
        N_("Only for a calibration certificate: its level, such as 95 %, or else its k."),
        ("k", "포함인자", "신뢰수준"),
    ),
    Column(
        "distribution",
        N_("Distribution"),
        N_("For Monte Carlo. Normal if empty; choose lognormal where U is over about 60 %."),
        words=DISTRIBUTIONS,
    ),
    Column("note", N_("Evidence"), N_("Where the figures come from."), ("비고", "출처"), 300),
]
BY_KEY = {column.key: column for column in COLUMNS}


def stored(given: Iterable[Any], above: Row | None = None) -> list[Row]:
    """The rows as they are kept, each with its own facility and source, however wrong otherwise."""
    rows: list[Row] = []
    for index, cells in enumerate(given):
        try:
            row = _cells(cells)
        except Refusal as refusal:
            raise refusal.under(f"rows.{index}") from None
        if row:
            rows.append(_filled(row, rows[-1] if rows else above or {}))
    return rows


def within_limit(rows: list[Row]) -> list[Row]:
    if len(rows) > MOST_ROWS:
        message = N_("An inventory may have at most %(most)s rows.")
        raise Refusal.of("invalid_value", message, most=MOST_ROWS)
    return rows


def shown(row: Row, column: Column) -> str:
    """A cell in the reader's language."""
    text = row.get(column.key, "")
    return gettext(column.words[text]) if text in column.words else text


def _cells(cells: Any) -> Row:
    if not isinstance(cells, dict):
        raise Refusal.of("invalid_value", N_("This value does not have the right form."))
    row = {}
    for key, cell in cells.items():
        if key not in BY_KEY:
            raise Refusal.of("invalid_value", N_("There is no such field."), field=key)
        column, text = BY_KEY[key], _text(cell)
        if len(text) > column.most_characters:
            message = N_("At most %(max_length)s characters are allowed.")
            raise Refusal.of("invalid_value", message, field=key, max_length=column.most_characters)
        if text:
            row[key] = _spellings(key).get(fold(text), text) if column.words else text
    return row


def _text(cell: Any) -> str:
    if isinstance(cell, list):
        return "; ".join(map(_text, cell))
    if isinstance(cell, float):
        return plain(cell)
    return "" if cell is None else " ".join(str(cell).replace("\0", "").split())


def _filled(row: Row, above: Row) -> Row:
    """Spreadsheets name a facility or a source once, in a merged cell."""
    if "source" not in row and row.get("facility") in (None, above.get("facility")):
        row = {key: above[key] for key in ("source",) if key in above} | row
    if row.get("source") != SHARED and "facility" not in row and "facility" in above:
        return {"facility": above["facility"], **row}
    return row


@cache
def _spellings(key: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for word, label in BY_KEY[key].words.items():
        labels = [translation.override(code)(gettext)(label) for code, _name in settings.LANGUAGES]
        found |= {fold(spelling): word for spelling in (word, *labels) if fold(spelling)}
    return found
