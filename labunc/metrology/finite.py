"""The last guard of a calculation: NaN, infinity and overflow never reach a result."""

import math
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from labunc.notices import N_, Refusal

P = ParamSpec("P")
R = TypeVar("R")


def out_of_range() -> Refusal:
    return Refusal.of("invalid_value", N_("The numbers are too large or too small to work with."))


def finite_result(function: Callable[P, R]) -> Callable[P, R]:
    """Refuse where the function overflows, or returns JSON data that is not all finite."""

    @wraps(function)
    def guarded(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            result = function(*args, **kwargs)
        except (OverflowError, ZeroDivisionError):
            raise out_of_range() from None
        _check([result])
        return result

    return guarded


def _check(items: Any) -> None:
    for item in items:
        if isinstance(item, float):
            if not math.isfinite(item):
                raise out_of_range()
        elif isinstance(item, dict):
            _check(item.values())
        elif isinstance(item, list):
            _check(item)
