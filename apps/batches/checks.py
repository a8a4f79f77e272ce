"""What a batch knows about its reports: how the readings came in, and its controls and blanks."""

from collections.abc import Iterator
from datetime import date

from apps.batches.models import Batch, BatchControl, BatchItem
from apps.batches.observed import Observed, Point, Reading
from apps.batches.services.drafting import rows_of
from apps.batches.summary import point_of
from apps.decisions.wording.figures import quantity
from apps.procedures.blanks import Place
from apps.procedures.plan import Measured, Plan, Section
from apps.reports import checks
from apps.reports.models import Report
from apps.reports.results.cells import readings as read_readings
from apps.reports.results.tables import Readings, Row
from apps.reports.results.work import Work
from apps.trueness import failures
from labunc.findings import Finding, hold, stop, warning
from labunc.metrology.rounding import significant
from labunc.notices import N_, Notice, Refusal


@checks.register
def check(work: Work) -> Iterator[Finding]:
    if (item := _item_of(work.report)) is None:
        return
    plan, observed = (work.report.procedure or item.batch.procedure).planned, item.observations
    sections = {row.label: section for section, row in plan.points()}
    quality = _Quality(item.batch, plan)
    is_own = item.report_id == work.report.pk  # and not an amendment of it
    if is_own:
        yield from _of_the_item(item, plan)
    written = rows_of(item.written["tables"])
    for number, table in enumerate(work.entered):
        for index, row in enumerate(table.rows):
            if (section := sections.get(row.label)) is None:
                continue
            point, findings = point_of(table.stage, row.label), list[Finding]()
            readings = observed.readings_at(point)
            if not row.omitted:
                findings += quality.of(row.label, {reading.day for reading in readings})
            if is_own:
                findings += of_the_readings(section, observed, point)
                findings += _of_the_row(row, written.get((table.stage, row.label)))
            yield from (finding.under(f"tables.{number}.rows.{index}") for finding in findings)


def _item_of(report: Report) -> BatchItem | None:
    """An amendment rests on the same run as its original."""
    while report.amends:
        report = report.amends
    return getattr(report, "batch_item", None)


def _of_the_item(item: BatchItem, plan: Plan) -> Iterator[Finding]:
    batch, link = item.batch, item.batch.get_absolute_url()
    if item.drafted_revision != item.revision:
        message = N_("Its batch has changes that this report has not taken in yet.")
        yield stop(Notice.of("behind_its_batch", message), link)
    for role in plan.roles:
        if not (role.standard or batch.role_standards.get(role.name)):
            message = N_("Choose the equipment for “%(name)s”.")
            yield stop(Notice.of("missing", message, name=role.name), link)
    for typing in batch.typings.select_related("person"):
        if any(key.partition("|")[0] in (str(item.pk), "0") for key in typing.rows):
            message = N_("%(name)s has typed on the data sheet, and has not saved it.")
            yield warning(Notice.of("unsaved_typing", message, name=typing.person.name), link)
    for reading in (*item.observations.readings, *batch.shared.readings):
        if not reading.point:
            yield from _typed_over(reading)
    yield from _of_the_dilutions(item.observations, plan)


def _of_the_dilutions(observed: Observed, plan: Plan) -> Iterator[Finding]:
    """A dilution in a file that has none of the analytes that take it may be meant for others."""
    dilutions = {row.label: section.table.dilution for section, row in plan.points()}
    for given in observed.readings:
        if given.point or not given.file or given.name not in dilutions.values():
            continue
        beside = [r.point for r in observed.readings if r.point and r.file == given.file]
        is_used = any(dilutions.get(label) == given.name for label in beside)
        if beside and not is_used and _as_numbers(given.text) != [1]:
            message = N_("The dilution %(text)s in %(file)s was not applied to: %(points)s.")
            values = {"text": given.text, "points": ", ".join(dict.fromkeys(beside))}
            yield warning(Notice("unused_dilution", message, {"file": given.file, **values}))


