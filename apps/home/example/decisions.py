from dataclasses import dataclass
from datetime import timedelta
from email.message import EmailMessage
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.core.downloads import PDF
from apps.customers.models import Customer
from apps.decisions import services
from apps.decisions.library import LIBRARY
from apps.decisions.models import (
    Agreement,
    Basis,
    Extent,
    RuleVersion,
    Source,
    SpecificationVersion,
)
from apps.decisions.pdf import agreement_pdf
from apps.home.example.people import Cast
from apps.versions import services as versions

WATER_ORDINANCE = "견본시 먹는물 조례"


@dataclass(frozen=True)
class Agreements:
    methane: Agreement
    thermometer: Agreement


def load(cast: Cast) -> Agreements:
    rules = {}
    for key in LIBRARY:
        rule = services.take_rule(cast.analyst, key)
        rules[key] = versions.approve(cast.manager, rule, rule.revision)
    found = Agreements(_methane(cast, rules["non_binary"]), _thermometer(cast, rules["non_binary"]))
    _by_link(cast, _stack_gas(cast, rules["non_critical"]), rules["non_critical"])
    _pressure_gauge(cast, rules["simple"])
    for customer in (cast.gas_works, cast.korean_works):
        _standing(cast, customer, rules["non_binary"], extent=Extent.MAKER)
    for customer in cast.water_customers:
        _standing(
            cast,
            customer,
            rules["non_binary"],
            extent=Extent.REGULATION,
            source_name=WATER_ORDINANCE,
        )
    return found


def _specification(
    cast: Cast, name: str, kind: Source, reference: str, *characteristics: dict[str, Any]
) -> SpecificationVersion:
    draft = SpecificationVersion(
        name=name, source_kind=kind, source_reference=reference, characteristics=[*characteristics]
    )
    return cast.approve(versions.create(cast.analyst, draft))


def _methane(cast: Cast, rule: RuleVersion) -> Agreement:
    limits = {"name": "Methane", "unit": "µmol/mol", "upper": 4.45}
    agreement = services.propose(
        cast.analyst,
        customer=cast.gas_works,
        specification=_specification(
            cast, "Methane in nitrogen", Source.CUSTOMER, "Purchase specification FGW-7", limits
        ),
        rule=rule,
        purpose="Cylinders near the limit are to be marked, so that they can be tested again.",
        guided_choice="non_binary",
    )
    return services.answer(
        cast.gas_works_contact, agreement, accept=True, language="en", digest=agreement.digest("en")
    )


def _thermometer(cast: Cast, rule: RuleVersion) -> Agreement:
    start = timezone.localdate() - timedelta(days=60)
    limits = {"name": "지시 오차", "unit": "°C", "applies_to": "error", "mpe": {"offset": 0.3}}
    agreement = services.propose(
        cast.analyst,
        customer=cast.korean_works,
        specification=_specification(
            cast, "디지털 온도계 허용오차", Source.MAKER, "가상계기 DT-100 사양서", limits
        ),
        rule=rule,
        valid_from=start,
        purpose="공정 온도 관리에 쓰는 온도계로, 허용한계에 가까운 교정점을 구분해야 합니다.",
    )
    return services.record(
        cast.analyst,
        agreement,
        basis=Basis.RECORDED,
        day=start,
        person=cast.korean_works_contact.name,
        evidence=SimpleUploadedFile("합의서.pdf", agreement_pdf(agreement, "ko"), PDF),
        language="ko",
    )


def _stack_gas(cast: Cast, rule: RuleVersion) -> SpecificationVersion:
    ordinance = "Fictional Clean Air Ordinance"
    specification = _specification(
        cast,
        "Stack emissions",
        Source.REGULATION,
        f"{ordinance}, annex 2",
        {"name": "Sulphur dioxide", "unit": "mg/m³", "upper": 35},
        {"name": "Nitrogen oxides", "unit": "mg/m³", "upper": 150},
    )
    services.propose(
        cast.analyst,
        customer=cast.gas_works,
        specification=specification,
        rule=rule,
        guided_choice="regulation",
        basis={"basis": Basis.REGULATION, "reference": f"{ordinance}, article 12"},
    )
    return specification


def _by_link(cast: Cast, specification: SpecificationVersion, rule: RuleVersion) -> None:
    """A list of specifications, accepted by someone who has no account."""
    agreement = services.propose(
        cast.analyst,
        customer=cast.water_customers[-1],
        extent=Extent.LIST,
        specifications=[specification],
        rule=rule,
    )
    services.make_link(cast.analyst, agreement, name="김예시", language="ko")
    services.answer_by_link(
        agreement.links.get(),
        person="김예시",
        accept=True,
        language="ko",
        digest=agreement.digest("ko"),
    )


def _pressure_gauge(cast: Cast, rule: RuleVersion) -> None:
    limits = {
        "name": "Error of indication",
        "unit": "kPa",
        "applies_to": "error",
        "mpe": {"percent_of_range": 0.25, "range": 1000},
        "prior": {"kind": "in_tolerance", "probability": 0.95},
    }
    services.propose(
        cast.analyst,
        customer=cast.gas_works,
        specification=_specification(
            cast, "Line pressure gauges", Source.MAKER, "Imaginary Gauges, data sheet 4", limits
        ),
        rule=rule,
        guided_choice="simple",
    )


def _standing(cast: Cast, customer: Customer, rule: RuleVersion, **terms: Any) -> None:
    """Agreed by e-mail, 90 days ago."""
    start = timezone.localdate() - timedelta(days=90)
    agreement = services.propose(
        cast.analyst,
        customer=customer,
        rule=rule,
        valid_from=start,
        guided_choice="non_binary",
        **terms,
    )
    is_english = customer == cast.gas_works
    person = cast.gas_works_contact.name if is_english else "김예시"
    mail = EmailMessage()
    mail["From"], mail["To"] = f"{person} <quality@customer.example>", "office@lab.example"
    mail["Date"], mail["Subject"] = timezone.now() - timedelta(days=90), f"Re: {agreement.code}"
    mail.set_content("We agree to this rule." if is_english else "이 의사결정 규칙에 동의합니다.")
    services.record(
        cast.analyst,
        agreement,
        basis=Basis.RECORDED,
        day=start,
        person=person,
        evidence=SimpleUploadedFile(f"{agreement.code}.eml", bytes(mail), "message/rfc822"),
        language="en" if is_english else "ko",
    )
