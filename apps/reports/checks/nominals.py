"""Checks that a row's nominal value, its readings and its characteristic mean the same point."""

import math
from collections.abc import Iterator

from apps.decisions.characteristics import Characteristic
from apps.decisions.wording.figures import quantity
from apps.reports.results.applied import AppliedBudget, InputQuantity, Quantity
from apps.reports.results.judging import Nominal
from apps.reports.results.rows import ComputedRow
from apps.reports.results.work import ComputedTable, Work
from labunc.findings import Finding, Level, hold, stop, warning
from labunc.metrology.units import convert_difference, convert_value
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Refusal
from labunc.tables.header_units import split_quantity
from labunc.tables.numbers import meanings

_MOST_OF_RANGE = 1.2
# A span may be twice its range's name, as for ±10 V. Ranges are further apart than that.
_ANOTHER_RANGE = 2.1
# A range's linearity is checked down to a hundredth of it, and hardly further.
_LEAST_OF_RANGE = 0.005
# A standard is set this near to its nominal value. Beyond the second share it is another point.
_NEAR, _ELSEWHERE = 0.05, 0.25
# A bath or a furnace may be this many kelvins off, however near to zero its setting is.
_TEMPERATURE_SLACK = 2.0


def check(work: Work) -> Iterator[Finding]:
    for table in work.tables:
        for row in table.rows:
            levels: list[InputQuantity] = []
            if table.typical and row.applied:
                names = _level_names(row.applied) | _level_names(table.typical)
                levels = [item for item in row.applied.inputs.values() if item.name in names]
                if row.nominal:
                    yield from _against_readings(table, row, row.nominal, row.applied, levels)
            if row.characteristic and row.nominal:
                yield from _against_characteristic(row, row.nominal, row.characteristic)
            if row.characteristic:
                yield from _against_range(row, row.characteristic, levels)
                yield from _on_too_wide_a_range(row, row.characteristic, work.characteristics)


def _against_characteristic(
    row: ComputedRow, nominal: Nominal, item: Characteristic
) -> Iterator[Finding]:
    point = _converted(nominal.value, nominal.unit, item.unit)
    is_two_sided = item.lower is not None and item.upper is not None
    if point is None or not (item.mpe or is_two_sided):
        return
    values = {"nominal": quantity(nominal.value, nominal.unit), "name": item.name}
    is_value = item.applies_to == "value"
    # Limits on an error lie about zero, which may have been given as their nominal value.
    if item.nominal is not None and (item.nominal or is_value):
        if not math.isclose(point, item.nominal, rel_tol=1e-9, abs_tol=1e-12):
            message = N_(
                "The nominal value is %(nominal)s here, but “%(name)s” is specified at "
                "%(specified)s."
            )
            values["specified"] = quantity(item.nominal, item.unit)
            yield stop(row.notice("two_nominal_values", message, "nominal", **values))
    elif is_two_sided and is_value and not (item.lower or 0) <= point <= (item.upper or 0):
        message = N_("The nominal value %(nominal)s lies outside the limits of “%(name)s”.")
        yield warning(row.notice("nominal_outside_limits", message, "nominal", **values))


def _against_range(
    row: ComputedRow, item: Characteristic, levels: list[InputQuantity]
) -> Iterator[Finding]:
    if not (item.mpe and item.mpe.range):
        return
    if row.nominal:
        points = [row.nominal]
    elif item.applies_to == "value" and row.result.value is not None:
        points = [Nominal(row.result.value, row.result.unit)]
    else:
        points = [Nominal(level.value, level.unit) for level in levels if level.is_per_sample]
    for point in points:
        # A range in kelvins is a span, and says nothing of the distance from absolute zero.
        size = _converted(point.value, point.unit, item.unit, as_difference=True)
        if size is not None and abs(size) > _MOST_OF_RANGE * item.mpe.range * (1 + 1e-9):
            message = N_(
                "%(point)s is beyond 120 %% of the range of “%(name)s”, %(range)s. Judge it "
                "against its own range. If that figure is a span, specify the MPE as a fixed term."
            )
            shown, whole = quantity(point.value, point.unit), quantity(item.mpe.range, item.unit)
            cell = "nominal" if row.nominal else ""
            yield stop(
                row.notice("beyond_range", message, cell, point=shown, name=item.name, range=whole)
            )
            return


def _on_too_wide_a_range(
    row: ComputedRow, item: Characteristic, specified: list[Characteristic]
) -> Iterator[Finding]:
    """The limits of a higher range are wider, and would pass what its own range fails."""
    if not (item.mpe and (whole := item.mpe.range)):
        return
    values = {"name": item.name, "range": quantity(whole, item.unit)}
    if named := _named_range(row.result.range, item.unit):
        if whole > _ANOTHER_RANGE * named:
            message = N_(
                "This point is on the range %(own)s, but is judged against “%(name)s”, whose "
                "range is %(range)s."
            )
            yield hold(row.notice("other_range", message, "range", own=row.result.range, **values))
        return
    if not row.nominal:
        return
    size = abs(_converted(row.nominal.value, row.nominal.unit, item.unit, as_difference=True) or 0)
    ranges = (each.mpe.range for each in specified if each.mpe and each.unit == item.unit)
    if 0 < size < _LEAST_OF_RANGE * whole and any(size <= (r or 0) < whole for r in ranges):
        message = N_(
            "%(point)s is at the very bottom of the range of “%(name)s”, %(range)s. Was it "
            "measured on a lower range?"
        )
        point = quantity(row.nominal.value, row.nominal.unit)
        yield warning(row.notice("other_range", message, "nominal", point=point, **values))


