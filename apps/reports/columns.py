"""The columns of a table of results. The page, the PDF, the workbook and the DCC all use these."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from apps.core.figures import typeset
from apps.decisions.wording.figures import RISKS, percent, range_text, verdict_name
from apps.reports.results.limits import printed_limits
from apps.reports.results.tables import QUANTITY_COLUMNS
from apps.reports.snapshot import ChosenColumn, Decision, PrintedLimits, Result, ResultTable, Sides
from labunc.metrology.rounding import significant
from labunc.notices import N_

NOTHING = "—"


@dataclass(frozen=True)
class Cell:
    """`figure` is a plain decimal string, if the cell is one number. `style` is a CSS class.

    `note` qualifies the text, as a unit does. One that a whole column shares goes into its heading.
    """

    text: str = NOTHING
    figure: str = ""
    note: str = ""
    style: str = ""


@dataclass(frozen=True)
class Column:
    """`heading` is marked with N_, and so is each cell's text or note that `translates` names.

    Where the notes differ they stay in their cells, unless `hides_notes` leaves them to another
    column. With a `dcc_type` the figure is a quantity of that refType in the DCC.
    """

    key: str
    heading: str
    style: Literal["label", "number", "limits", "judged"]
    cell: Callable[[Result], Cell]
    is_shown: Callable[[Sequence[Result]], bool] = bool
    symbol: str = ""
    translates: Literal["", "text", "note"] = ""
    hides_notes: bool = False
    dcc_type: str = ""
    own_heading: str = ""  # the laboratory's words, in place of `heading`


def limits_of(row: Result, decision: Decision) -> PrintedLimits:
    """Snapshots of version 0.1.0 did not keep them."""
    return row.limits or printed_limits(decision, None)


def _text(field: str, row: Result) -> Cell:
    return Cell(getattr(row, field))


def _quantity(slot: str, row: Result) -> Cell:
    figure = row.quantities.get(slot)
    return Cell(figure.text, figure.text, figure.unit) if figure else Cell()


def _readings(row: Result) -> Cell:
    return Cell(typeset(row.readings), note=row.unit)


def _loq(row: Result) -> Cell:
    return Cell(row.loq, row.loq, row.unit) if row.loq else Cell(note=row.unit)


def _relative_uncertainty(row: Result) -> Cell:
    if not (row.value and row.interval):
        return Cell()
    text = significant(50 * (row.interval[1] - row.interval[0]) / abs(row.value), 2)
    return Cell(text, text, "%")


def _tur(row: Result) -> Cell:
    if not (row.decision and row.decision.tur):
        return Cell()
    # Rounded down, so that a ratio just under a rule's least is not printed as meeting it.
    text = f"{math.floor(row.decision.tur * 10 + 1e-9) / 10:.1f}"
    return Cell(text, text)


def _characteristic(row: Result) -> Cell:
    return Cell(row.characteristic or NOTHING)


def _nominal(row: Result) -> Cell:
    return Cell(row.nominal, row.nominal, row.nominal_unit)


def _value(row: Result) -> Cell:
    if row.display:
        return Cell(row.display.value, row.display.value, row.unit, "value")
    if row.figure:
        return Cell(row.figure, row.figure, row.unit, "value")
    if row.omitted:
        return Cell(style="value text")
    return Cell(row.text, note=row.unit, style="value text")


def _uncertainty(row: Result) -> Cell:
    if not (shown := row.display):
        return Cell(note=row.unit)
    return Cell(shown.U or f"−{shown.below} / +{shown.above}", shown.U, row.unit)


def _coverage_factor(row: Result) -> Cell:
    if not (shown := row.display):
        return Cell()
    return Cell(shown.k or NOTHING, shown.k, f"{shown.level} %")


def _tolerance(row: Result) -> Cell:
    if row.limits and row.limits.findings:
        return Cell(row.limits.findings, note=row.unit)
    return _limits(row, limits_of(row, row.decision).tolerance if row.decision else None)


def _acceptance(row: Result) -> Cell:
    return _limits(row, limits_of(row, row.decision).acceptance if row.decision else None)


def _limits(row: Result, sides: Sides[str] | None) -> Cell:
    if not (sides and row.decision):
        return Cell(note=row.unit)
    return Cell(range_text(dict(row.decision.specification) | dict(sides)), note=row.unit)


def _verdict(row: Result) -> Cell:
    if not row.verdict:
        return Cell()
    return Cell(verdict_name(row.verdict, row.verdict_words), style=f"verdict {row.verdict}")


def _risk(row: Result) -> Cell:
    if not (risk := row.risk):
        return Cell()
    return Cell(percent(risk.probability, risk.is_upper_bound), note=RISKS[risk.kind])


def _any(field: str, rows: Sequence[Result]) -> bool:
    return any(getattr(row, field) for row in rows)


def _never(rows: Sequence[Result]) -> bool:
    return False


def _may_have_uncertainty(rows: Sequence[Result]) -> bool:
    return any(row.display for row in rows) or not any(row.figure for row in rows)


def _labels_hide_characteristics(rows: Sequence[Result]) -> bool:
    judged = [row for row in rows if row.verdict]
    are_several = len({row.characteristic for row in judged}) > 1
    return are_several and any(row.characteristic != row.label for row in judged)


def _units_differ(rows: Sequence[Result]) -> bool:
    return len({row.unit for row in rows if row.display or row.unit}) > 1


def _text_column(key: str, heading: str) -> Column:
    return Column(key, heading, "label", partial(_text, key), partial(_any, key))


_is_judged = partial(_any, "verdict")
_QUANTITY_TYPES = {"applied": "basic_referenceValue", "indication": "basic_indicationValue"}
STATISTICS = {
    "mean": N_("Mean"),
    "s": N_("Standard deviation"),
    "range": N_("Range of the readings"),
    "largest_difference": N_("Largest difference from the first reading"),
}
SIGNS = {
    "error": N_("Error of indication"),
    "correction": N_("Correction"),
    "deviation": N_("Deviation from nominal"),
}

# In their usual order. A table that chooses none prints those that its rows call for.
COLUMNS = {
    column.key: column
    for column in (
        _text_column("label", N_("Point or analyte")),
        Column(
            "characteristic",
            N_("Characteristic"),
            "label",
            _characteristic,
            _labels_hide_characteristics,
        ),
        _text_column("range", N_("Measuring range")),
        Column(
            "nominal",
            N_("Nominal value"),
            "number",
            _nominal,
            partial(_any, "nominal"),
            dcc_type="basic_nominalValue",
        ),
        Column("applied", N_("Applied value"), "number", partial(_quantity, "applied"), _never),
        Column("indication", N_("Indication"), "number", partial(_quantity, "indication"), _never),
        Column("quantity", N_("Another quantity of the budget"), "number", _nominal, _never),
        Column(
            "readings",
            N_("Readings"),
            "label",
            _readings,
            partial(_any, "readings"),
            hides_notes=True,
        ),
        Column("value", N_("Result"), "number", _value, hides_notes=True),
        Column(
            "U",
            N_("Expanded uncertainty"),
            "number",
            _uncertainty,
            _may_have_uncertainty,
            symbol="U",
            hides_notes=True,
        ),
        Column(
            "U_percent",
            N_("Relative expanded uncertainty"),
            "number",
            _relative_uncertainty,
            _never,
        ),
        Column("unit", N_("Unit"), "label", partial(_text, "unit"), _units_differ),
        Column("k", "", "number", _coverage_factor, _may_have_uncertainty, symbol="k"),
        Column("loq", N_("LOQ"), "number", _loq, partial(_any, "loq"), hides_notes=True),
        Column(
            "tolerance", N_("Tolerance limit"), "limits", _tolerance, _is_judged, hides_notes=True
        ),
        Column(
            "acceptance",
            N_("Acceptance limit"),
            "limits",
            _acceptance,
            _is_judged,
            hides_notes=True,
        ),
        Column("tur", N_("TUR"), "number", _tur, _never),
        Column("verdict", N_("Verdict"), "judged", _verdict, _is_judged, translates="text"),
        Column("risk", N_("Specific risk"), "number", _risk, _is_judged, translates="note"),
        _text_column("method", N_("Method")),
        Column("measured_by", N_("Measured by"), "label", partial(_text, "measured_by"), _never),
    )
}


def columns_of(table: ResultTable, rows: Sequence[Result], is_calibration: bool) -> list[Column]:
    """The columns under which these rows, of this table and those joined to it, are printed."""
    if table.columns:
        columns = _completed([_chosen(each) for each in table.columns], rows, is_calibration)
    else:
        columns = [column for column in COLUMNS.values() if column.is_shown(rows)]
    has_units = any(column.key == "unit" for column in columns)
    columns = [_headed(table, column) for column in columns]
    return columns if has_units else [replace(column, hides_notes=False) for column in columns]


def _chosen(chosen: ChosenColumn) -> Column:
    column = replace(COLUMNS[chosen.key], own_heading=chosen.heading)
    if chosen.key not in QUANTITY_COLUMNS:
        return column
    name = chosen.slot.partition(".")[2]
    return replace(
        column,
        cell=partial(_quantity, chosen.slot),
        own_heading=chosen.heading or name,
        dcc_type=_QUANTITY_TYPES.get(chosen.key, ""),
    )


def _completed(columns: list[Column], rows: Sequence[Result], is_calibration: bool) -> list[Column]:
    """No choice may leave out which point a result is of, the result, or its verdict."""
    if not _is_judged(rows):
        columns = [
            c for c in columns if c.key not in ("tolerance", "acceptance", "tur", "verdict", "risk")
        ]
    keys, needed = [column.key for column in columns], ["value"]
    if not {"label", "nominal", "applied"} & set(keys):
        needed.insert(0, "label" if _any("label", rows) else "nominal")
    # A calibration always states its uncertainty (ISO/IEC 17025 7.8.4.1 a).
    if is_calibration and _any("display", rows) and "U_percent" not in keys:
        needed.append("U")
    factors = {(row.display.k, row.display.level) for row in rows if row.display}
    if len(factors) > 1 and {"U", "U_percent"} & {*keys, *needed}:
        needed.append("k")
    needed += ["verdict"] if _is_judged(rows) else []
    order = list(COLUMNS)
    for key in (key for key in needed if key not in keys):
        earlier = [
            i for i, column in enumerate(columns, 1) if order.index(column.key) < order.index(key)
        ]
        columns.insert(max(earlier, default=0), COLUMNS[key])
    return columns


def _headed(table: ResultTable, column: Column) -> Column:
    """The result's column says what quantity it holds."""
    if column.key != "value":
        return column
    heading = STATISTICS.get(table.statistic) or SIGNS.get(table.sign) or column.heading
    return replace(column, heading=heading, own_heading=column.own_heading or table.quantity)
