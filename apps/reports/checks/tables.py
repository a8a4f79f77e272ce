"""Checks of the tables' settings, and of how the tables fit together."""

from collections.abc import Iterator
from itertools import pairwise

from apps.decisions.characteristics import folded
from apps.reports.results.rows import ComputedRow
from apps.reports.results.tables import QUANTITY_COLUMNS
from apps.reports.results.work import ComputedTable, Work
from labunc.findings import Finding, stop, warning
from labunc.notices import N_, Notice


def check(work: Work) -> Iterator[Finding]:
    for table in work.tables:
        yield from (stop(fault).under(table.path) for fault in _wrong_settings(work, table))
        yield from map(stop, table.faults)
        yield from (warning(doubt).under(table.path) for doubt in _doubts(work, table))


def check_together(work: Work) -> Iterator[Finding]:
    yield from map(stop, _missing_results(work))
    if not any(table.faults for table in work.tables):
        yield from map(stop, _not_measured_again(work))
    yield from map(warning, _repeated_rows(work))
    yield from map(warning, _repeated_results(work))
    yield from map(warning, _worse_after_adjustment(work))


def _wrong_settings(work: Work, table: ComputedTable) -> Iterator[Notice]:
    entered, budget = table.entered, table.budget
    has_uncertainties = any(row.U != "" for row in entered.rows)
    faults = [
        (not entered.rows, "rows", N_("This table has no results. Enter some, or remove it.")),
        (
            budget and not work.occasion.vouched_at and budget.retirement,
            "budget",
            N_("This budget has been retired. Use another."),
        ),
        (
            not entered.budget and has_uncertainties and not entered.uncertainty_source,
            "uncertainty_source",
            N_("Say where the stated uncertainty comes from."),
        ),
        (
            entered.rows and all(row.omitted for row in entered.rows) and len(work.entered) == 1,
            "rows",
            N_("This table has no results. Enter some, or remove it."),
        ),
        (
            entered.budget and (entered.statistic or entered.without_uncertainty),
            "budget",
            N_("Results without an uncertainty take no budget."),
        ),
        (
            not entered.budget
            and (entered.fit or any(c.key in QUANTITY_COLUMNS for c in entered.columns)),
            "columns",
            N_("A curve, or a column of a budget's quantity, needs a budget."),
        ),
        (entered.scope and not table.scope, "scope", N_("There is no such entry in the scope.")),
        (
            entered.is_judged and not (work.report.agreement or work.report.specification),
            "characteristic",
            N_("A statement of conformity needs an agreement. Choose one, or do not judge these."),
        ),
    ]
    for is_wrong, field, message in faults:
        if is_wrong:
            yield Notice.of("invalid_value", message, field=field)


def _doubts(work: Work, table: ComputedTable) -> Iterator[Notice]:
    if work.laboratory.accreditation_number and not (table.scope or table.entered.origin):
        message = N_("No entry of the scope is chosen, so these results are marked as outside it.")
        yield Notice.of("outside_scope", message)
    if table.budget and not table.budget.sample_inputs:
        message = N_(
            "%(label)s marks no input as measured anew, so this is the budget's own result. "
            "Check that its readings are those of this item."
        )
        yield Notice.of("fixed_budget", message, label=table.budget.label)


def _missing_results(work: Work) -> Iterator[Notice]:
    stages = {table.entered.stage for table in work.tables}
    judged = {
        table.entered.stage
        for table in work.tables
        if table.entered.is_judged or any(row.characteristic for row in table.rows)
    }
    if not work.tables:
        yield Notice.of("missing", N_("Add the results."), field="tables")
    elif work.judge and not judged:
        message = N_("No result is judged under the agreement. Judge some, or choose no agreement.")
        yield Notice.of("invalid_value", message, field="agreement")
    elif any("before" in among and "after" not in among for among in (stages, judged)):
        message = N_("Results before adjustment need those after it, judged in the same way.")
        yield Notice.of("missing", message, field="tables")


def _not_measured_again(work: Work) -> Iterator[Notice]:
    """The item's verdict leaves out the results before adjustment, so none may hide a failure."""
    as_left = {_point(row) for table, row in work.rows() if table.entered.stage != "before"}
    for table, row in work.rows():
        if row.result.verdict not in (None, "pass") and _point(row) not in as_left:
            message = N_("%(point)s did not pass before adjustment. Give its result after it.")
            yield Notice.of("missing", message, field=table.path, point=row.result.name)


def _worse_after_adjustment(work: Work) -> Iterator[Notice]:
    """An adjustment may spoil one point to mend another, but not an item that passed."""
    as_found = [row for table, row in work.rows() if table.entered.stage == "before"]
    if any(row.result.verdict not in (None, "pass") for row in as_found):
        return
    passed = {_point(row) for row in as_found}
    for table, row in work.rows():
        is_worse = row.result.verdict in ("fail", "conditional_fail") and _point(row) in passed
        if table.entered.stage == "after" and is_worse:
            message = N_("%(point)s fails only after adjustment. Have the tables changed places?")
            yield row.notice("worse_after_adjustment", message, point=row.result.name)


def _repeated_results(work: Work) -> Iterator[Notice]:
    """Two analytes hardly have the same result to three digits, and the same U."""
    for table in work.tables:
        if work.report.is_calibration or table.budget:
            continue
        for above, row in pairwise(table.rows):
            shown = row.result.display
            is_same = shown == above.result.display and row.result.unit == above.result.unit
            digits = shown.value.replace(".", "").lstrip("-0") if shown and is_same else ""
            if len(digits) > 2 and row.characteristic != above.characteristic:
                message = N_("This is the very result of “%(point)s”. Was it copied?")
                yield row.notice("repeated_result", message, "value", point=above.result.name)


def _repeated_rows(work: Work) -> Iterator[Notice]:
    """A row that was pasted twice, or whose readings were left over from the row above."""
    points, readings = set[object](), dict[object, tuple[str, ComputedRow]]()
    for table, row in work.rows():
        # Points that are passed on the way up and again on the way down need no name.
        place = (table.entered.title, table.entered.stage, row.result.unit, *_point(row))
        if row.result.label and place in points:
            message = N_("“%(point)s” is on the report twice. One row may be meant for another.")
            yield row.notice("repeated_point", message, "label", point=row.result.name)
        points.add(place)
        inputs = row.applied.inputs.values() if row.applied else []
        typed = [(tuple(item.readings), item.value) for item in inputs if item.is_per_sample]
        # A coarse display gives the same few readings often enough by chance.
        if any(len(set(values)) > 2 for values, _value in typed):
            key = (table.entered.output, table.entered.budget, *typed)
            stage, first = readings.setdefault(key, (table.entered.stage, row))
            if first.result.name != row.result.name:
                message = N_("These are the very readings of “%(point)s”. Were they copied?")
                yield row.notice("repeated_readings", message, point=first.result.name)
            elif {stage, table.entered.stage} == {"before", "after"}:
                message = N_("The readings before and after adjustment are the very same.")
                yield row.notice("repeated_readings", message)


def _point(row: ComputedRow) -> tuple[str, str, float | None]:
    nominal = row.nominal.value if row.nominal else None
    return row.result.characteristic, folded(row.result.label), nominal
