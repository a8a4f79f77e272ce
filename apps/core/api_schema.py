"""What the OpenAPI schema says of every route."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

_TEXT = {"type": "string"}
_ERROR = {
    "type": "object",
    "required": ["field", "code", "message"],
    "properties": {
        "field": _TEXT,
        "code": _TEXT,
        "message": _TEXT,
        "position": {"type": "integer"},
    },
}
_REFUSAL = {
    "description": "Refused. Each error names its field, a code and the cause.",
    "content": {
        "application/json": {
            "schema": {
                "type": "object",
                "required": ["errors"],
                "properties": {"errors": {"type": "array", "items": _ERROR}},
            }
        }
    },
}
_IDEMPOTENCY = OpenApiParameter(
    "Idempotency-Key",
    location=OpenApiParameter.HEADER,
    description="Sent again within seven days, it gives the first answer and creates nothing.",
)


class Schema(AutoSchema):
    def get_override_parameters(self) -> list[Any]:
        return [_IDEMPOTENCY] if getattr(self.view, "action", "") == "create" else []

    def get_description(self) -> str:  # type: ignore[override]
        """Only a route's own docstring: the base classes' are for those who write routes."""
        handler = getattr(self.view, getattr(self.view, "action", "") or self.method.lower(), None)
        return handler.__doc__ or ""

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            operation["responses"]["4XX"] = _REFUSAL
        return operation
