"""The values on a certificate, each with its uncertainty as the certificate states it."""

import unicodedata
from decimal import Decimal
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, Field, StrictStr, model_validator

from labunc.metrology.crm_check import Certified
from labunc.metrology.rounding import plain
from labunc.metrology.schema import Count, Schema, parse
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Refusal
from labunc.tables import read_number
from labunc.tables.numbers import spelled

MOST_PROPERTIES = 200

Figure = Literal["value", "U", "max_deviation", "k", "confidence"]


def _one_line(text: str) -> str:
    kept = "".join(c if c.isprintable() else " " for c in unicodedata.normalize("NFC", text))
    if not kept.strip():
        raise Refusal.of("invalid_value", N_("This is required."))
    return " ".join(kept.split())


def _digits(text: str) -> Decimal:
    text = text.strip().removeprefix("±")
    return Decimal(spelled(text, read_number(text)))


def _as_fraction(percent: str | float) -> str:
    """With the same digits: 4.0 % is 0.040."""
    return f"{_digits(percent if isinstance(percent, str) else plain(percent)).scaleb(-2):f}"


class Property(Certified):
    """A figure may be given as text. If that ends in zeros, `decimals` keeps how many it had."""

    name: Annotated[StrictStr, Field(max_length=200), AfterValidator(_one_line)]
    decimals: dict[Figure, Annotated[Count, Field(ge=0, le=40)]] = {}

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(given.get("decimals", {}), dict):
            return given
        item = {**given, "decimals": {**given.get("decimals", {})}}
        for name in (name for name in get_args(Figure) if isinstance(item.get(name), str)):
            try:
                digits = _digits(item[name])
            except Refusal as refusal:
                raise refusal.under(name) from None
            item[name], places = float(digits), len(f"{digits:f}".partition(".")[2])
            item["decimals"].pop(name, None)
            if places and f"{digits:f}".endswith("0") and name != "confidence":
                item["decimals"][name] = places
        return item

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
        return {"name": self.name} | self.model_dump(exclude_defaults=True)

    def figure(self, name: Figure) -> str:
        """As the certificate prints it, if it does: with its zeros, and a share in percent."""
        if (number := getattr(self, name)) is None:
            return ""
        digits = Decimal(plain(number))
        places = max(self.decimals.get(name, 0), len(plain(number).partition(".")[2]))
        if name == "confidence" or (self.relative and name in ("U", "max_deviation")):
            digits, places = digits.scaleb(2), max(places - 2, 0)
        return f"{digits:.{places}f}"

    @property
    def size(self) -> str:
        """The figure after ±."""
        return self.figure("U") or self.figure("max_deviation")

    def as_certified(self) -> dict[str, Any]:
        """The `certified` of a `crm_check` document."""
        return self.model_dump(exclude={"name", "decimals"}, exclude_defaults=True)


def as_stated(printed: dict[str, Any]) -> Property:
    """From figures as a certificate prints them: the level, and a relative size, in percent."""
    item = {name: figure for name, figure in printed.items() if figure not in (None, "")}
    for name in ("confidence", *(("U", "max_deviation") if item.get("relative") else ())):
        try:
            item |= {name: _as_fraction(item[name])} if name in item else {}
        except Refusal as refusal:
            raise refusal.under(name) from None
    return parse(Property, item)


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
