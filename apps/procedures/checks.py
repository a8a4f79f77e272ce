"""A report against the procedure that it names."""

from collections.abc import Iterator
from statistics import fmean

from apps.decisions.wording.figures import quantity, range_text
from apps.procedures.budgets import result_unit
from apps.procedures.plan import Measured, Plan, PointNotes, Section
from apps.reports import checks
from apps.reports.results import cells
from apps.reports.results.measurement import Figure
from apps.reports.results.rows import ComputedRow
from apps.reports.results.tables import Row, Table
from apps.reports.results.work import ComputedTable, Work
from labunc.findings import Finding, hold, warning
from labunc.metrology.stated import Stated
from labunc.metrology.units import convert_value
from labunc.notices import N_, Notice, Refusal

# What decides a result or its verdict. How it is printed may be changed freely.
_OF_A_TABLE = ("budget", "output", "statistic", "nominal_unit", "dilution", "level_percent")
_OF_A_ROW = ("nominal", "unit", "U", "k", "loq", "part_loqs", "members")


@checks.register
def check(work: Work) -> Iterator[Finding]:
    if (procedure := work.report.procedure) is None:
        return
    plan = procedure.planned
    planned = {row.label: (section, row) for section, row in plan.points()}
    if work.report.applied_specification not in (None, procedure.specification):
        message = N_("The specification is not that of %(label)s.")
        yield warning(Notice.of("departs", message, field="specification", label=procedure.label))
    yield from map(warning, _missing_points(work, plan, procedure.label))
    for table, row in work.rows():
        if row.entered.label not in planned or row.entered.omitted:
            continue
        section, point = planned[row.entered.label]
        if _departs(table.entered, row.entered, section.table, point):
            message = N_("This row's settings differ from those that %(label)s lays down.")
            yield warning(row.notice("departs", message, label=procedure.label))
        yield from map(hold, _beyond_ranges(section, table, row))


def _missing_points(work: Work, plan: Plan, label: str) -> Iterator[Notice]:
    present = {row.label for table in work.entered if table.stage != "before" for row in table.rows}
    if missing := [row.label for _section, row in plan.points() if row.label not in present]:
        message = N_("%(label)s has points that this report lacks: %(points)s.")
        points = "; ".join(missing[:10]) + ("; …" if missing[10:] else "")
        yield Notice.of("departs", message, field="tables", label=label, points=points)


def _departs(table: Table, row: Row, planned: Table, point: Row) -> bool:
    pairs = [(getattr(table, name), getattr(planned, name)) for name in _OF_A_TABLE]
    pairs += [(getattr(row, name), getattr(point, name)) for name in _OF_A_ROW]
    pairs += [(row.inputs.get(name, ""), cell) for name, cell in point.given_inputs.items()]
    pairs.append((table.characteristic_of(row), planned.characteristic_of(point)))
    return any(a != b and _as_numbers(a) != _as_numbers(b) for a, b in pairs)


def _as_numbers(cell: object) -> object:
    """An editor may store 0.1 as "0.10"."""
    try:
        return cells.readings(cell, "") if isinstance(cell, str | float) else cell
    except Refusal:
        return cell


def _beyond_ranges(section: Section, table: ComputedTable, row: ComputedRow) -> Iterator[Notice]:
    outcome, notes = row.measurement.outcome, section.notes_on(row.entered)
    if isinstance(outcome, Stated | Figure) and (notes.lowest, notes.highest) != (None, None):
        unit = result_unit(table.budget, table.entered.output) if table.budget else row.entered.unit
        value = convert_value(outcome.value, row.measurement.unit, unit)
        yield from _beyond(row, "", row.result.name, value, unit, notes)
    units = {each.name: each.unit for each in table.budget.sample_inputs} if table.budget else {}
    for measured in section.measured:
        if measured.name in units and (measured.lowest, measured.highest) != (None, None):
            readings = _as_numbers(row.entered.inputs.get(measured.name, ""))
            if isinstance(readings, list) and readings:
                cell, name = f"inputs.{measured.name}", measured.heading or measured.name
                yield from _beyond(row, cell, name, fmean(readings), units[measured.name], measured)


def _beyond(
    row: ComputedRow, cell: str, name: str, value: float, unit: str, valid: Measured | PointNotes
) -> Iterator[Notice]:
    value = float(f"{value:.12g}")
    is_under = valid.lowest is not None and value < valid.lowest
    if is_under or (valid.highest is not None and value > valid.highest):
        message = N_("%(name)s is %(value)s, but the procedure is valid only for %(range)s.")
        shown = quantity(float(f"{value:.6g}"), unit)
        whole = range_text({"lower": valid.lowest, "upper": valid.highest}, unit)
        yield row.notice(
            "outside_procedure_range", message, cell, name=name, value=shown, range=whole
        )
