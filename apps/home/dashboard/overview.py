"""The laboratory at a glance, and a new one's way to its first report."""

from dataclasses import dataclass
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import Authorisation, User
from apps.budgets.models import BudgetVersion
from apps.core.access import Role
from apps.customers.models import Contact, Customer
from apps.decisions.models import Agreement, RuleVersion, SpecificationVersion
from apps.home.navigation import roles_of
from apps.reports.models import Report


@dataclass(frozen=True)
class Step:
    """`url` is empty for a person whose role cannot take the step."""

    text: str
    who: str
    url: str
    is_done: bool


def first_steps(user: User) -> list[Step]:
    """Empty once a report has been issued."""
    if Report.objects.issued().exists():
        return []
    staffed = all(User.objects.holding({role}) for role in (Role.ANALYST, Role.MANAGER))
    admin, analyst = Role.ADMINISTRATOR, Role.ANALYST
    budgets, specifications, rules = (
        model.objects.current().exists()
        for model in (BudgetVersion, SpecificationVersion, RuleVersion)
    )
    authorised, agreed = Authorisation.objects.exists(), Agreement.objects.concluded().exists()
    steps = [
        (_("Invite an analyst and a technical manager"), admin, "accounts:invite", staffed),
        (_("Authorise the manager to state conformity"), admin, "accounts:people", authorised),
        (_("Add a customer"), admin, "customers:create", Customer.objects.exists()),
        (_("Invite the customer's contact"), admin, "customers:list", Contact.objects.exists()),
        (_("Get a budget approved"), analyst, "budgets:create", budgets),
        (_("Get a specification approved"), analyst, "specifications:create", specifications),
        (_("Get a decision rule from the library approved"), analyst, "rules:list", rules),
        (_("Propose both to the customer, who accepts"), analyst, "agreements:create", agreed),
        (_("Draft a report and have it issued"), analyst, "reports:create", False),
    ]
    return [
        Step(text, str(who.label), reverse(route) if user.has_role(roles_of(route)) else "", done)
        for text, who, route, done in steps
    ]


def tiles(user: User) -> list[tuple[int, str, str]]:
    """(count, label, route)"""
    today = timezone.localdate()
    recent = Report.objects.visible_to(user).filter(issued_on__gt=today - timedelta(days=30))
    agreements = Agreement.objects.visible_to(user).in_force_on(today)
    return [
        (recent.count(), _("Reports issued in 30 days"), "reports:list"),
        (BudgetVersion.objects.current().count(), _("Approved budgets"), "budgets:list"),
        (agreements.count(), _("Agreements in force"), "agreements:list"),
        (RuleVersion.objects.current().count(), _("Approved decision rules"), "rules:list"),
    ]
