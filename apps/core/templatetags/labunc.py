"""Tags and filters that every template has."""

import secrets
from collections.abc import Mapping
from typing import Any

from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext

from apps.core import access, decimal_mark, figures
from labunc.metrology import rounding
from labunc.notices import Notice

register = template.Library()


@register.simple_tag(takes_context=True)
def form_token(context: template.Context) -> SafeString:
    """In place of `csrf_token`: it also makes a double click take effect once.

    The form's numbers are read under the decimal mark with which they were shown.
    """
    return format_html(
        '{}<input type="hidden" name="once" value="{}"><input type="hidden" name="{}" value="{}">',
        CsrfTokenNode().render(context),
        secrets.token_hex(8),
        decimal_mark.FIELD,
        decimal_mark.current() or "",
    )


@register.filter
def among(user: Any, group: str) -> bool:
    """`user|among:"DRAFTERS"`, for the groups of roles in `access`."""
    return bool(user.is_authenticated and user.has_role(getattr(access, group)))


@register.filter
def notice_text(notice: Notice | Mapping[str, Any]) -> str:
    """A notice, or a stored warning, in the reader's language."""
    return (notice if isinstance(notice, Notice) else Notice.from_warning(notice)).text(gettext)


@register.filter
def typeset(number: str) -> str:
    return figures.typeset(number)


@register.filter
def plain(number: float) -> str:
    return figures.typeset(rounding.plain(number))


@register.filter
def significant(number: float, digits: int) -> str:
    return figures.typeset(rounding.significant(number, digits))
