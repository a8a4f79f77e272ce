"""A characteristic of a specification, and its limits in the unit of a result."""

import re
import unicodedata
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, StringConstraints, model_validator

from labunc.metrology.decision import Mpe, Prior, Specification, limits_from_mpe
from labunc.metrology.decision.population import population_of
from labunc.metrology.schema import Flag, Number, Schema, parse
from labunc.metrology.units import convert_difference, convert_value
from labunc.metrology.units.reader import read_unit
from labunc.notices import N_, Refusal

MOST_CHARACTERISTICS = 100
MOST_FINDINGS = 20
_BETWEEN_FINDINGS = re.compile(r"[,;，；、\n]")
_NUMBER_OR_BOUND = re.compile(r"[<>≤≥]?=?[-+−]?[.,]?\d[\d.,]*(e[-+]?\d+)?")
_LIMIT_FIELDS = ("lower", "upper", "lower_exclusive", "upper_exclusive")


def _one_line(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).replace("\0", "").split())


def folded(name: str) -> str:
    """A name without the differences of case, spacing and width that people do not see."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def split_findings(text: str) -> list[str]:
    """Findings as they are typed into one cell."""
    return [word.strip() for word in _BETWEEN_FINDINGS.split(text) if word.strip()]


Line = Annotated[str, AfterValidator(_one_line)]
Findings = Annotated[
    list[Annotated[Line, StringConstraints(min_length=1, max_length=50)]],
    Field(max_length=MOST_FINDINGS),
]


class Characteristic(Schema):
    """Limits, or nominal ± `mpe`. Those of an `error` lie about zero and are differences.

    A qualitative one has no limits. It lists the findings that conform and those that do not.
    """

    name: Annotated[Line, StringConstraints(min_length=1, max_length=200)]
    unit: Annotated[Line, StringConstraints(max_length=50)] = ""
    applies_to: Literal["value", "error"] = "value"
    lower: Number | None = None
    upper: Number | None = None
    lower_exclusive: Flag = False
    upper_exclusive: Flag = False
    nominal: Annotated[Number, Field(ge=-1e50, le=1e50)] | None = None
    mpe: Mpe | None = None
    prior: Prior | None = None
    conforming: Findings = []
    nonconforming: Findings = []

    @model_validator(mode="after")
    def _has_limits(self) -> Self:
        if self.is_qualitative:
            self._check_findings()
        elif self.mpe is None:
            parse(Specification, self.limits(0, None))
        elif self.lower is not None or self.upper is not None:
            message = N_("Give either limits or a maximum permissible error, not both.")
            raise Refusal.of("invalid_value", message, field="mpe")
        elif self.nominal is None and self.applies_to == "value" and self._prior_has_a_place:
            message = N_("A population of values needs a nominal value. Give a share in tolerance.")
            raise Refusal.of("invalid_value", message, field="prior.kind")
        elif self.nominal is not None:
            parse(Specification, self.limits(self.nominal, None))
        return self

    def _check_findings(self) -> None:
        for field in ("lower", "upper", "nominal", "mpe", "prior"):
            if getattr(self, field) is not None:
                message = N_("Give either limits or findings, not both.")
                raise Refusal.of("invalid_value", message, field=field)
        seen = set()
        for field in ("conforming", "nonconforming"):
            if not getattr(self, field):
                message = N_("List both the findings that conform and those that do not.")
                raise Refusal.of("invalid_value", message, field=field)
            for word in getattr(self, field):
                if _NUMBER_OR_BOUND.fullmatch(folded(word)):
                    message = N_("“%(word)s” is a number, not a finding. Give it as a limit.")
                    raise Refusal.of("invalid_value", message, field=field, word=word)
                if split_findings(word) != [word]:
                    message = N_("“%(word)s” holds several findings. List each by itself.")
                    raise Refusal.of("invalid_value", message, field=field, word=word)
                if folded(word) in seen:
                    message = N_("“%(word)s” is listed twice.")
                    raise Refusal.of("invalid_value", message, field=field, word=word)
                seen.add(folded(word))

    @property
    def is_qualitative(self) -> bool:
        return bool(self.conforming or self.nonconforming)

    @property
    def ends_at_zero(self) -> bool:
        """Whether a limit is the 0 of an amount or a count, which has no values below it."""
        is_amount = self.applies_to == "value" and not read_unit(self.unit).zero
        return is_amount and (self.lower == 0 or (self.lower is None and self.upper == 0))

    def conforms(self, finding: object) -> bool:
        """Whether a finding conforms. Anything that is not one of the listed words is refused."""
        word = folded(finding) if isinstance(finding, str) else ""
        findings = [*self.conforming, *self.nonconforming]
        if word not in map(folded, findings):
            message = N_("The result of “%(name)s” must be one of these words: %(words)s.")
            words = ", ".join(findings)
            raise Refusal.of("unknown_finding", message, field="value", name=self.name, words=words)
        return word in map(folded, self.conforming)

    @property
    def _prior_has_a_place(self) -> bool:
        return self.prior is not None and self.prior.kind != "in_tolerance"

    @property
    def needs_nominal(self) -> bool:
        """Whether each point has to give its own nominal value."""
        if self.mpe is None or self.nominal is not None:
            return False
        return self.applies_to == "value" or bool(self.mpe.percent_of_reading)

    def with_plain_limits(self) -> Self:
        """The same with `lower` and `upper`, where its MPE gives the same ones at every point."""
        if self.mpe is None or self.needs_nominal:
            return self
        if self.mpe.percent_of_reading and self.applies_to == "value":
            return self
        limits = self.limits(0, None)
        plain = {"lower": limits["lower"], "upper": limits["upper"], "mpe": None}
        return self.model_copy(update=plain)

    def limits(self, reading: float, nominal: float | None) -> dict[str, Any]:
        """The engine's `specification` at one point, all in the characteristic's own unit."""
        is_error = self.applies_to == "error"
        given = {name: getattr(self, name) for name in _LIMIT_FIELDS}
        if self.mpe is None:
            return {**given, "nominal": 0.0 if is_error else self.nominal}
        if self.needs_nominal and nominal is None:
            message = N_("The limits of “%(name)s” depend on the point. Give its nominal value.")
            raise Refusal.of("invalid_value", message, field="nominal", name=self.name)
        point = (nominal or 0.0) if self.nominal is None else self.nominal
        centre, size = (0.0, point) if is_error else (point, reading)
        return {**given, **limits_from_mpe(centre, self.mpe.model_dump(), size)}

    def limits_in(self, unit: str, reading: float, nominal: float | None) -> dict[str, Any]:
        """`limits` for a point whose `reading` and `nominal` are in `unit`, and in that unit."""
        check_units(self.unit, unit)
        if nominal is not None:
            nominal = convert_value(nominal, unit, self.unit)
        limits = self.limits(self._convert(reading, unit, self.unit), nominal)
        shifts = self._convert(0, self.unit, unit) != 0
        for name in ("lower", "upper", "nominal"):
            if limits[name] is not None:
                limits[name] = self._convert(limits[name], self.unit, unit)
                if shifts:  # the zero of a temperature scale is known to ten decimals
                    limits[name] = round(limits[name], 9)
        return limits

    def shifts_into(self, unit: str) -> bool:
        """Whether the limits are temperatures on a scale with another zero than `unit`."""
        check_units(self.unit, unit)
        return bool(self._convert(0, self.unit, unit))

    def check_difference_in(self, unit: str) -> None:
        """Refuse a temperature difference whose limits would be converted as temperatures."""
        if self.shifts_into(unit):
            message = N_(
                "The result is a temperature difference in %(unit)s, but the limits of "
                "“%(name)s” are temperatures. Give both in one unit."
            )
            raise Refusal.of("ambiguous_temperature", message, unit=unit, name=self.name)

    def check_nominal_in(self, unit: str) -> None:
        """Refuse to take a percentage of 373 K where the reading is 100 °C."""
        is_relative = self.mpe and self.mpe.percent_of_reading
        if is_relative and read_unit(unit).zero and not read_unit(self.unit).zero:
            message = N_(
                "The limits of “%(name)s” hold a percentage of the reading, so they must be in "
                "%(unit)s, like the reading."
            )
            raise Refusal.of("ambiguous_temperature", message, unit=unit, name=self.name)

    def prior_in(self, unit: str) -> dict[str, Any] | None:
        if self.prior is None:
            return None
        prior = self.prior.model_dump(exclude_none=True)
        factor = convert_difference(1, self.unit, unit)
        if self.prior.kind == "normal":
            prior["mean"] = self._convert(prior["mean"], self.unit, unit)
            prior["sd"] *= factor
        elif self.prior.kind == "gamma":
            if self._convert(0, self.unit, unit):
                message = N_("A gamma population needs the result in %(unit)s.")
                raise Refusal.of("unit_mismatch", message, field="unit", unit=self.unit)
            prior["rate"] /= factor
        return prior

    def _convert(self, number: float, given: str, wanted: str) -> float:
        if given == wanted:
            return number
        is_difference = self.applies_to == "error" or "Δ" in (given[:1], wanted[:1])
        convert = convert_difference if is_difference else convert_value
        # Without the last bits' error: 4.45 µmol/mol is 4450 nmol/mol.
        return float(f"{convert(number, given, wanted):.15g}")


class _Listing(Schema):
    characteristics: Annotated[
        list[Characteristic], Field(min_length=1, max_length=MOST_CHARACTERISTICS)
    ]


def checked(characteristics: Any) -> list[dict[str, Any]]:
    """The list as a specification keeps it, or a `Refusal` that names each fault."""
    parsed = parse(_Listing, {"characteristics": characteristics}).characteristics
    names = [item.name.casefold() for item in parsed]
    for index, name in enumerate(names):
        if name in names[:index]:
            message = N_("Another characteristic has this name already.")
            raise Refusal.of("invalid_value", message, field=f"characteristics.{index}.name")
    for index, item in enumerate(parsed):
        try:
            _check_population(item)
        except Refusal as refusal:
            raise refusal.under(f"characteristics.{index}") from None
    return [item.model_dump(exclude_defaults=True) for item in parsed]


def _check_population(item: Characteristic) -> None:
    """A population that the engine cannot place would stop every later verdict."""
    if item.prior and item.mpe is None:
        population_of(item.prior, parse(Specification, item.limits(0, None)))


def check_units(given: str, wanted: str) -> None:
    """Refuse units that do not convert, or only seem to, as a bare number does to %."""
    if given == wanted:
        return
    if not (given and wanted):
        message = N_("A unit is missing: give one that converts to “%(unit)s”, on both sides.")
        raise Refusal.of("unit_mismatch", message, field="unit", unit=given or wanted)
    try:
        convert_difference(1, given, wanted)
    except Refusal as refusal:
        raise refusal.under("unit") from None
