"""A customer's registered voltmeter, calibrated against EX-CAL-1."""

from datetime import timedelta
from typing import Any

from django.utils import timezone

from apps.budgets.models import BudgetVersion
from apps.budgets.services import create_from_document
from apps.budgets.starters.parts import budget, part, quantity, readings
from apps.decisions.models import Agreement, Extent, Source, SpecificationVersion
from apps.equipment.models import Item
from apps.equipment.origins import origin_of
from apps.equipment.services import items
from apps.home.example.equipment import VOLTAGE
from apps.home.example.people import Cast
from apps.home.example.reports import issue
from apps.laboratory.services import save_scope_item
from apps.reports import services
from apps.reports.models import Kind
from apps.versions import services as versions

RANGE = "10 V range"
READINGS = {
    "-10": "-10.00008 -10.00006 -10.00009",
    "1": "1.00001 1.00002 1.00000",
    "5": "5.00004 5.00006 5.00005",
    "10": "10.00011 10.00009 10.00012",
}


def load(cast: Cast, calibrator: Item) -> None:
    voltmeter = items.create(
        cast.analyst,
        code="FGW-V-12",
        name="Digital voltmeter",
        maker="Pretend Meters",
        model="DV-10",
        serial="DV10-0042",
        owner=cast.gas_works,
        interval_months=12,
        due_is_agreed=True,
    )
    ranges = [{"low": -1000, "high": 1000}]
    scope = save_scope_item(cast.manager, None, name="DC voltmeters", unit="V", ranges=ranges)
    rows = [{"nominal": v, "inputs": {"V_x": text, "V_s": v}} for v, text in READINGS.items()]
    table = {"title": "Error of indication", "characteristic": RANGE, "scope": scope.pk}
    day = timezone.localdate() - timedelta(days=20)
    draft = services.create(
        cast.analyst,
        kind=Kind.CALIBRATION,
        customer=cast.gas_works,
        equipment=voltmeter,
        specification=_specification(cast),
        agreement=Agreement.objects.get(customer=cast.gas_works, extent=Extent.MAKER),
        item_condition="In working order",
        method="In-house method EML-C-02: direct comparison with a calibrator",
        conditions="(23 ± 1) °C, (45 ± 10) % relative humidity",
        tables=[table | {"budget": _budget(cast, calibrator).pk, "rows": rows}],
        **dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), day),
    )
    issue(cast, draft)


def _specification(cast: Cast) -> SpecificationVersion:
    mpe = {"percent_of_reading": 0.0035, "percent_of_range": 0.0005, "range": 10}
    draft = SpecificationVersion(
        name="Digital voltmeter DV-10",
        source_kind=Source.MAKER,
        source_reference="Pretend Meters, data sheet of the DV-10",
        characteristics=[{"name": RANGE, "unit": "V", "applies_to": "error", "mpe": mpe}],
    )
    return cast.approve(versions.create(cast.analyst, draft))


def _budget(cast: Cast, calibrator: Item) -> BudgetVersion:
    scatter = readings([10.00011, 10.00009, 10.00012], title="Repeatability")
    resolution = part("resolution", step=10, unit="µV", title="Resolution")
    document: dict[str, Any] = budget(
        ["E = V_x - (V_s + c_s + d_s)"],
        {"name": "E", "title": "Error of indication", "unit": "V"},
        quantity("V_x", "Indication", None, "V", scatter, resolution, per_sample=True),
        quantity("V_s", "Setpoint of the calibrator", 10, "V", per_sample=True),
        quantity("c_s", "Correction of the calibrator", None, "µV", at="V_s"),
        quantity("d_s", "Specification of the calibrator", None, "µV", at="V_s"),
    )
    origins = {
        "c_s": origin_of(calibrator, "correction", VOLTAGE),
        "d_s": origin_of(calibrator, "specification"),
    }
    name = "DC voltmeter against a calibrator"
    return cast.approve(create_from_document(cast.analyst, name, document, origins))
