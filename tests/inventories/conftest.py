from datetime import date

import pytest

from apps.inventories import services
from apps.inventories.table.rows import BY_KEY
from apps.jobs.services import run_queued
from apps.versions import drafts
from apps.versions import services as versions

# 2,000 t and 6,000 t of CO2 on one shared factor, and 10 t of CH4.
TABLE = """
|Shared||gas|Emission factor|2|tCO2/t|5
A|boiler||fuel|Activity data|1000|t|2
|||gas
|kiln||fuel|활동자료|3000|t|3
|||gas
B|lagoon|CH4|load|activity|100|t BOD|10
|||factor||0.1|kg CH4/kg BOD|40
"""


@pytest.fixture
def draft(cast):
    """`draft(table)` is a stored draft. The table has bars between its cells."""

    def make(table=TABLE, **details):
        rows = [dict(zip(BY_KEY, line.split("|"), strict=False)) for line in table.splitlines()]
        usual = {
            "name": "Works 2025",
            "customer": cast.acme,
            "site": "Works",
            "period_start": date(2025, 1, 1),
            "period_end": date(2025, 12, 31),
            "gwp_set": "AR5",
        }
        return services.create(cast.analyst, rows=rows, **usual | details)

    return make


@pytest.fixture
def approve(cast):
    """`approve(draft)` takes it through review, and lets the workers issue it."""

    def through_review(version):
        drafts.submit(cast.analyst, version)
        versions.approve(cast.manager, version, version.revision)
        run_queued()
        return type(version).objects.get(pk=version.pk)

    return through_review


@pytest.fixture
def no_rendering(monkeypatch):
    monkeypatch.setattr("apps.inventories.exports.render", lambda inventory: b"%PDF-")
