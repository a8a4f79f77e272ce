"""Checks of an amendment against the report that it replaces."""

from collections.abc import Iterator
from typing import Any

from apps.decisions.characteristics import folded
from apps.reports.results.work import Work
from apps.reports.snapshot import Result
from labunc.findings import Finding, warning
from labunc.notices import N_, Notice


def check(work: Work) -> Iterator[Finding]:
    """A point that did not pass must not come to pass, or go missing, without a look."""
    if (original := work.report.amends) is None or any(table.faults for table in work.tables):
        return
    tables = (table for table in original.snapshot.tables if table.stage != "before")
    results = (result for table in tables for result in table.rows)
    not_passed = {_point(each): each for each in results if each.verdict not in (None, "pass")}
    rows = [row for table, row in work.rows() if table.entered.stage != "before"]
    unchanged = {_point(row.result) for row in rows if row.result.verdict not in (None, "pass")}
    passing = {_point(row.result): row for row in rows if row.result.verdict == "pass"}
    for point, result in not_passed.items():
        if point in unchanged:
            continue
        values: dict[str, Any] = {"point": result.name, "number": original.number}
        if row := passing.get(point):
            message = N_("%(point)s passes, but did not in %(number)s, which this replaces.")
            yield warning(row.notice("verdict_amended", message, **values))
        else:
            message = N_("%(point)s did not pass in %(number)s, and is not judged here.")
            yield warning(Notice.of("verdict_amended", message, field="tables", **values))


def _point(result: Result) -> tuple[str, str, str]:
    return result.characteristic, folded(result.label), result.nominal
