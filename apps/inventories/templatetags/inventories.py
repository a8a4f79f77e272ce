from collections.abc import Iterable
from operator import attrgetter
from typing import Any

from django import template

from apps.core.figures import aligned

register = template.Library()


@register.filter
def with_aligned(lines: Iterable[Any], names: str) -> list[tuple[Any, ...]]:
    """Each line, then its named figures as cells whose decimal points line up."""
    listed = list(lines)
    columns = (aligned(list(map(attrgetter(name), listed))) for name in names.split())
    return list(zip(listed, *columns, strict=True))
