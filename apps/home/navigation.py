"""The side bar. A link is shown to those whom its view admits."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.functional import SimpleLazyObject
from django.utils.translation import gettext

from apps.accounts.models import User
from apps.core.access import Role
from apps.laboratory.models import Laboratory
from labunc import __version__
from labunc.notices import N_

# (heading, [(label, route, icon)])
SECTIONS = [
    ("", [(N_("Dashboard"), "home:dashboard", "home")]),
    (
        N_("Work"),
        [
            (N_("Batches"), "batches:list", "batch"),
            (N_("Reports"), "reports:list", "report"),
            (N_("Procedures"), "procedures:list", "steps"),
            (N_("Budgets"), "budgets:list", "budget"),
            (N_("Equipment"), "equipment:list", "gauge"),
            (N_("GHG inventories"), "inventories:list", "chimney"),
        ],
    ),
    (
        N_("Quality control"),
        [
            (N_("Reference materials"), "crms:list", "vial"),
            (N_("Method studies"), "studies:list", "scatter"),
            (N_("Trueness checks"), "checks:list", "target"),
            (N_("Control charts"), "charts:list", "chart"),
            (N_("Proficiency tests"), "rounds:list", "medal"),
            (N_("Recalls"), "recalls:list", "recall"),
        ],
    ),
    (
        N_("Conformity"),
        [
            (N_("Agreements"), "agreements:list", "agreement"),
            (N_("Specifications"), "specifications:list", "limits"),
            (N_("Decision rules"), "rules:list", "rule"),
            (N_("Risk explorer"), "explorer:index", "curve"),
        ],
    ),
    (
        N_("Assurance"),
        [
            (N_("Assessor's workspace"), "assurance:index", "check"),
            (N_("Audit trail"), "audit:trail", "trail"),
        ],
    ),
    (
        N_("Organisation"),
        [
            (N_("Customers"), "customers:list", "customer"),
            (N_("People"), "accounts:people", "people"),
            (N_("Laboratory"), "laboratory:profile", "flask"),
        ],
    ),
]


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    icon: str
    is_current: bool


def context(request: HttpRequest) -> dict[str, Any]:
    return {
        "laboratory": SimpleLazyObject(Laboratory.objects.first),
        "navigation": lambda: _sections(request.user, request.path),
        "software_version": __version__,
    }


def _sections(user: Any, path: str) -> list[tuple[str, list[Link]]]:
    sections = []
    for heading, entries in SECTIONS if isinstance(user, User) else []:
        links = []
        for label, route, icon in entries:
            if user.has_role(roles_of(route)):
                url = reverse(route)
                is_current = path == url or (url != "/" and path.startswith(url))
                links.append(Link(gettext(label), url, icon, is_current))
        if links:
            sections.append((gettext(heading) if heading else "", links))
    return sections


@cache
def roles_of(route: str) -> frozenset[Role]:
    return vars(resolve(reverse(route)).func)["roles"]
