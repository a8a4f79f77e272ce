"""Run by `labunc shell`: a laboratory with a report in review. Prints how to sign in to it."""

import json

from django.test import Client
from django.utils import timezone

from apps.accounts.services import people, tokens
from apps.core.access import Role
from apps.customers import services as customers
from apps.laboratory import services as laboratory
from apps.reports import services as reports
from apps.versions import drafts
from tests.support import PASSWORD


def main():
    admin = laboratory.set_up(
        {"name": "Test Laboratory", "address": "1 Example Road"},
        {"name": "Ada Admin", "email": "admin@lab.example", "password": PASSWORD},
    )
    analyst, manager = (
        people.invite(admin, name=role.title(), email=f"{role}@lab.example", roles=[role])
        for role in (Role.ANALYST, Role.MANAGER)
    )
    row = {"label": "Methane", "value": "4.0", "U": "0.1", "k": "2", "unit": "µmol/mol"}
    report = reports.create(
        analyst,
        customer=customers.create(admin, name="Acme Gases", address="2 Sample Street"),
        tables=[{"uncertainty_source": "Validation", "rows": [row]}],
        **dict.fromkeys(("received_on", "work_began_on", "work_ended_on"), timezone.localdate()),
        **dict.fromkeys(("item", "item_identity", "item_condition"), "A cylinder"),
        **dict.fromkeys(("method", "conditions", "traceability"), "As usual"),
    )
    drafts.submit(analyst, report)
    browser = Client()
    browser.force_login(manager)
    token = tokens.create(manager, name="Test", days=1)
    print(json.dumps({"token": token, "session": browser.session.session_key, "report": report.pk}))
