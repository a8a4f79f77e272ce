from typing import TypeVar

from django.db.models import Model, QuerySet

from apps.core.access import Request

M = TypeVar("M", bound=Model)


def named_in_query(request: Request, name: str, rows: QuerySet[M]) -> M | None:
    """The row whose id the address gives as `name`, if there is one."""
    text = request.GET.get(name, "")
    is_id = text.isascii() and text.isdigit() and len(text) < 10
    return rows.filter(pk=int(text)).first() if is_id else None
