from datetime import timedelta
from typing import Any

from django.utils import timezone

from apps.decisions.models import Agreement, Basis
from apps.home.example.budgets import Budgets
from apps.home.example.decisions import Agreements
from apps.home.example.people import Cast
from apps.jobs.services import run_queued
from apps.laboratory.services import save_scope_item
from apps.reports import services
from apps.reports.models import Kind, Report
from apps.versions import drafts
from labunc.notices import Notice, Refusal

# (nominal, the reference's reading, error before adjustment, error after it)
POINTS = [
    ("-20", "-20.02", -0.41, -0.05),
    ("0", "0.01", -0.27, 0.02),
    ("50", "50.02", 0.10, 0.04),
    ("100", "100.03", 0.33, 0.11),
    ("150", "149.98", 0.52, 0.18),
    ("200", "200.04", 0.74, 0.26),
]
SCATTER = [-0.01, 0.01, 0.0, 0.02, -0.02]


def load(cast: Cast, budgets: Budgets, agreements: Agreements) -> None:
    methane = _methane(cast, budgets, agreements)
    first = {"Rx": "1175 1155 1160 1174 1142 1144", "R1": "2543 2570 2582 2559"}
    issue(cast, methane("FGW-0417", first))
    issue(cast, _thermometer(cast, budgets, agreements))
    _amend(cast, issue(cast, _stack_gas(cast)))
    later = {"Rx": "1102 1110 1098 1107 1095 1104", "R1": "2551 2566 2574 2560"}
    drafts.submit(cast.analyst, methane("FGW-0418", later))


def issue(cast: Cast, report: Report) -> Report:
    drafts.submit(cast.analyst, report)
    services.issue(cast.manager, report, report.revision)
    run_queued()
    report.refresh_from_db()
    if report.job and report.job.errors:
        raise Refusal(map(Notice.from_warning, report.job.errors))
    return report


def _today() -> dict[str, Any]:
    return dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), timezone.localdate())


def _methane(cast: Cast, budgets: Budgets, agreements: Agreements) -> Any:
    scope = save_scope_item(
        cast.manager,
        None,
        name="Methane in nitrogen by GC-FID",
        unit="µmol/mol",
        ranges=[{"low": 0.5, "high": 100}],
    )

    def draft(cylinder: str, readings: dict[str, str]) -> Report:
        table = {"budget": budgets.methane.pk, "characteristic": "Methane", "scope": scope.pk}
        return services.create(
            cast.analyst,
            customer=cast.gas_works,
            agreement=agreements.methane,
            item="Nitrogen in a 10 L aluminium cylinder",
            item_identity=f"Cylinder {cylinder}",
            item_condition="Valve sealed, 12 MPa",
            method="In-house method EML-M-01: GC-FID with one-point calibration",
            conditions="(22 ± 2) °C, (45 ± 10) % relative humidity",
            with_budgets=True,
            tables=[{**table, "rows": [{"label": "Methane", "inputs": readings}]}],
            **_today(),
        )

    return draft


def _thermometer(cast: Cast, budgets: Budgets, agreements: Agreements) -> Report:
    ranges = [
        {"low": -40, "high": 100, "constant": 0.05},
        {"low": 100, "high": 250, "constant": 0.03, "percent": 0.02},
    ]
    scope = save_scope_item(cast.manager, None, name="디지털 온도계 교정", unit="°C", ranges=ranges)

    def row(nominal: str, reference: str, error: float) -> dict[str, Any]:
        readings = "; ".join(f"{float(reference) + error + step:.2f}" for step in SCATTER)
        return {"nominal": nominal, "inputs": {"t_x": readings, "t_s": reference}}

    table = {
        "title": "지시 오차",
        "budget": budgets.thermometer.pk,
        "characteristic": "지시 오차",
        "scope": scope.pk,
    }
    before = [row(nominal, reference, error) for nominal, reference, error, _ in POINTS]
    after = [row(nominal, reference, error) for nominal, reference, _, error in POINTS]
    today = timezone.localdate()
    return services.create(
        cast.analyst,
        kind=Kind.CALIBRATION,
        language="ko",
        customer=cast.korean_works,
        agreement=agreements.thermometer,
        item="디지털 온도계 (가상계기 DT-100)",
        item_identity="기기번호 EX-2041",
        item_condition="외관 및 동작 이상 없음",
        received_on=today - timedelta(days=5),
        work_began_on=today - timedelta(days=3),
        work_ended_on=today - timedelta(days=2),
        method="교정 절차서 EML-C-07: 액체 항온조에서 기준 온도계와 비교",
        conditions="온도 (23 ± 2) °C, 상대습도 (50 ± 10) %",
        traceability="기준 백금저항온도계 EX-PRT-3 (교정성적서 EX-T-0417)을 통해 SI에 소급됩니다.",
        opinions="200 °C 부근에서 사용할 때에는 교정 주기를 6개월로 줄일 것을 권합니다.",
        tables=[
            {**table, "stage": "before", "rows": before},
            {**table, "stage": "after", "rows": after},
        ],
    )


def _stack_gas(cast: Cast) -> Report:
    def row(label: str, value: str, U: str = "", unit: str = "mg/m³") -> dict[str, str]:
        return {"label": label, "value": value, "U": U, "k": "2" if U else "", "unit": unit}

    scope = save_scope_item(cast.manager, None, name="Gases in stack emissions")
    judged = {
        "uncertainty_source": "Validation report EML-V-12",
        "characteristic_by_label": True,
        "scope": scope.pk,
        "rows": [row("Sulphur dioxide", "< 5"), row("Nitrogen oxides", "118.4", "9.6")],
    }
    external = {
        "uncertainty_source": "Report 77 of Pretend Analytics",
        "origin": "external",
        "rows": [row("Mercury", "1.92", "0.41", "µg/m³")],
    }
    return services.create(
        cast.analyst,
        language="both",
        customer=cast.gas_works,
        agreement=Agreement.objects.get(answer__basis=Basis.REGULATION),
        item="Flue gas of boiler 2",
        item_identity="Stack B-1, port A",
        item_condition="Steady operation",
        sampling="Extractive, by the laboratory, to plan EML-S-03",
        location="Fictional Gas Works, boiler house",
        method="In-house method EML-M-09: non-dispersive infrared",
        conditions="Flue gas at 142 °C; results for dry gas at 0 °C and 101.325 kPa",
        customer_data="Boiler load: 85 % of its rating",
        tables=[judged, external],
        **_today() | {"sampled_on": timezone.localdate(), "received_on": None},
    )


def _amend(cast: Cast, report: Report) -> None:
    amendment = services.amend(cast.analyst, report, "The stack was named wrongly.")
    changes = {
        "item_identity": "Stack B-2, port A",
        "amendment_changes": "Identification: stack B-2 in place of B-1. No result has changed.",
    }
    issue(cast, drafts.save(cast.analyst, amendment, amendment.revision, **changes))
