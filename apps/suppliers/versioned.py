"""The base of suppliers whose records are approved versions."""

import re
from collections.abc import Iterable
from typing import Any, ClassVar

from apps.suppliers.interface import Basis, Need, Occasion, Supplier, Supply
from apps.versions.models import State, V, Version
from labunc.findings import Finding, Level
from labunc.notices import N_, Notice, Refusal


class VersionSupplier(Supplier[V]):
    """Its origins are `<key>:<version id>:<part>`, where the part names one figure of a version."""

    model: type[V]
    noun: ClassVar[str]  # ends the codes of its findings
    unknown: ClassVar[str]  # the refusal of an origin that names nothing, marked with N_

    def parts(self, version: V) -> dict[str, str]:
        """The figures that a version offers, each described."""
        raise NotImplementedError

    def supply_part(self, basis: Basis[V], part: str, need: Need) -> Supply:
        raise NotImplementedError

    @classmethod
    def origin_of(cls, version: Version, part: str) -> str:
        return f"{cls.key}:{version.pk}:{part}"

    @classmethod
    def find(cls, origin: str) -> tuple[V, str] | None:
        """The approved version and the part that an origin names."""
        match = re.fullmatch(f"{cls.key}:([0-9]{{1,18}}):(.+)", origin)
        version = match and cls.model.objects.filter(pk=match[1], state=State.APPROVED).first()
        return (version, match[2]) if match and version else None

    def offered(self) -> Iterable[V]:
        return self.model.objects.current()

    def choices(self) -> dict[str, str]:
        return {
            self.origin_of(version, part): text
            for version in self.offered()
            for part, text in self.parts(version).items()
        }

    def describe(self, origin: str) -> str | None:
        named = self.find(origin)
        return self.parts(named[0]).get(named[1]) if named else None

    def supply(self, origin: str, need: Need) -> Supply:
        if (named := self.find(origin)) is None:
            raise Refusal.of("invalid_value", self.unknown)
        return self.supply_part(self._basis(*named), named[1], need)

    def require_current(self, basis: Basis[V]) -> None:
        if not basis.record.is_current:
            template = N_("%(label)s has been superseded or retired. Choose a current version.")
            raise Refusal.of("not_current", template, label=basis.record.label)

    def bases(self, origin: str, occasion: Occasion) -> list[Basis[V]]:
        named = self.find(origin)
        return [self._basis(*named)] if named else []

    def load(self, record_ids: Iterable[int]) -> list[Basis[V]]:
        return [self._basis(version) for version in self.model.objects.filter(pk__in=record_ids)]

    def findings(self, basis: Basis[V], occasion: Occasion) -> Iterable[Finding]:
        return lapses(basis.record, self.noun, occasion)

    def _basis(self, version: Any, *parts: str) -> Basis[V]:
        return Basis(self, version, version.series, frozenset(parts))


def source_key(version: Version) -> str:
    """The version's label as a name: the prefix of its quantities in a flat budget."""
    return re.sub("[- ]", "", version.label)


def lapses(version: Version, noun: str, occasion: Occasion) -> list[Finding]:
    """A hold on a version that has been retired or superseded.

    An amendment gets only a warning of what happened after its original was signed.
    """
    if retirement := version.retirement:
        message = N_("%(name)s has been retired: %(reason)s")
        notice = Notice.of(f"retired_{noun}", message, name=str(version), reason=retirement.reason)
        lapsed_at = retirement.retired_at
    elif successor := version.successor:
        message = N_("%(name)s has been superseded by version %(number)s.")
        notice = Notice.of(
            f"superseded_{noun}", message, name=str(version), number=successor.number
        )
        lapsed_at = successor.approved_at
    else:
        return []
    is_later = occasion.vouched_at is not None and lapsed_at > occasion.vouched_at
    return [Finding(Level.WARNING if is_later else Level.HOLD, notice, version.get_absolute_url())]
