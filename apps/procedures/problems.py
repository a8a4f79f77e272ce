"""What keeps a draft from review. A problem's field is its place, such as "plan.sections.0"."""

from collections import Counter
from collections.abc import Iterator

from apps.budgets.models import BudgetVersion, SampleInput
from apps.decisions.characteristics import folded
from apps.laboratory.models import ScopeItem
from apps.procedures import needs, signs
from apps.procedures.budgets import budgets_of, quantities_of, result_unit
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import READINGS, RESULT, Measured, Plan, PointNotes, Section
from apps.procedures.units import converts
from apps.reports.results import cells
from apps.reports.results.tables import QUANTITY_COLUMNS, Row
from apps.suppliers.standards import all_standards
from apps.trueness.models import Chart
from labunc.notices import N_, Notice, Refusal

_REQUIRED = N_("This is required.")


def problems_of(procedure: ProcedureVersion) -> list[Notice]:
    plan = procedure.planned
    budgets = budgets_of(plan)
    specification = procedure.specification
    characteristics = (
        set(map(folded, specification.characteristic_names)) if specification else None
    )
    problems = list(_of_the_whole(procedure, plan))
    for index, section in enumerate(plan.sections):
        budget = budgets.get(section.table.budget or 0)
        own = [*_of_the_table(plan, section, budget), *_of_the_judging(section, characteristics)]
        problems += (problem.under(f"plan.sections.{index}") for problem in own)
    across = [*_of_the_names(plan), *_of_shared_inputs(plan, budgets), *_of_the_aids(plan, budgets)]
    return problems + [problem.under("plan") for problem in across]


def _problem(field: str, message: str, /, **values: object) -> Notice:
    return Notice("invalid_value", message, values, field)


def _of_the_whole(procedure: ProcedureVersion, plan: Plan) -> Iterator[Notice]:
    if not plan.sections:
        yield _problem("plan.sections", N_("Add a table of points or analytes."))
    if not procedure.words.method:
        yield _problem("wording.method", N_("Name the method."))
    for version in needs.lapsed(procedure):
        message = N_("%(label)s has been superseded or retired. Choose a current version.")
        yield _problem(_place_of(version, plan), message, label=version.label)
    if procedure.specification and plan.sections:
        names = set(map(folded, procedure.specification.characteristic_names))
        if not any(s.table.is_judged or folded(row.label) in names for s, row in plan.points()):
            message = N_("No table is judged against the specification. Judge one, or choose none.")
            yield _problem("specification", message)


def _place_of(version: object, plan: Plan) -> str:
    if not isinstance(version, BudgetVersion):
        return "specification"
    index = [section.table.budget for section in plan.sections].index(version.pk)
    return f"plan.sections.{index}.table.budget"


def _of_the_table(plan: Plan, section: Section, budget: BudgetVersion | None) -> Iterator[Notice]:
    table = section.table
    if not table.rows:
        yield _problem("table.rows", N_("Enter the points or analytes."))
    if table.scope and not ScopeItem.objects.filter(pk=table.scope).exists():
        yield _problem("table.scope", N_("There is no such entry in the scope."))
    if not table.budget:
        yield from _without_a_budget(section)
    elif budget is None:
        yield _problem("table.budget", N_("Its budget has been discarded. Choose another."))
    elif budget.document is None:
        message = N_("%(label)s cannot be calculated yet. Finish that budget first.")
        yield _problem("table.budget", message, label=budget.label)
    else:
        yield from _of_the_quantities(section, budget)
        yield from signs.contradictions(table, budget)
        yield from _of_the_inputs(plan, section, {i.name: i for i in budget.sample_inputs})
    for index, row in enumerate(table.rows):
        yield from (p.under(f"table.rows.{index}") for p in _of_the_point(section, row))
    for measured in section.measured:
        yield from _of_the_range(measured, "measured")


