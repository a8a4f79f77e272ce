"""What is wrong today with the records that a report rests on."""

from collections.abc import Iterator
from dataclasses import replace

from apps.reports.results.work import Work
from apps.suppliers.versioned import lapses
from labunc.findings import Finding, Level


def check(work: Work) -> Iterator[Finding]:
    yield from work.findings_on_bases
    if judge := work.judge:
        agreement = judge.agreement
        for version, noun in ((judge.specification, "specification"), (agreement.rule, "rule")):
            for finding in lapses(version, noun, work.occasion):
                # The customer agreed to this very version, and a later one does not undo that.
                is_agreed = version in (agreement.specification, agreement.rule)
                level = Level.WARNING if is_agreed and not version.retirement else finding.level
                yield replace(finding, level=level).under("agreement")
