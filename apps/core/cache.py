"""The cache that counts sign-ins and API calls across server processes."""

import time
from functools import partialmethod
from typing import Any

from django.core.cache.backends.base import BaseCache
from django.core.cache.backends.locmem import LocMemCache
from django.core.cache.backends.redis import RedisCache
from redis import RedisError

_PATIENCE = {"socket_connect_timeout": 1, "socket_timeout": 1}
_PAUSE_SECONDS = 5


class SharedCache(BaseCache):
    """Redis; while that is away, this process's memory, so that requests go on and are counted."""

    _away_until = 0.0

    def __init__(self, location: str, params: dict[str, Any]) -> None:
        super().__init__(params)
        self._shared = RedisCache(location, params | {"OPTIONS": _PATIENCE})
        self._own = LocMemCache(location, params)

    def _call(self, method: str, *args: Any, **options: Any) -> Any:
        if time.monotonic() >= SharedCache._away_until:
            try:
                return getattr(self._shared, method)(*args, **options)
            except RedisError:
                SharedCache._away_until = time.monotonic() + _PAUSE_SECONDS
        return getattr(self._own, method)(*args, **options)

    add: Any = partialmethod(_call, "add")
    get: Any = partialmethod(_call, "get")
    set: Any = partialmethod(_call, "set")
    incr: Any = partialmethod(_call, "incr")
    touch: Any = partialmethod(_call, "touch")
    delete: Any = partialmethod(_call, "delete")
    clear: Any = partialmethod(_call, "clear")
