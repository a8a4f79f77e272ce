"""Rows without a budget: a typed result, or a statistic of readings."""

import statistics
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from apps.decisions.characteristics import Characteristic
from apps.reports.results import cells
from apps.reports.results.measurement import Figure, Measurement
from apps.reports.results.quantification import is_unquantified
from apps.reports.results.tables import Row, Statistic, Table
from labunc.metrology import calculate
from labunc.metrology.readings import Sample
from labunc.metrology.rounding import plain, round_like, significant
from labunc.metrology.stated import Stated
from labunc.notices import N_, Refusal
from labunc.tables.numbers import plain as ascii_signs

_STATISTICS: dict[Statistic, Callable[[list[float]], float]] = {
    "mean": statistics.fmean,
    "s": lambda readings: Sample.of(readings).s,
    "range": lambda readings: max(readings) - min(readings),
    "largest_difference": lambda readings: max(abs(x - readings[0]) for x in readings),
}


def measure(table: Table, row: Row) -> Measurement:
    if row.given_inputs:
        raise cells.fault("inputs", N_("Readings need a budget."))
    if table.statistic:
        return Measurement(_statistic(table.statistic, row), row.unit)
    typed = cells.result(row.value)
    if not isinstance(typed, float):
        # A percentage or a formula belongs to the method, and stays when a result is a bound.
        # So does any U of an analyte with an LOQ, which a procedure gives before the result.
        is_under_loq = row.loq != "" and is_unquantified(table, row.value)
        if not (follows_the_result(row.U) or is_under_loq):
            refuse_uncertainty(row)
        return Measurement(typed, row.unit, typed=cells.as_text(row.value))
    digits = cells.typed_digits(row.value)
    if table.without_uncertainty:
        refuse_uncertainty(row)
        return Measurement(Figure(typed, digits or plain(typed)), row.unit)
    U, k = _uncertainty(row, typed), cells.number(row.k, "k")
    if U <= 0:
        raise cells.fault("U", N_("A result needs an uncertainty above zero."))
    stated = Stated.as_given(typed, U, k, table.level_percent / 100)
    return Measurement(stated, row.unit, typed=digits)


def finding(row: Row, item: Characteristic) -> Measurement:
    """The word of a qualitative characteristic, even one that starts as a number does."""
    word = cells.as_text(row.value)
    item.conforms(word)
    refuse_uncertainty(row)
    if row.given_inputs:
        raise cells.fault("inputs", N_("This result is a word. Leave the readings empty."))
    return Measurement(word, row.unit or item.unit, typed=word)


def refuse_uncertainty(row: Row) -> None:
    if row.U != "":
        raise cells.fault("U", N_("This result carries no uncertainty. Leave U empty."))


def readings_text(row: Row) -> str:
    """A statistic's readings, all to the finest decimal place that any of them uses."""
    readings = cells.readings(row.readings, "readings")
    return "; ".join(round_like(reading, _last_place(readings)) for reading in readings)


def _statistic(statistic: Statistic, row: Row) -> Figure:
    if row.value != "":
        raise cells.fault("value", N_("The readings give the number. Leave this empty."))
    readings = [] if row.readings == "" else cells.readings(row.readings, "readings")
    if len(readings) < 2:
        raise cells.fault("readings", N_("Give at least two readings."))
    value, place = _STATISTICS[statistic](readings), _last_place(readings)
    if statistic == "s":
        return Figure(value, significant(value, 2))
    finer = f"{Decimal(place) / 10:f}"
    return Figure(value, round_like(value, finer if statistic == "mean" else place))


def _last_place(readings: list[float]) -> str:
    exponent = min(int(Decimal(plain(reading)).as_tuple().exponent) for reading in readings)
    return f"{Decimal(10) ** exponent:f}"


def follows_the_result(cell: str | float) -> bool:
    text = ascii_signs(cell) if isinstance(cell, str) else ""
    return text.startswith("=") or text.endswith("%")


def _uncertainty(row: Row, result: float) -> float:
    if not follows_the_result(row.U):
        return cells.number(row.U, "U")
    text = ascii_signs(str(row.U))
    if text.startswith("="):
        return _by_formula(text.removeprefix("="), result)
    if "%" in row.unit:
        message = N_("With a result in %%, a U in %% can be read in two ways. Write “=0.05*x”.")
        raise cells.fault("U", message)
    return abs(result) * cells.number(text.removesuffix("%"), "U") / 100


def _by_formula(formula: str, result: float) -> float:
    document = {
        "type": "budget",
        "model": [f"U = {formula}"],
        "outputs": [{"name": "U"}],
        "inputs": [{"name": "x", "value": result}],
    }
    try:
        return calculate(document)["outputs"]["U"]["value"]
    except Refusal as refusal:
        raise Refusal(replace(n, field="U", position=None) for n in refusal.notices) from None
