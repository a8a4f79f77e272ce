"""Say so when a request fails for want of room. Its transaction has been rolled back by then."""

import errno
import io
import sqlite3
import sys
from contextlib import suppress
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext
from django.views import defaults
from psycopg.errors import DiskFull
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser

INSUFFICIENT_STORAGE = 507


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`, which it calls while the exception is being handled."""
    is_full = is_lack_of_room(sys.exception())
    return _no_room(request) if is_full else defaults.server_error(request)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's `handler400`, which also gets a session that could not be saved."""
    is_full = request.method == "GET" and is_lack_of_room(exception)
    return _no_room(request) if is_full else defaults.bad_request(request, exception)


def _no_room(request: HttpRequest) -> HttpResponse:
    message = gettext(
        "The server's disk is full or cannot be written, so nothing of this was saved. "
        "Tell your administrator, and send it again when there is room."
    )
    if request.path.startswith("/api/"):
        errors = [{"field": "", "code": "disk_full", "message": message}]
        return JsonResponse({"errors": errors}, status=INSUFFICIENT_STORAGE)
    page = render_to_string("operations/full_disk.html", {"message": message})
    return HttpResponse(page, status=INSUFFICIENT_STORAGE)


def is_lack_of_room(error: BaseException | None) -> bool:
    if error is None:
        return False
    # SQLite reports a quota or a limit on a file's size as a failed write.
    of_sqlite = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR_WRITE, sqlite3.SQLITE_IOERR_SHMSIZE)
    return (
        isinstance(error, DiskFull)
        or getattr(error, "sqlite_errorcode", None) in of_sqlite
        or getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        or is_lack_of_room(error.__cause__ or error.__context__)
    )


class _LostBody(io.RawIOBase):
    def __init__(self, cause: OSError) -> None:
        self._cause = cause

    def readinto(self, buffer: Any) -> int:
        # Not an OSError, which Django would take for a client that has gone away.
        raise RuntimeError("The request's body could not be kept") from self._cause


class _Spool(OverflowableBuffer):
    """Waitress keeps a large body in a temporary file, and hangs up when it cannot write that.

    This hears the client out instead, and leaves the failure to whatever reads the body.
    """

    failure: OSError | None = None

    def append(self, data: bytes) -> None:
        if self.failure is None:
            try:
                super().append(data)
            except OSError as error:
                self.failure = error

    def getfile(self) -> Any:
        return _LostBody(self.failure) if self.failure else super().getfile()

    def close(self) -> None:
        with suppress(OSError):  # closing tries once more to write
            super().close()


class _Parser(HTTPRequestParser):
    def parse_header(self, header: bytes) -> None:
        super().parse_header(header)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Spool(self.adj.inbuf_overflow)


class Channel(HTTPChannel):
    """A connection of waitress that answers even when the disk is full."""

    parser_class = _Parser
