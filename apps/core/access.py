"""Roles, and the marks that open a view to them. An unmarked view is closed to everyone."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_htmx.middleware import HtmxDetails

    from apps.accounts.models import User

View = TypeVar("View", bound=Callable[..., Any])


class Role(models.TextChoices):
    ANALYST = "analyst", _("Analyst")
    MANAGER = "manager", _("Technical manager")
    ADMINISTRATOR = "administrator", _("Administrator")
    ASSESSOR = "assessor", _("Assessor")
    CUSTOMER = "customer", _("Customer")


ADMINISTRATORS = frozenset({Role.ADMINISTRATOR})
MANAGERS = frozenset({Role.MANAGER})
CUSTOMERS = frozenset({Role.CUSTOMER})
DRAFTERS = MANAGERS | {Role.ANALYST}
STAFF = DRAFTERS | ADMINISTRATORS
READERS = STAFF | {Role.ASSESSOR}
EVERYONE = READERS | CUSTOMERS


class Request(HttpRequest):
    """The type of a request that `allow` has let through."""

    user: "User"
    htmx: "HtmxDetails"


def allow(roles: Collection[Role]) -> Callable[[View], View]:
    """Open a view to signed-in people who hold one of `roles`."""

    def mark(view: View) -> View:
        vars(view)["roles"] = roles
        return view

    return mark


def public(view: View) -> View:
    """Open a view to anyone, signed in or not."""
    vars(view)["public"] = True
    return view


def require(actor: "User", roles: Collection[Role]) -> None:
    """The permission check with which a service begins."""
    if not actor.has_role(roles):
        raise PermissionDenied
