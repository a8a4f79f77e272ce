"""The values on a certificate, each with its uncertainty as the certificate states it."""

import unicodedata
from typing import Annotated, Any, Self

from pydantic import AfterValidator, Field, StrictStr, model_validator

from labunc.metrology.crm_check import Certified
from labunc.metrology.rounding import plain
from labunc.metrology.schema import Schema, parse
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Refusal

MOST_PROPERTIES = 200


def _one_line(text: str) -> str:
    kept = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    if not kept.strip():
        raise Refusal.of("invalid_value", N_("This is required."))
    return " ".join(kept.split())


class Property(Certified):
    name: Annotated[StrictStr, Field(max_length=200), AfterValidator(_one_line)]

    @model_validator(mode="after")
    def _readable_unit(self) -> Self:
        try:
            read_unit(self.unit)
        except Refusal as refusal:
            raise refusal.under("unit") from None
        return self

    @model_validator(mode="after")
    def _likely_level(self) -> Self:
        """0.95 typed for 95 % would make u over a hundred times too large."""
        if self.confidence and self.confidence < 0.5:
            message = N_("A level of confidence of %(level)s %% is too low. Was 95 %% meant?")
            level = plain(100 * self.confidence)
            raise Refusal.of("invalid_value", message, field="confidence", level=level)
        return self

    def stored(self) -> dict[str, Any]:
        return {"name": self.name} | self.as_certified()

    def as_certified(self) -> dict[str, Any]:
        """The `certified` of a `crm_check` document."""
        return self.model_dump(exclude={"name"}, exclude_defaults=True)


class _Properties(Schema):
    properties: Annotated[list[Property], Field(max_length=MOST_PROPERTIES)]


def checked(properties: Any) -> list[dict[str, Any]]:
    """The properties as a certificate keeps them, or a `Refusal`."""
    items = parse(_Properties, {"properties": properties}).properties
    seen: dict[str, int] = {}
    for index, item in enumerate(items):
        if seen.setdefault(item.name, index) != index:
            message, field = N_("%(name)s is defined twice."), f"properties.{index}.name"
            raise Refusal.of("invalid_value", message, field=field, name=item.name)
    return [item.stored() for item in items]