def _of_the_point(section: Section, row: Row) -> Iterator[Notice]:
    if not row.label:
        yield _problem("label", N_("Name the point, or give its nominal value."))
    if section.is_judged_by_range and not row.range:
        yield _problem("range", _REQUIRED)
    # Such a cell would put one item's result on the report of every other.
    if row.value != "" or row.readings != "" or row.standards or row.omitted or row.measured_by:
        yield _problem("", N_("A procedure holds no result. Leave what is measured empty."))
    yield from _of_the_range(section.notes_on(row), "")
    inputs = {
        n: c
        for n, c in row.given_inputs.items()
        if n not in (*section.results_taken, section.nominal_input)
    }
    try:
        for key in ("nominal", "loq", "k"):
            if getattr(row, key) != "":
                cells.number(getattr(row, key), key)
        for name, cell in inputs.items():
            if not str(cell).startswith("="):
                cells.readings(cell, f"inputs.{name}")
    except Refusal as refusal:
        yield from refusal.notices


def _of_the_range(ranged: Measured | PointNotes, field: str) -> Iterator[Notice]:
    if ranged.lowest is not None and ranged.highest is not None and ranged.lowest > ranged.highest:
        yield _problem(field, N_("The upper end of the range cannot be below its lower end."))


def _without_a_budget(section: Section) -> Iterator[Notice]:
    table = section.table
    name = READINGS if table.statistic else RESULT
    if [(each.name, each.per) for each in section.measured] != [(name, "point")]:
        message = N_("Without a budget, only “%(name)s” is measured, at each point.")
        yield _problem("measured", message, name=name)
    elif table.statistic and section.measured[0].count < 2:
        yield _problem("measured", N_("Give at least two readings."))
    if any(row.U != "" for row in table.rows) and not table.uncertainty_source:
        yield _problem(
            "table.uncertainty_source", N_("Say where the stated uncertainty comes from.")
        )
    for index, row in enumerate(table.rows):
        if row.U != "" and row.k == "":
            yield _problem(f"table.rows.{index}.k", _REQUIRED)


def _of_the_quantities(section: Section, budget: BudgetVersion) -> Iterator[Notice]:
    table, known = section.table, quantities_of(budget)
    if table.output not in budget.outputs and (table.output or len(budget.outputs) > 1):
        yield _problem("table.budget", N_("The budget has no such output."))
    named = [("table.columns", c.name) for c in table.columns if c.key in QUANTITY_COLUMNS]
    named += [("table.fit", name) for name in (table.fit.x, table.fit.y)] if table.fit else []
    named += [("table.dilution", table.dilution)] if table.dilution else []
    for field, name in named:
        if name not in known:
            yield _problem(field, N_("The budget has no quantity “%(name)s”."), name=name)
    units = {each.name: each.unit for each in budget.sample_inputs}
    unit = units.get(section.nominal_input)
    if unit is not None and unit != (table.nominal_unit or result_unit(budget, table.output)):
        message = N_("%(name)s is the nominal value, so both must be in “%(unit)s”.")
        yield _problem("table.nominal_unit", message, name=section.nominal_input, unit=unit)


def _of_the_inputs(
    plan: Plan, section: Section, inputs: dict[str, SampleInput]
) -> Iterator[Notice]:
    measured = {each.name: each for each in section.measured}
    given = {name for row in section.table.rows for name in (*row.inputs, *row.part_loqs)}
    for name in sorted((given | measured.keys()) - inputs.keys()):
        message = N_("The budget does not ask for %(name)s. Open the table and save it again.")
        yield _problem("measured", message, name=name)
    for name, wanted in inputs.items():
        if name in measured:
            yield from _of_the_readings(measured[name], wanted)
        elif name not in given and section.table.rows:
            yield _problem("measured", N_("Say who supplies %(name)s."), name=name)
        else:
            for index, row in enumerate(section.table.rows):
                if row.inputs.get(name, "") == "":
                    cell = "nominal" if name == section.nominal_input else f"inputs.{name}"
                    yield _problem(f"table.rows.{index}.{cell}", _REQUIRED)
    if section.table.rows and not any(each.per != "batch" for each in section.measured):
        message = N_("Nothing is measured on the item, so every item would get the same result.")
        yield _problem("measured", message)
    for label in set(section.results_taken.values()) - set(plan.labels_without_uncertainty()):
        message = N_("Exactly one result without an uncertainty must be named “%(name)s”.")
        yield _problem("measured", message, name=label)


