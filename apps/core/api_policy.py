"""Who may call an API route. Apart from `api`, because DRF's views import this as they load."""

from typing import Any

from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request


class RolePermission(BasePermission):
    """Admits the view's `read_roles` or `write_roles`; without them, nobody."""

    def has_permission(self, request: Request, view: Any) -> bool:
        roles = getattr(view, "read_roles" if request.method in SAFE_METHODS else "write_roles", ())
        return request.user.is_authenticated and request.user.has_role(roles)
