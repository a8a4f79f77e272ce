"""What is wrong today with the records that a report rests on."""

from collections.abc import Iterator
from dataclasses import replace

from apps.reports.results.work import Work
from apps.suppliers.registry import findings_on
from apps.suppliers.versioned import lapses
from labunc.findings import Finding, Level


def check(work: Work) -> Iterator[Finding]:
    yield from findings_on(work.bases, work.occasion)
    if agreement := work.report.agreement:
        for version, noun in ((agreement.specification, "specification"), (agreement.rule, "rule")):
            for finding in lapses(version, noun, work.occasion):
                # The customer agreed to this very version, and a later one does not undo that.
                level = finding.level if version.retirement else Level.WARNING
                yield replace(finding, level=level).under("agreement")
