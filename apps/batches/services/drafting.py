"""Brings each item's report up to what has been observed. It computes outside the write lock."""

from typing import Any

from apps.accounts.models import User
from apps.audit import services as audit
from apps.batches import register
from apps.batches.content import Composer
from apps.batches.filling import dumped
from apps.batches.models import BatchItem
from apps.batches.summary import Summary
from apps.core.fields import to_json
from apps.core.transactions import exclusive
from apps.reports import services as reports
from apps.reports.evaluation import evaluate_work
from apps.reports.models import Report
from apps.reports.results.work import Work
from apps.versions import drafts

Tables = list[dict[str, Any]]


def draft(actor: User, composer: Composer, item: BatchItem) -> None:
    """An item that changes meanwhile is left to the job that the change has started."""
    if item.customer is None:
        return
    observed = item.observations
    tables = dumped(composer.tables(item, observed))
    particulars = composer.particulars(item, observed)
    with exclusive():
        waiting = BatchItem.objects.undrafted().filter(pk=item.pk, revision=item.revision)
        if not waiting.exists():
            return
        item.refresh_from_db(fields=["report", "written"])
        if register.is_wanted(item):
            particulars["equipment"] = item.equipment = register.found_or_added(actor, item)
        _write(actor, item, particulars | {"tables": tables})


class Summariser:
    """Evaluates the reports of one batch, and looks up once what they have in common."""

    def __init__(self) -> None:
        self._last: Work | None = None
        self._records: dict[tuple[str, int], Any] = {}

    def fresh(self, item: BatchItem) -> Summary:
        report = Report.objects.filter(pk=item.report_id or 0).first()
        if report is None or not report.is_editable:
            return Summary()
        for name in ("procedure", "specification", "agreement", "customer", "author"):
            if pk := report.serializable_value(name):
                if (name, pk) not in self._records:
                    self._records[name, pk] = getattr(report, name)
                setattr(report, name, self._records[name, pk])
        report.batch_item, work = item, Work(report)
        if self._last:
            work.take_records_of(self._last)
        self._last = work
        return Summary.of_evaluation(evaluate_work(work))

    def kept(self, item: BatchItem) -> Summary:
        """The same, also stored for the batch's page."""
        if (summary := self.fresh(item)).revision:
            keep(item, summary)
        return summary


def keep(item: BatchItem, summary: Summary) -> None:
    BatchItem.objects.filter(pk=item.pk).update(summary=summary.stored())


def _write(actor: User, item: BatchItem, content: dict[str, Any]) -> None:
    written = audit.values_of(Report(**content), content)
    if (report := item.report) is None:
        report = reports.create(actor, **content)
    else:
        before = item.written
        changes = {n: content[n] for n in content if to_json(written[n]) != to_json(before.get(n))}
        if "tables" in changes:
            changes["tables"] = _merged(report.tables, before["tables"], content["tables"])
        drafts.save(actor, report, report.revision, **changes)
    # Whoever gave its readings wrote it too, whoever started this job.
    if others := [pk for pk in item.editor_ids if pk not in report.editor_ids]:
        report.editor_ids = [*others, *report.editor_ids]
        report.save(update_fields=["editor_ids"])
    item.report, item.written, item.drafted_revision = report, written, item.revision
    item.save(update_fields=["report", "written", "drafted_revision", "equipment"])


def _merged(current: Tables, before: Tables, after: Tables) -> Tables:
    """Keep what was changed on the report's own pages, in the rows that the batch leaves alone."""
    old, new = rows_of(before), rows_of(after)
    is_relaid = _settings(before) != _settings(after) or not new.keys() <= rows_of(current).keys()
    if current == before or is_relaid:
        return after
    changed = {key: row for key, row in new.items() if row != old[key]}
    return [
        table | {"rows": [changed.get(_key(table, row), row) for row in table.get("rows", [])]}
        for table in current
    ]


def rows_of(tables: Tables) -> dict[tuple[str, str], dict[str, Any]]:
    return {_key(table, row): row for table in tables for row in table.get("rows", [])}


def _settings(tables: Tables) -> Tables:
    return [table | {"rows": []} for table in tables]


def _key(table: dict[str, Any], row: dict[str, Any]) -> tuple[str, str]:
    return table.get("stage", ""), row.get("label", "")
