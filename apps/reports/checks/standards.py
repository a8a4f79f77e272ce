"""Checks of the standards that a report names itself."""

from collections.abc import Iterator

from apps.reports.results.work import Work
from apps.suppliers.standards import standard_supplier
from labunc.findings import Finding, stop
from labunc.notices import N_, Notice, Refusal


def check(work: Work) -> Iterator[Finding]:
    for origin in work.report.other_standards:
        try:
            if (supplier := standard_supplier(origin)) is None:
                raise Refusal.of("invalid_value", N_("The laboratory has no such standard."))
            supplier.require_standard(origin, work.occasion)
        except Refusal as refusal:
            yield from map(stop, refusal.under("other_standards").notices)
    if (chosen := work.report.chosen_standards) and chosen.keys() - work.roles.keys():
        message = N_("A standard is chosen in place of one that no budget of this report names.")
        yield stop(Notice.of("invalid_value", message, field="chosen_standards"))
