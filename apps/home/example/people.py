import secrets
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.utils import timezone

from apps.accounts.models import User
from apps.accounts.services import authorisations, people
from apps.core.access import Role
from apps.customers import services as customers
from apps.customers.models import Customer
from apps.laboratory import services as laboratory
from apps.versions import drafts
from apps.versions import services as versions
from apps.versions.models import V

LABORATORY = {
    "name": "Example Measurement Laboratory",
    "name_ko": "예시측정연구소",
    "address": "1 Imaginary Road, Sample City",
    "address_ko": "견본시 상상로 1",
    "country": "KR",
    "decimal_mark": ".",
    "contact": "+82 00 000 0000 · office@lab.example",
    "accreditation_body": "Fictional Accreditation Body",
    "accreditation_number": "EX-000",
}
WATER_CUSTOMERS = {
    "가상생수 주식회사": "견본시 샘물로 4",
    "견본시 상수도사업소": "견본시 정수장길 5",
    "예시식품 주식회사": "견본시 보기로 6",
}


@dataclass(frozen=True)
class Cast:
    administrator: User
    analyst: User
    manager: User
    gas_works: Customer
    gas_works_contact: User
    korean_works: Customer
    korean_works_contact: User
    water_customers: list[Customer]

    def approve(self, draft: V, note: str = "") -> V:
        """Take a stored draft through review and approval."""
        drafts.submit(self.analyst, draft)
        return versions.approve(self.manager, draft, draft.revision, note)


def load() -> tuple[Cast, dict[str, dict[str, str]]]:
    today = timezone.localdate()
    password = secrets.token_urlsafe(9)
    admin = laboratory.set_up(
        LABORATORY, {"name": "Ada Example", "email": "admin@lab.example", "password": password}
    )
    sign_ins = {"administrator": {"email": admin.email, "password": password}}

    def with_password(label: str, person: User) -> User:
        sign_ins[label] = {"email": person.email, "password": secrets.token_urlsafe(9)}
        people.set_password(person, sign_ins[label]["password"])
        return person

    def staff(role: Role, name: str, **profile: Any) -> User:
        email = f"{role}@lab.example"
        return with_password(
            role, people.invite(admin, name=name, email=email, roles=[role], **profile)
        )

    def contact(label: str, customer: Customer, **profile: Any) -> User:
        return with_password(label, customers.invite_contact(admin, customer, **profile))

    analyst = staff(Role.ANALYST, "Alex Sample", position="Analyst")
    manager = staff(Role.MANAGER, "Morgan Specimen", position="Technical manager")
    staff(Role.ASSESSOR, "Sam Placeholder", access_until=today + timedelta(days=365))
    authorisations.grant(
        admin,
        manager,
        valid_from=today - timedelta(days=365),
        basis="In-house course on decision rules, and ten supervised reports.",
    )
    gas_works = customers.create(
        admin, name="Fictional Gas Works Ltd", address="2 Make-Believe Lane, Sample City"
    )
    korean_works = customers.create(admin, name="가상정밀 주식회사", address="견본시 가상대로 3")
    cast = Cast(
        administrator=admin,
        analyst=analyst,
        manager=manager,
        gas_works=gas_works,
        gas_works_contact=contact(
            "customer", gas_works, name="Casey Mockup", email="casey@gasworks.example"
        ),
        korean_works=korean_works,
        korean_works_contact=contact(
            "other customer",
            korean_works,
            name="홍길동",
            email="hong@gasang.example",
            language="ko",
        ),
        water_customers=[
            customers.create(admin, name=name, address=address)
            for name, address in WATER_CUSTOMERS.items()
        ],
    )
    return cast, sign_ins
