"""Roles, and the marks that open a view to them. An unmarked view is closed to everyone."""

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Any, TypeVar

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from apps.core.roles import (
    ADMINISTRATORS,
    CUSTOMERS,
    DRAFTERS,
    EVERYONE,
    MANAGERS,
    READERS,
    STAFF,
    Actor,
    Role,
)

if TYPE_CHECKING:
    from django_htmx.middleware import HtmxDetails

    from apps.accounts.models import User

__all__ = ["ADMINISTRATORS", "CUSTOMERS", "DRAFTERS", "EVERYONE", "MANAGERS", "READERS", "STAFF"]
__all__ += ["Actor", "Request", "Role", "allow", "public", "require"]

View = TypeVar("View", bound=Callable[..., Any])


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


def require(actor: Actor, roles: Collection[Role]) -> None:
    """The permission check with which a service begins."""
    if not actor.has_role(roles):
        raise PermissionDenied
