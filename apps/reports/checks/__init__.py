"""All that is looked for in a report, afresh for the draft, the review and the signature.

A check takes the `Work` and yields findings. What is wrong with a record that the report rests on
is found by that record's own app: see `apps.suppliers`.
"""

from collections.abc import Callable, Iterable

from apps.reports.checks import (
    amendments,
    characteristics,
    nominals,
    particulars,
    readings,
    records,
    results,
    standards,
    tables,
)
from apps.reports.results.work import Work
from labunc.findings import Finding, Level

Check = Callable[[Work], Iterable[Finding]]

# These need no results to be computed.
OF_THE_RECORDS: list[Check] = [particulars.check, records.check, standards.check]
OF_EACH_TABLE: list[Check] = [
    tables.check,
    results.check,
    readings.check,
    nominals.check,
    characteristics.check,
]
ACROSS_TABLES: list[Check] = [tables.check_together, amendments.check]


def register(check: Check) -> Check:
    """For an app that is built on reports, and knows more about some of them."""
    OF_THE_RECORDS.append(check)
    return check


def run(work: Work, checks: Iterable[Check] | None = None) -> list[Finding]:
    """By default all the checks. The gravest findings come first."""
    checks = checks or [*OF_THE_RECORDS, *OF_EACH_TABLE, *ACROSS_TABLES]
    findings = (finding for check in checks for finding in check(work))
    return sorted(findings, key=lambda finding: list(Level).index(finding.level))
