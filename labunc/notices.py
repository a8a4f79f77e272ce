"""Warnings and refusals: one shape for the engine, the table reader, the services and the API.

A notice keeps its English template apart from its values, so that one stored with a record can
be shown later in any language. Nothing here imports Django.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

Translate = Callable[[str], str]


def N_(text: str) -> str:
    """Mark text for the catalogue without translating it yet."""
    return text


@dataclass(frozen=True)
class Notice:
    """A warning, or one cause of a refusal.

    `template` is a `%(name)s` format, so a literal percent sign is `%%`. `field` is a dotted path
    into the input (`inputs.2.components.0.u`), and `position` a character index within that field.
    """

    code: str
    template: str
    values: Mapping[str, Any]
    field: str = ""
    position: int | None = None

    @classmethod
    def of(
        cls,
        code: str,
        template: str,
        /,
        *,
        field: str = "",
        position: int | None = None,
        **values: str | int,
    ) -> Self:
        return cls(code, template, values, field, position)

    @classmethod
    def from_warning(cls, warning: Mapping[str, Any]) -> Self:
        return cls(
            warning["code"], warning["template"], warning["values"], warning.get("field", "")
        )

    def text(self, translate: Translate = str) -> str:
        return translate(self.template) % self.values

    def under(self, path: str) -> Self:
        """The same notice, seen from an input that holds this one at `path`."""
        return replace(self, field=".".join(filter(None, (path, self.field))))

    def as_warning(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "message": self.text(),
            "template": self.template,
            "values": dict(self.values),
        }

    def as_stored(self) -> dict[str, Any]:
        """A warning that keeps its place. `from_warning` reads it back."""
        return {**self.as_warning(), "field": self.field}

    def as_error(self, translate: Translate = str) -> dict[str, Any]:
        error = {"field": self.field, "code": self.code, "message": self.text(translate)}
        return error if self.position is None else {**error, "position": self.position}


class Refusal(ValueError):
    """The input or the action was refused, for the causes in `notices`."""

    def __init__(self, notices: Iterable[Notice]) -> None:
        self.notices = list(notices)
        super().__init__(self.notices)

    def __str__(self) -> str:
        return "; ".join(f"{n.field}: {n.text()}" if n.field else n.text() for n in self.notices)

    @classmethod
    def of(
        cls,
        code: str,
        template: str,
        /,
        *,
        field: str = "",
        position: int | None = None,
        **values: str | int,
    ) -> Self:
        return cls([Notice(code, template, values, field, position)])

    @property
    def errors(self) -> list[dict[str, Any]]:
        return [notice.as_error() for notice in self.notices]

    def under(self, path: str) -> Self:
        return type(self)(notice.under(path) for notice in self.notices)
