"""Eight analytes of drinking water: metals against the day's line, a sum, and typed results."""

from typing import Any

from apps.budgets.starters.parts import budget, part, quantity
from apps.decisions.models import Source
from apps.decisions.verdict_words import VerdictWords
from apps.home.example.people import Cast
from apps.home.example.procedures import parts
from apps.laboratory.services import save_scope_item
from apps.procedures.plan import RESULT, Control, Measured, Plan, PointNotes, Section, Wording
from apps.reports.models import Kind, Language
from apps.reports.results.tables import Row, Table
from apps.trueness.services import charts

ICP_MS = "EML-W-01 ICP-MS"
# name: (other names, LOQ, limit)
METALS = {
    "납": (["Pb", "Pb 208"], "0.001", 0.01),
    "비소": (["As", "As 75"], "0.001", 0.01),
    "카드뮴": (["Cd", "Cd 111"], "0.0005", 0.005),
    "크롬": (["Cr", "Cr 52"], "0.001", 0.05),
}
TRIHALOMETHANES = {
    "CHCl3": "클로로포름",
    "CHBrCl2": "브로모디클로로메탄",
    "CHBr2Cl": "디브로모클로로메탄",
    "CHBr3": "브로모포름",
}
LIMITS: list[dict[str, Any]] = [
    *({"name": name, "unit": "mg/L", "upper": limit} for name, (*_, limit) in METALS.items()),
    {"name": "수소이온농도", "lower": 5.8, "upper": 8.5},
    {"name": "질산성질소", "unit": "mg/L", "upper": 10},
    {"name": "총트리할로메탄", "unit": "mg/L", "upper": 0.1},
    {"name": "총대장균군", "unit": "/100 mL", "conforming": ["불검출"], "nonconforming": ["검출"]},
]


def _share(u: float) -> dict[str, Any]:
    return part("normal", u=u, relative=True)


METAL = budget(
    ["c = c_0 * f * f_std * f_dil * f_rec"],
    {"name": "c", "title": "시료의 농도", "unit": "mg/L"},
    quantity(
        "c_0",
        "감응값",
        None,
        "µg/L",
        part(
            "calibration_line",
            x=[0, 1, 2, 5, 10, 20],
            y=[1900, 12_600, 22_100, 53_400, 103_500, 206_000],
            readings=[41_900, 42_700, 42_200],
            response_unit="cps",
            title="검정곡선",
        ),
        per_sample=True,
    ),
    quantity("f", "희석배수", 1, None, per_sample=True, valid={"low": 1, "high": 1000}),
    quantity("f_std", "표준용액", 1, None, _share(0.01)),
    quantity("f_dil", "희석 조작", 1, None, _share(0.005)),
    quantity("f_rec", "회수율", 1, None, _share(0.02)),
)
SUM = budget(
    [f"THM = {' + '.join(TRIHALOMETHANES)}"],
    {"name": "THM", "title": "총트리할로메탄", "unit": "mg/L"},
    *(
        quantity(n, title, 0.008, "mg/L", _share(0.08), per_sample=True)
        for n, title in TRIHALOMETHANES.items()
    ),
)
WORDING = Wording(
    item="먹는물",
    item_condition="이상 없음",
    method="시험항목별 시험방법은 결과표에 표시",
    conditions="온도 (23 ± 3) °C, 상대습도 (50 ± 20) %",
)


def load(cast: Cast) -> None:
    scope = save_scope_item(cast.manager, None, name="먹는물 수질검사").pk
    shared: dict[str, Any] = {"scope": scope, "characteristic_by_label": True}
    typed = [
        Row(label="수소이온농도", U="0.1176", k="1.96", method="EML-W-02 유리전극법"),
        Row(
            label="질산성질소",
            unit="mg/L",
            U="=1.96*sqrt(0.02^2 + (0.03*x)^2)",
            k="1.96",
            loq="0.1",
            method="EML-W-03 IC",
        ),
    ]
    coliforms = Row(label="총대장균군", unit="/100 mL", method="EML-W-05 효소기질법")
    sections = [
        _metals(cast, shared),
        Section(
            table=Table(uncertainty_source="유효성 확인 보고서 EML-V-21", rows=typed, **shared),
            measured=[Measured(name=RESULT)],
            notes={"수소이온농도": PointNotes(aliases=["pH"], lowest=2, highest=12)},
            is_joined=True,
        ),
        _trihalomethanes(cast, shared),
        Section(
            table=Table(rows=[coliforms], **shared),
            measured=[Measured(name=RESULT)],
            is_joined=True,
        ),
    ]
    control = Control(name="QC-5", charts={name: _chart(cast, name) for name in METALS})
    parts.approve(
        cast,
        "먹는물 수질검사",
        WORDING,
        Plan(sections=sections, controls=[control]),
        kind=Kind.TEST,
        language=Language.KOREAN,
        verdict_words=VerdictWords.CONFORMS,
        specification=parts.draft_specification(
            cast, "먹는물 수질기준", Source.REGULATION, "견본시 먹는물 조례 별표 1", LIMITS
        ),
        with_plots=False,
    )


def _metals(cast: Cast, shared: dict[str, Any]) -> Section:
    table = Table(
        budget=parts.draft_budget(cast, "먹는물의 금속 (ICP-MS)", METAL),
        dilution="f",
        below_loq="불검출",
        columns=parts.columns(
            "label", "unit", "tolerance::수질기준", "value", "loq", "verdict", "method"
        ),
        rows=[
            Row(label=name, loq=loq, decimals=4, method=ICP_MS)
            for name, (_, loq, _) in METALS.items()
        ],
        **shared,
    )
    measured = [
        Measured(name="c_0", count=3, is_calibrated_daily=True),
        Measured(name="f", per="item"),
    ]
    notes = {name: PointNotes(aliases=aliases) for name, (aliases, *_) in METALS.items()}
    return Section(table=table, measured=measured, notes=notes)


def _trihalomethanes(cast: Cast, shared: dict[str, Any]) -> Section:
    row = Row(
        label="총트리할로메탄",
        part_loqs=dict.fromkeys(TRIHALOMETHANES, 0.001),
        decimals=3,
        method="EML-W-04 GC-MS",
    )
    table = Table(
        budget=parts.draft_budget(cast, "총트리할로메탄 (GC-MS)", SUM), rows=[row], **shared
    )
    return Section(
        table=table, measured=[Measured(name=n) for n in TRIHALOMETHANES], is_joined=True
    )


def _chart(cast: Cast, analyte: str) -> int:
    chart = charts.create(
        cast.analyst, method=ICP_MS, material="QC-5", analyte=analyte, unit="µg/L"
    )
    return charts.set_target(cast.analyst, chart, 5, 0.15, "시험방법이 요구하는 정밀도 3 %").pk
