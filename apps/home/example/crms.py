"""Reference materials. ERM-BB445's PCB 52 and its results are those of ERM Application Note 1."""

import random
from datetime import date, timedelta
from functools import cache
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.core.pdf import render_pdf
from apps.crms import services as certificates
from apps.crms.models import CertificateVersion
from apps.crms.supplier import origin_of
from apps.home.example.people import Cast
from apps.trueness.models import Chart, Check, Source
from apps.trueness.services import budgets, charts, checks
from apps.versions import drafts

GC_MS, ICP_MS = "EML-M-14: PCBs by GC-MS", "EML-M-21: metals by ICP-MS"
PCB_52 = {"name": "PCB 52", "value": 12.9, "unit": "µg/kg", "U": 0.9, "k": 2}
METHANE = {"name": "Methane", "value": 9.79, "unit": "µmol/mol", "max_deviation": 0.07}
METALS = [
    {"name": "Cadmium", "value": 0.482, "unit": "mg/kg", "U": 0.024, "k": 2},
    {"name": "Lead", "value": 36.4, "unit": "mg/kg", "U": 1.5, "confidence": 0.95, "n": 11},
    {"name": "Zinc", "value": 141, "unit": "mg/kg", "U": 0.04, "k": 2, "relative": True},
    {"name": "Tin", "value": 3.1, "unit": "mg/kg", "indicative": True},
]


def reference_gas(cast: Cast) -> str:
    """The origin of the methane budget's standard."""
    gas = _certificate(cast, "EX-CH4-10", "Methane in nitrogen", "Nitrogen", 45, [METHANE])
    return origin_of(gas, "Methane")


def load(cast: Cast) -> None:
    fat = _certificate(
        cast, "ERM-BB445", "PCBs in pork fat", "Pork fat", None, [PCB_52], producer="IRMM", lot=""
    )
    results = {"property": "PCB 52", "mean": 14.3, "s": 1.8, "n": 6}
    _check(cast, fat, GC_MS, 30, Source.REPEATABILITY, results)

    soil = _certificate(cast, "EX-SOIL-3", "Metals in loam", "Soil", 700, METALS)
    chart = _chart(cast)
    earlier = _check(cast, soil, ICP_MS, 200, Source.REPEATABILITY, _lead(32.9, 33.4, 32.6, 33.1))
    checks.record_action(cast.manager, earlier, "The digestion was incomplete. It now runs longer.")
    good = _check(
        cast,
        soil,
        ICP_MS,
        20,
        Source.REPRODUCIBILITY,
        _lead(35.6, 36.9, 35.1, 36.2) | {"chart": chart.pk},
    )
    budgets.draft_nordtest(
        cast.analyst, "Lead in soil by ICP-MS", [budgets.CheckedValue(good, "Lead")], chart=chart
    )
    cadmium = {"property": "Cadmium", "readings": [0.431, 0.442, 0.425, 0.438, 0.429]}
    zinc = {"property": "Zinc", "readings": [139.2, 143.5, 140.8, 138.1, 142.0]}
    _check(cast, soil, ICP_MS, 3, Source.REPEATABILITY, cadmium, zinc)


def _lead(*readings: float) -> dict[str, Any]:
    return {"property": "Lead", "readings": list(readings)}


def _ago(days: int) -> date:
    return timezone.localdate() - timedelta(days=days)


def _certificate(
    cast: Cast,
    code: str,
    name: str,
    matrix: str,
    days_left: int | None,
    properties: list[Any],
    producer: str = "Imaginary Reference Materials",
    lot: str = "EX-01",
) -> CertificateVersion:
    draft = certificates.create(
        cast.analyst,
        SimpleUploadedFile("stand-in.pdf", stand_in()),
        name=name,
        producer=producer,
        product_code=code,
        lot=lot,
        matrix=matrix,
        valid_until=_ago(-days_left) if days_left else None,
        properties=properties,
    )
    return cast.approve(draft)


@cache
def stand_in() -> bytes:
    return render_pdf("crms/stand_in_pdf.html", {})


def _check(
    cast: Cast,
    certificate: CertificateVersion,
    method: str,
    days_ago: int,
    source: Source,
    *entries: dict[str, Any],
) -> Check:
    check = checks.create(
        cast.analyst,
        certificate=certificate,
        method=method,
        measured_on=_ago(days_ago),
        source=source,
        entries=list(entries),
    )
    drafts.submit(cast.analyst, check)
    return checks.approve(cast.manager, check, check.revision)


def _chart(cast: Cast) -> Chart:
    chart = charts.create(
        cast.analyst, method=ICP_MS, material="EX-SOIL-3", analyte="Lead", unit="mg/kg"
    )
    scatter = random.Random(5)
    values = [round(scatter.gauss(36.0, 1.1), 1) for _ in range(60)]
    values[11], values[44] = 3.61, 40.9
    rows = [{"day": _ago(180 - 3 * n), "value": value} for n, value in enumerate(values)]
    charts.add_results(cast.analyst, chart, rows)
    charts.exclude(cast.analyst, chart.results.get(value=3.61), "The decimal point was mistyped.")
    return charts.fix_limits(cast.analyst, chart, _ago(180), _ago(105))