def of_the_readings(section: Section, observed: Observed, point: Point) -> Iterator[Finding]:
    """Also shown beside a row of the data sheet."""
    for measured in section.measured:
        if reading := observed.by_place.get(Place(*point, measured.name)):
            yield from _typed_over(reading)
            yield from _miscounted(measured, reading)
    for repeat in observed.repeats_at(point):
        message = N_("This was measured again, in place of %(earlier)s: %(reason)s")
        earlier = repeat.result or " / ".join(reading.text for reading in repeat.readings)
        yield warning(Notice.of("measured_again", message, earlier=earlier, reason=repeat.reason))


def _typed_over(reading: Reading) -> Iterator[Finding]:
    if reading.in_file:
        message = N_("“%(text)s” was typed over “%(original)s”, which %(file)s gives.")
        values = {"text": reading.text, "original": "; ".join(reading.in_file)}
        yield hold(Notice("typed_over", message, {"file": reading.file, **values}))


def _miscounted(measured: Measured, reading: Reading) -> Iterator[Finding]:
    given = [text for text in reading.texts if text]
    is_a_word = len(given) == 1 and not given[0].lstrip("+-−.,")[:1].isdigit()
    if given and len(given) != measured.count and not is_a_word:
        message = N_("The procedure asks for %(wanted)s readings, and there are %(count)s.")
        yield hold(Notice.of("other_count", message, wanted=measured.count, count=len(given)))


def _of_the_row(row: Row, written: dict[str, object] | None) -> Iterator[Finding]:
    original = Row.model_validate(written or {})
    if row != original and _as_text(row) != _as_text(original):
        message = N_("These readings were changed on the report, and differ from its batch's.")
        yield hold(Notice.of("differs_from_batch", message))


def _as_text(row: Row) -> list[object]:
    """The report's editor may respell a number."""
    cells = [row.value, row.readings, *(cell for _name, cell in sorted(row.given_inputs.items()))]
    return [[*map(_as_numbers, cells)], row.standards, bool(row.omitted)]


def _as_numbers(cell: Readings) -> Readings:
    try:
        return read_readings(cell, "") if cell != "" else cell
    except Refusal:
        return cell


class _Quality:
    """The findings of a batch's controls and blanks, by analyte."""

    def __init__(self, batch: Batch, plan: Plan) -> None:
        self.plan, self.link = plan, batch.get_absolute_url()
        self.controls, self.failures = batch.control_results, batch.failed_controls
        self.blanks = batch.blank_results

    def of(self, label: str, days: set[date]) -> Iterator[Finding]:
        own = [control for control in self.controls if control.point == label]
        yield from {f.id: f for control in own for f in self._of_a_control(control)}.values()
        for name in (control.name for control in self.plan.controls if label in control.charts):
            for day in sorted(days - {control.day for control in own if control.name == name}):
                message = N_("The control %(name)s was not measured with it on %(day)s.")
                yield hold(Notice.of("no_control", message, name=name, day=str(day)), self.link)
        for blank in self.blanks:
            if blank.point == label and blank.is_quantified and blank.day in days:
                message = N_("The blank %(name)s gives %(value)s, which is not under the LOQ.")
                value = quantity(significant(blank.value, 3), blank.unit)
                yield hold(
                    Notice.of("high_blank", message, name=blank.name, value=value), self.link
                )

    def _of_a_control(self, control: BatchControl) -> Iterator[Finding]:
        result = control.result
        for failure in self.failures:
            if (failure.result.source, failure.result.chart_id) != (result.source, result.chart_id):
                continue
            if not hasattr(failure, "action"):
                yield from failures.holds_of(result)
                continue
            message = N_("The control %(name)s was out, at %(value)s. The action: %(action)s")
            value = quantity(significant(failure.result.value, 4), failure.result.chart.unit)
            values = {"value": value, "action": failure.action.text}
            notice = Notice("answered_control", message, {"name": control.name, **values})
            yield warning(notice, result.chart.get_absolute_url())
