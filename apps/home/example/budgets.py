from dataclasses import dataclass
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.budgets.services import create_from_document
from apps.budgets.starters import starter
from apps.budgets.starters.parts import budget, certificate, limits, part, quantity, readings
from apps.budgets.supplier import origin_of
from apps.budgets.worksheet.from_document import from_document
from apps.home.example.crms import reference_gas
from apps.home.example.people import Cast
from apps.versions import drafts
from apps.versions import services as versions

THERMOMETER = budget(
    ["E = t_x - (t_s + dt_s + dt_bath)"],
    {"name": "E", "title": "지시 오차", "unit": "°C"},
    quantity(
        "t_x",
        "교정 대상 온도계의 지시값",
        None,
        "°C",
        readings([50.12, 50.14, 50.11, 50.13, 50.12], title="반복성"),
        part("resolution", step=0.01, title="분해능"),
        per_sample=True,
    ),
    quantity(
        "t_s",
        "기준 온도계의 지시값",
        50.02,
        "°C",
        certificate(0.03, title="기준 온도계 교정", source="교정성적서 EX-T-0417"),
        per_sample=True,
    ),
    quantity(
        "dt_s", "기준 온도계의 드리프트", 0, "°C", limits(0.02, source="최근 3회의 교정 이력")
    ),
    quantity(
        "dt_bath",
        "항온조의 온도 차",
        0,
        "°C",
        limits(0.03, title="항온조 균일도", source="항온조 특성 평가"),
        limits(0.015, "arcsine", title="항온조 안정도", source="30분간의 온도 기록"),
    ),
)
DILUTION = budget(
    ["c_work = c_stock * V_pip / V_flask"],
    {"name": "c_work", "title": "Cadmium in the working standard", "unit": "mg/L"},
    {"name": "c_stock", "title": "Stock solution"},
    quantity("V_pip", "Pipette", 1, "mL", limits(0.008, "triangular", source="Class A")),
    quantity("V_flask", "Flask", 100, "mL", limits(0.1, "triangular", source="Class A")),
)


@dataclass(frozen=True)
class Budgets:
    methane: BudgetVersion
    thermometer: BudgetVersion


def load(cast: Cast) -> Budgets:
    def draft(name: str, document: dict[str, Any], **origins: str) -> BudgetVersion:
        return create_from_document(cast.analyst, name, document, origins)

    methane = cast.approve(
        draft("Methane by one-point calibration", starter("one-point"), C1=reference_gas(cast))
    )
    thermometer = cast.approve(draft("디지털 온도계 비교 교정", THERMOMETER))
    stock = cast.approve(draft("Cadmium stock solution", starter("standard-solution")))
    cast.approve(draft("Cadmium working standard", DILUTION, c_stock=origin_of(stock, "c")))

    document = starter("weight")
    weight = cast.approve(draft("10 kg weight by substitution", document))
    revised = versions.revise(cast.analyst, weight, "The reference weight was recalibrated.")
    document["inputs"][0]["value"] = 10000.008
    document["inputs"][0]["components"][0]["U"] = 0.03
    worksheet = from_document(document).stored()
    cast.approve(drafts.save(cast.analyst, revised, revised.revision, worksheet=worksheet))

    drafts.submit(cast.analyst, draft("50 mm gauge block by comparison", starter("gauge-block")))
    draft("Multimeter at 100 V DC", starter("multimeter"))
    return Budgets(methane, thermometer)
