"""The columns of a table of results. The page, the PDF, the workbook and the DCC all use these."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from apps.decisions.wording.figures import RISKS, VERDICTS, percent, range_text
from apps.reports.results.limits import printed_limits
from apps.reports.snapshot import Decision, PrintedLimits, Result, Sides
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


def limits_of(row: Result, decision: Decision) -> PrintedLimits:
    """Snapshots of version 0.1.0 did not keep them."""
    return row.limits or printed_limits(decision, None)


def _label(row: Result) -> Cell:
    return Cell(row.label)


def _characteristic(row: Result) -> Cell:
    return Cell(row.characteristic or NOTHING)


def _nominal(row: Result) -> Cell:
    return Cell(row.nominal, row.nominal, row.nominal_unit)


def _value(row: Result) -> Cell:
    if row.display:
        return Cell(row.display.value, row.display.value, row.unit, "value")
    return Cell(row.text, note=row.unit, style="value text")


def _uncertainty(row: Result) -> Cell:
    if not (shown := row.display):
        return Cell(note=row.unit)
    return Cell(shown.U or f"−{shown.below} / +{shown.above}", shown.U, row.unit)


def _unit(row: Result) -> Cell:
    return Cell(row.unit)


def _coverage_factor(row: Result) -> Cell:
    if not (shown := row.display):
        return Cell()
    return Cell(shown.k or NOTHING, shown.k, f"{shown.level} %")


def _tolerance(row: Result) -> Cell:
    return _limits(row, limits_of(row, row.decision).tolerance if row.decision else None)


def _acceptance(row: Result) -> Cell:
    return _limits(row, limits_of(row, row.decision).acceptance if row.decision else None)


def _limits(row: Result, sides: Sides[str] | None) -> Cell:
    if not (sides and row.decision):
        return Cell(note=row.unit)
    return Cell(range_text(dict(row.decision.specification) | dict(sides)), note=row.unit)


def _verdict(row: Result) -> Cell:
    return Cell(VERDICTS[row.verdict], style=f"verdict {row.verdict}") if row.verdict else Cell()


def _risk(row: Result) -> Cell:
    if not (risk := row.risk):
        return Cell()
    return Cell(percent(risk.probability, risk.is_upper_bound), note=RISKS[risk.kind])


def _any_label(rows: Sequence[Result]) -> bool:
    return any(row.label for row in rows)


def _any_nominal(rows: Sequence[Result]) -> bool:
    return any(row.nominal for row in rows)


def _any_verdict(rows: Sequence[Result]) -> bool:
    return any(row.verdict for row in rows)


def _labels_hide_characteristics(rows: Sequence[Result]) -> bool:
    judged = [row for row in rows if row.verdict]
    are_several = len({row.characteristic for row in judged}) > 1
    return are_several and any(row.characteristic != row.label for row in judged)


def _units_differ(rows: Sequence[Result]) -> bool:
    return len({row.unit for row in rows if row.display or row.unit}) > 1


COLUMNS = (
    Column("label", N_("Point or analyte"), "label", _label, _any_label),
    Column(
        "characteristic",
        N_("Characteristic"),
        "label",
        _characteristic,
        _labels_hide_characteristics,
    ),
    Column(
        "nominal",
        N_("Nominal value"),
        "number",
        _nominal,
        _any_nominal,
        dcc_type="basic_nominalValue",
    ),
    Column("value", N_("Result"), "number", _value, hides_notes=True),
    Column("U", N_("Expanded uncertainty"), "number", _uncertainty, symbol="U", hides_notes=True),
    Column("unit", N_("Unit"), "label", _unit, _units_differ),
    Column("k", "", "number", _coverage_factor, symbol="k"),
    Column(
        "tolerance", N_("Tolerance limit"), "limits", _tolerance, _any_verdict, hides_notes=True
    ),
    Column(
        "acceptance", N_("Acceptance limit"), "limits", _acceptance, _any_verdict, hides_notes=True
    ),
    Column("verdict", N_("Verdict"), "judged", _verdict, _any_verdict, translates="text"),
    Column("risk", N_("Specific risk"), "number", _risk, _any_verdict, translates="note"),
)
