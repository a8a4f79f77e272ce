from apps.trueness.services import charts, checks
from apps.versions import drafts
from tests.crms.materials import day

ERM = {"property": "PCB 52", "mean": 14.3, "s": 1.8, "n": 6}
NAMES = {"method": "GC-MS", "material": "Fat", "analyte": "PCB 52"}


def draft_check(cast, crm, *entries, source="repeatability", **changes):
    content = {"method": "GC-MS", "measured_on": day(0), "entries": list(entries) or [ERM]}
    return checks.create(cast.analyst, certificate=crm, source=source, **content | changes)


def approved_check(cast, crm, *entries, **changes):
    check = drafts.submit(cast.analyst, draft_check(cast, crm, *entries, **changes))
    return checks.approve(cast.manager, check, check.revision)


def chart_with_limits(cast, unit="µg/kg"):
    """Its centre is 10, and its s is 1."""
    chart = charts.create(cast.analyst, unit=unit, **NAMES)
    rows = [{"day": day(n - 20), "value": value} for n, value in enumerate([9, 11, 10, 9, 11])]
    charts.add_results(cast.analyst, chart, rows)
    return charts.fix_limits(cast.analyst, chart, day(-20), day(-16))
