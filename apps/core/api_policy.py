"""Who may call the API, and with what. Apart from `api`: DRF's views import this as they load."""

import json
from typing import Any

from django.utils.translation import gettext
from rest_framework import exceptions, parsers
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request


class RolePermission(BasePermission):
    """Admits the view's `read_roles` or `write_roles`; without them, nobody."""

    def has_permission(self, request: Request, view: Any) -> bool:
        roles = getattr(view, "read_roles" if request.method in SAFE_METHODS else "write_roles", ())
        return request.user.is_authenticated and request.user.has_role(roles)


class JSONParser(parsers.JSONParser):
    """Refuses at the door what no database could store."""

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            data = super().parse(stream, media_type, parser_context)
            json.dumps(data, allow_nan=False, ensure_ascii=False).encode()
        except (ValueError, RecursionError):
            message = gettext("The JSON is too deep, or holds an infinite number or broken text.")
            raise exceptions.ParseError(message) from None
        return data
