"""Rounds of a fictional provider. Their one bad score has its action, and so holds nothing."""

from datetime import timedelta
from typing import Any

from django.utils import timezone

from apps.home.example.crms import ICP_MS
from apps.home.example.people import Cast
from apps.laboratory.models import ScopeItem
from apps.laboratory.services import save_scope_item
from apps.proficiency import services
from apps.proficiency.models import Round
from apps.trueness.models import Chart, Check
from apps.trueness.services import charts, checks
from apps.versions import drafts

# Days ago, and in mg/kg the result and the assigned value of lead, cadmium and zinc.
SOIL_ROUNDS = [
    (760, (41.2, 42.0), (0.61, 0.59), (118, 121)),
    (580, (27.1, 28.9), (1.18, 1.22), (204, 199)),
    (400, (57.2, 62.0), (0.35, 0.34), (87.5, 88.0)),
    (215, (29.6, 35.5), (0.82, 0.85), (152, 156)),
    (40, (48.3, 47.6), (0.47, 0.48), (133, 131)),
]
WATER_ROUND = {"납": (12.4, 12.1), "비소": (8.3, 8.6), "카드뮴": (4.1, 4.2), "크롬": (31.9, 30.5)}


def load(cast: Cast) -> None:
    soil = save_scope_item(cast.manager, None, name="Metals in soil by ICP-MS")
    charts.update(cast.analyst, Chart.objects.get(material="EX-SOIL-3"), scope_item=soil)
    for check in Check.objects.filter(method=ICP_MS):
        checks.link_to_scope(cast.analyst, check, [soil])
    for number, (days_ago, *pairs) in enumerate(SOIL_ROUNDS, 11):
        metals = zip(("Lead", "Cadmium", "Zinc"), pairs, strict=True)
        entries = [_metal(name, *pair) for name, pair in metals]
        record = _round(cast, f"Metals in soil, round {number}", days_ago, soil, entries)
        if record.open_rows:
            action = "The digestion was incomplete. It runs longer, and a CRM has confirmed that."
            services.record_action(cast.manager, record, record.open_rows, action)
    methane = {"analyte": "Methane", "unit": "µmol/mol", "value": 12.31, "U": 0.25, "k": 2}
    methane |= {"assigned": 12.2, "assigned_U": 0.08, "assigned_k": 2}
    gas = ScopeItem.objects.get(name="Methane in nitrogen by GC-FID")
    _round(cast, "Methane in nitrogen, comparison 4", 120, gas, [methane])
    _water(cast)


def _water(cast: Cast) -> None:
    water = ScopeItem.objects.get(name="먹는물 수질검사")
    for chart in Chart.objects.filter(material="QC-5"):
        charts.update(cast.analyst, chart, scope_item=water)
    entries = [_metal(name, *pair) | {"unit": "µg/L"} for name, pair in WATER_ROUND.items()]
    _round(cast, "먹는물 중금속 제7회", 75, water, entries)


def _metal(name: str, value: float, assigned: float) -> dict[str, Any]:
    return {
        "analyte": name,
        "unit": "mg/kg",
        "value": value,
        "U": float(f"{0.09 * value:.2g}"),
        "k": 2,
        "assigned": assigned,
        "assigned_U": float(f"{0.015 * assigned:.2g}"),
        "assigned_k": 2,
        "sigma": float(f"{0.05 * assigned:.2g}"),
    }


def _round(
    cast: Cast, name: str, days_ago: int, scope_item: ScopeItem, entries: list[dict[str, Any]]
) -> Round:
    record = services.create(
        cast.analyst,
        provider="Imaginary Proficiency Schemes",
        name=name,
        measured_on=timezone.localdate() - timedelta(days=days_ago),
        scope_item=scope_item,
        entries=entries,
    )
    drafts.submit(cast.analyst, record)
    return services.approve(cast.manager, record, record.revision)
