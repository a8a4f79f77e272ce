"""The interface that an app implements, in its `supplier` module, to give inputs to budgets.

An input names its supplier in its origin, `<key>:<whatever that supplier needs>`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from typing import Any, ClassVar, Generic, Self, TypeVar

from django.db import models
from django.utils import timezone

from apps.core.models import StoredFile
from labunc.findings import Finding
from labunc.metrology.budget import Source
from labunc.metrology.standards import Calibration
from labunc.notices import N_, Refusal

M = TypeVar("M", bound=models.Model)


@dataclass(frozen=True)
class Occasion:
    """The days of the work. For an amendment, `vouched_at` is when its original was signed.

    `chosen` has the standard that was used in place of one that a budget names. `substitutes`
    have figures to take in place of a standard's certificate. Standards go by their origins.
    With `as_of`, their records are taken as they stood at that moment.
    """

    first_day: date
    last_day: date
    vouched_at: datetime | None = None
    chosen: Mapping[str, str] = field(default_factory=dict)
    substitutes: Mapping[str, Calibration] = field(default_factory=dict)
    as_of: datetime | None = None

    @classmethod
    def today(cls) -> Self:
        return cls(timezone.localdate(), timezone.localdate())


@dataclass(frozen=True)
class Need:
    """An input that is to be supplied. No other input in its chain of budgets has its `name`."""

    name: str
    occasion: Occasion


@dataclass(frozen=True)
class Basis(Generic[M]):
    """A record that something rests on.

    `series` is the lasting thing of which `record` is one version, and `parts` name the figures
    that were taken from it.
    """

    supplier: "Supplier[M]"
    record: M
    series: int
    parts: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Supply:
    """`origins` are those of the source's own inputs, by name. They are supplied in turn."""

    source: Source
    basis: Basis[Any]
    origins: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Evidence:
    """What an assessor is given of one basis. `gaps` say what should be on record and is not.

    `upstream` are the next links in its chain of traceability.
    """

    folder: str
    content: Mapping[str, Any]
    files: list[StoredFile] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    upstream: list[Basis[Any]] = field(default_factory=list)


class Supplier(Generic[M]):
    """Texts are in the active language. A record needs `get_absolute_url`.

    One that is cited or has evidence also needs a `label`.
    """

    key: ClassVar[str]
    heading: ClassVar[str]  # marked with N_
    clause: ClassVar[str] = ""  # of ISO/IEC 17025, if the assessor's checklist has a point for it

    def choices(self) -> dict[str, str]:
        """The origins that new work may use, each described."""
        return {}

    def describe(self, origin: str) -> str | None:
        """Also an origin that is no longer among the choices."""
        return None

    def supply(self, origin: str, need: Need) -> Supply:
        raise Refusal.of("invalid_value", N_("An input cannot be taken from there."))

    def require_current(self, basis: Basis[M]) -> None:
        """Refuse a record that a new budget must not take from."""

    def bases(self, origin: str, occasion: Occasion) -> list[Basis[M]]:
        """The records behind an origin on that occasion; none if it names nothing."""
        raise NotImplementedError

    def load(self, record_ids: Iterable[int]) -> list[Basis[M]]:
        """The bases that were stored with a budget or a report."""
        raise NotImplementedError

    def origins(self, basis: Basis[M]) -> Iterable[str]:
        """What the record itself rests on."""
        return ()

    def findings(self, basis: Basis[M], occasion: Occasion) -> Iterable[Finding]:
        """What is wrong, as things are now, with work that rests on it."""
        return ()

    def citation(self, basis: Basis[M]) -> str:
        """The line that a report prints under traceability, if any."""
        return ""

    def evidence(self, basis: Basis[M]) -> Evidence | None:
        return None
