"""What stands between a draft and its issue. Nothing here imports Django."""

from dataclasses import dataclass, replace
from enum import StrEnum
from hashlib import sha256
from typing import Self

from labunc.notices import Notice


class Level(StrEnum):
    """The gravest comes first."""

    STOP = "stop"  # The record is incomplete or contradicts itself, and must be mended.
    HOLD = "hold"  # It may be unfounded. A technical manager gives a reason to go on.
    WARNING = "warning"  # The reviewer should look.


@dataclass(frozen=True)
class Finding:
    """`link` is the page of another record that the finding is about, if there is one."""

    level: Level
    notice: Notice
    link: str = ""

    @property
    def id(self) -> str:
        """The same wherever the same thing is found, so that one reason answers all those rows."""
        values = sorted((name, str(value)) for name, value in self.notice.values.items())
        return f"{self.notice.code}-{sha256(repr(values).encode()).hexdigest()[:10]}"

    def under(self, path: str) -> Self:
        return replace(self, notice=self.notice.under(path))


def stop(notice: Notice, link: str = "") -> Finding:
    return Finding(Level.STOP, notice, link)


def hold(notice: Notice, link: str = "") -> Finding:
    return Finding(Level.HOLD, notice, link)


def warning(notice: Notice, link: str = "") -> Finding:
    return Finding(Level.WARNING, notice, link)