def _of_the_readings(measured: Measured, wanted: SampleInput) -> Iterator[Notice]:
    name = wanted.name
    if measured.count > 1 and not wanted.takes_readings:
        message = N_("%(name)s takes one value: it has no component for repeated readings.")
        yield _problem("measured", message, name=name)
    if measured.count < 2 and wanted.takes_readings and not wanted.takes_responses:
        message = N_("%(name)s needs at least %(least)s readings.")
        yield _problem("measured", message, name=name, least=2)
    if measured.is_calibrated_daily and not wanted.takes_responses:
        message = N_("%(name)s is not read back from a calibration line, so it needs no standards.")
        yield _problem("measured", message, name=name)


def _of_the_judging(section: Section, characteristics: set[str] | None) -> Iterator[Notice]:
    table = section.table
    if characteristics is None:
        if table.is_judged:
            message = N_("Choose the procedure's specification, or do not judge this table.")
            yield _problem("table.characteristic", message)
        return
    for index, row in enumerate(table.rows):
        name = table.characteristic_of(row)
        if name is not None and folded(name) not in characteristics:
            message = N_("The specification has no characteristic “%(name)s”.")
            if name == table.characteristic:
                yield _problem("table.characteristic", message, name=name)
                return
            cell = "characteristic" if row.characteristic else "label"
            cell = "range" if section.is_judged_by_range else cell
            yield _problem(f"table.rows.{index}.{cell}", message, name=name)


def _of_the_names(plan: Plan) -> Iterator[Notice]:
    """Readings find their point by its name alone."""
    taken: set[str] = set()
    for number, section in enumerate(plan.sections):
        for index, row in enumerate(section.table.rows):
            names = {
                folded(name): name for name in (*section.notes_on(row).aliases, row.label) if name
            }
            for key in names.keys() & taken:
                message = N_("Another point is called “%(name)s” too. Give each its own name.")
                yield _problem(
                    f"sections.{number}.table.rows.{index}.label", message, name=names[key]
                )
            taken |= names.keys()


def _of_shared_inputs(plan: Plan, budgets: dict[int, BudgetVersion]) -> Iterator[Notice]:
    """Inputs of one name that are entered once for several tables must mean the same."""
    first: dict[str, object] = {}
    for index, section in enumerate(plan.sections):
        budget = budgets.get(section.table.budget or 0)
        units = {each.name: each.unit for each in budget.sample_inputs} if budget else {}
        for each in (each for each in section.measured if each.per != "point"):
            meaning = (each.per, each.count, units.get(each.name))
            if first.setdefault(each.name, meaning) != meaning:
                message = N_(
                    "%(name)s is entered once for all tables, so its unit, supplier and number of "
                    "readings must be the same in each."
                )
                yield _problem(f"sections.{index}.measured", message, name=each.name)


def _of_the_aids(plan: Plan, budgets: dict[int, BudgetVersion]) -> Iterator[Notice]:
    standards = all_standards() if plan.roles else {}
    for role in plan.roles:
        if role.standard and role.standard not in standards:
            yield _problem("roles", N_("Choose the equipment for “%(name)s”."), name=role.name)
    for field, listed in (("roles", plan.roles), ("controls", plan.controls)):
        for name, count in Counter(each.name for each in listed).items():
            if count > 1 or not name:
                yield _problem(field, N_("Give each its own name."))
    units = {}
    for section, row in plan.points():
        budget = budgets.get(section.table.budget or 0)
        units[row.label] = result_unit(budget, section.table.output) if budget else row.unit
    charts = Chart.objects.in_bulk(plan.chart_ids)
    for control in plan.controls:
        for label, pk in control.charts.items():
            yield from _of_the_chart(control.name, label, units.get(label), charts.get(pk))


def _of_the_chart(name: str, label: str, unit: str | None, chart: Chart | None) -> Iterator[Notice]:
    if unit is None:
        message = N_("%(name)s is a control for “%(label)s”, which the procedure does not measure.")
        yield _problem("controls", message, name=name, label=label)
    elif chart is None:
        message = N_("Choose the chart of %(name)s for “%(label)s”.")
        yield _problem("controls", message, name=name, label=label)
    elif not converts(unit, chart.unit):
        message = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
        yield _problem("controls", message, given=unit, wanted=chart.unit)
