"""Roles. The user's model is built on them; all other code takes them from `access`."""

from collections.abc import Collection
from typing import Protocol

from django.db import models
from django.utils.translation import gettext_lazy as _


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


class Actor(Protocol):
    """What the apps below `accounts` know of a person."""

    @property
    def pk(self) -> int: ...

    @property
    def name(self) -> str: ...

    def has_role(self, roles: Collection[Role]) -> bool: ...
