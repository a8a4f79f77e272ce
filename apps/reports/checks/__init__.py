"""All that is looked for in a report, afresh for the draft, the review and the signature.

A check takes the `Work` and yields findings. What is wrong with a record that the report rests on
is found by that record's own app: see `apps.suppliers`.
"""

from collections.abc import Callable, Iterable

from apps.reports.checks import (
    characteristics,
    nominals,
    particulars,
    readings,
    records,
    results,
    tables,
)
from apps.reports.results.work import Work
from labunc.findings import Finding, Level

Check = Callable[[Work], Iterable[Finding]]

# These need no results to be computed.
OF_THE_RECORDS: list[Check] = [particulars.check, records.check]
OF_EACH_TABLE: list[Check] = [
    tables.check,
    results.check,
    readings.check,
    nominals.check,
    characteristics.check,
]
ACROSS_TABLES: list[Check] = [tables.check_together]
ALL = [*OF_THE_RECORDS, *OF_EACH_TABLE, *ACROSS_TABLES]


def run(work: Work, checks: Iterable[Check] = ALL) -> list[Finding]:
    """The gravest findings come first."""
    findings = (finding for check in checks for finding in check(work))
    return sorted(findings, key=lambda finding: list(Level).index(finding.level))