def _named_range(name: str, unit: str) -> float | None:
    """The size in `unit` of a range that is named like "100 mV"."""
    if not (parts := split_quantity(name)) or len(sizes := set(meanings(parts[0]).values())) != 1:
        return None
    return _converted(abs(sizes.pop()), parts[1], unit, as_difference=True)


def _against_readings(
    table: ComputedTable,
    row: ComputedRow,
    nominal: Nominal,
    applied: AppliedBudget,
    levels: list[InputQuantity],
) -> Iterator[Finding]:
    shown = quantity(nominal.value, nominal.unit)
    slack = _slack(table, nominal, applied.reported)
    # A correction of zero says nothing of where the point is.
    witnesses = [applied.reported] if nominal.value else []
    witnesses += [item for item in applied.inputs.values() if item.value or item in levels]
    if any(_is_within(each, nominal, _NEAR, slack) for each in witnesses):
        return
    measured = [item for item in applied.inputs.values() if item.is_per_sample and item.unit]
    others = [item for item in measured if item.unit != nominal.unit]
    if nominal.value and not table.entered.nominal_unit and others:
        alike = [i for i in applied.inputs.values() if i.unit and _has_number_of(i, nominal)]
        if alike or len(others) == len(measured):
            message = N_(
                "The nominal value is taken as %(nominal)s, but the readings are in %(unit)s. "
                "Give the unit of the nominal values."
            )
            unit = (alike or others)[0].unit
            notice = row.notice("nominal_unit", message, "nominal", nominal=shown, unit=unit)
            yield Finding(Level.STOP if alike else Level.WARNING, notice)
            return
    levels = [item for item in levels if _in_unit_of(item, nominal) is not None]
    if not levels:
        return
    settings = [item for item in levels if not item.readings]
    is_elsewhere = not any(
        _is_within(item, Nominal(sign * nominal.value, nominal.unit), _ELSEWHERE, slack)
        for item in levels
        for sign in (1, -1)
    )
    noise = _noise(applied.reported, nominal.unit)
    # Only a setting that the readings bear out is sure to be the point.
    is_sure = is_elsewhere and any(
        _is_within(other, Nominal(_in_unit_of(setting, nominal) or 0, nominal.unit), _NEAR, noise)
        for setting in settings
        for other in levels
        if other is not setting
    )
    named = (settings or levels)[0]
    message = N_("The nominal value is %(nominal)s, but %(name)s is %(value)s.")
    value = quantity(float(f"{named.value:.6g}"), named.unit)
    notice = row.notice(
        "two_nominal_values", message, "nominal", nominal=shown, name=named.name, value=value
    )
    yield Finding(Level.STOP if is_sure else Level.WARNING, notice)


def _level_names(applied: AppliedBudget) -> set[str]:
    """The inputs that say where the point is, being far larger than their difference."""
    output = applied.reported
    names = set()
    for item in applied.inputs.values():
        size = _converted(item.value, item.unit, output.unit, as_difference=True)
        if size is not None and abs(size) > 3 * (abs(output.value) + 2 * output.u):
            names.add(item.name)
    return names


def _slack(table: ComputedTable, nominal: Nominal, output: Quantity) -> float:
    """How far from the nominal value is still near, where a share of that value is too little."""
    if read_unit(nominal.unit).zero:
        return _TEMPERATURE_SLACK
    if nominal.value:
        return 0
    widest = max(abs(row.nominal.value) for row in table.rows if row.nominal)
    return max(widest / 100, 20 * _noise(output, nominal.unit))


def _noise(output: Quantity, unit: str) -> float:
    """How far apart two inputs may be whose difference is the result."""
    size = abs(output.value) + 2 * output.u
    return _converted(size, output.unit, unit, as_difference=True) or 0


def _is_within(item: Quantity, nominal: Nominal, share: float, slack: float) -> bool:
    value = _in_unit_of(item, nominal)
    return value is not None and abs(value - nominal.value) <= share * abs(nominal.value) + slack


def _has_number_of(item: Quantity, nominal: Nominal) -> bool:
    return abs(item.value - nominal.value) <= _NEAR * abs(nominal.value)


def _in_unit_of(item: Quantity, nominal: Nominal) -> float | None:
    return _converted(item.value, item.unit, nominal.unit)


def _converted(value: float, given: str, wanted: str, as_difference: bool = False) -> float | None:
    """None between quantities of different kinds."""
    if bool(given) != bool(wanted):
        return None
    try:
        return (convert_difference if as_difference else convert_value)(value, given, wanted)
    except Refusal:
        return None
