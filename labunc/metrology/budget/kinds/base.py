"""What every kind of component has, and how a kind describes itself."""

import math
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import (
    Field,
    GetPydanticSchema,
    PlainSerializer,
    StrictStr,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from labunc.metrology.model.names import renamed
from labunc.metrology.model.parser import parse_formula
from labunc.metrology.schema import Count, Flag, NonNegative, Schema
from labunc.metrology.student import effective_dof
from labunc.metrology.units.reader import MOST_CHARACTERS
from labunc.notices import N_, Refusal

Title = Annotated[StrictStr, Field(max_length=300)]
Prose = Annotated[StrictStr, Field(max_length=10_000)]
UnitText = Annotated[StrictStr, Field(max_length=MOST_CHARACTERS)]
SampleSize = Annotated[Count, Field(ge=1, le=10**9)]
MOST_FORMULA_CHARACTERS = 1_000


def _number_or_formula(given: Any, as_number: ValidatorFunctionWrapHandler) -> float | str:
    if not isinstance(given, str):
        return as_number(given)
    if len(given) > MOST_FORMULA_CHARACTERS:
        template = N_("At most %(max_length)s characters are allowed.")
        raise Refusal.of("invalid_value", template, max_length=MOST_FORMULA_CHARACTERS)
    parse_formula(given)
    return given


# Validated as a number unless it is text, so that a fault is named once and not for each type.
Size = Annotated[
    float | str,
    GetPydanticSchema(lambda _, schema_of: schema_of(NonNegative)),
    WrapValidator(_number_or_formula),
    PlainSerializer(lambda size: size),
]

Form = Literal[
    "number",
    "size",
    "amount",
    "percent",
    "level",
    "count",
    "list",
    "text",
    "choice",
    "flag",
    "pairs",
]
# A line of the working, with a {} for each of the numbers that follow it.
Working = tuple[str, *tuple[float, ...]]


@dataclass(frozen=True)
class Entry:
    """One field, as a person is asked for it.

    A "size" and an "amount" may be formulas, and a "size" may be relative to the value. A "level"
    is typed in percent. A "flag" is a choice of true or nothing, and "pairs" are named numbers.
    """

    name: str
    label: str
    form: Form = "number"
    required: bool = True
    is_in_unit: bool = False
    choices: tuple[tuple[str, str], ...] = ()
    placeholder: str = ""

    @property
    def has_unit(self) -> bool:
        return self.is_in_unit or self.takes_formula

    @property
    def takes_formula(self) -> bool:
        return self.form in ("size", "amount")


DOF = Entry("dof", N_("Degrees of freedom"), required=False)
RELIABILITY = Entry("reliability_percent", N_("or reliability of u, %"), required=False)


@dataclass(frozen=True)
class About:
    """A kind in words. `entries` are always asked for, and `further` ones on request.

    Its standard uncertainty is `symbol` over `divisor`. `size_label` names that size where it is
    worked out and not entered. `measured` is the field of the readings that give the input's value.
    """

    label: str
    help: str
    shape: str
    entries: tuple[Entry, ...]
    symbol: str
    divisor: str = ""
    further: tuple[Entry, ...] = (DOF, RELIABILITY)
    evaluation: Literal["A", "B"] = "B"
    size_label: str = ""
    measured: str = ""

    @property
    def all_entries(self) -> tuple[Entry, ...]:
        return self.entries + self.further

    @property
    def gives_value(self) -> bool:
        return bool(self.measured)

    @cached_property
    def size_field(self) -> str | None:
        return next((entry.name for entry in self.entries if entry.form == "size"), None)

    @cached_property
    def formula_fields(self) -> tuple[str, ...]:
        return tuple(entry.name for entry in self.all_entries if entry.takes_formula)

    @property
    def is_scalable(self) -> bool:
        return self.size_field is not None


class OnCurve(NamedTuple):
    """How a value depends on the curve that `key` stands for, in the component's unit.

    `loadings` are its errors from each independent part of the fit, which has `dof`. `scatter` is
    the error from its own readings; without `own_dof`, its size too comes from the fit.
    """

    key: Hashable
    loadings: tuple[float, ...]
    dof: float
    scatter: float
    own_dof: float | None = None
    place: Any = None  # for Monte Carlo to read drawn curves at

    @property
    def u(self) -> float:
        return math.hypot(*self.loadings, self.scatter)

    @property
    def effective_dof(self) -> float:
        if self.own_dof is None:
            return self.dof
        terms = (math.hypot(*self.loadings), self.dof), (self.scatter, self.own_dof)
        return effective_dof(self.u, terms)


class Stated(NamedTuple):
    """u = size/divisor. `ratio` is the distribution's, and `size` is so many `half_widths`."""

    shape: str
    size: float
    divisor: float
    dof: float
    ratio: float | None = None
    half_widths: int = 1
    on_curve: OnCurve | None = None


def bell(size: float, divisor: float, dof: float) -> Stated:
    return Stated("normal" if math.isinf(dof) else "t", size, divisor, dof)


def require(condition: object, template: str, field: str) -> None:
    if not condition:
        raise Refusal.of("invalid_value", template, field=field)


class Kind(Schema):
    about: ClassVar[About]

    title: Title | None = None
    source: Prose | None = None
    unit: UnitText | None = None
    relative: Flag = False

    @model_validator(mode="after")
    def _relative_only_with_a_size(self) -> Self:
        template = N_("This kind of component cannot be relative.")
        require(self.about.is_scalable or not self.relative, template, "relative")
        return self

    @property
    def formulas(self) -> dict[str, str]:
        """By field. Numbers must take their places before the component can be `stated`."""
        fields = self.about.formula_fields
        return {name: text for name in fields if isinstance(text := getattr(self, name), str)}

    def renamed(self, rename: Callable[[str], str]) -> dict[str, str]:
        """The fields that name other quantities, with new names for those."""
        return {field: renamed(text, rename) for field, text in self.formulas.items()}

    @property
    def size(self) -> float:
        """The figure that was entered, for a kind that has one."""
        return self.number(str(self.about.size_field))

    def number(self, field: str) -> float:
        """Of a size or an amount, which is 0 where it is absent."""
        return getattr(self, field) or 0.0

    def stated(self, value: float) -> Stated:
        """At this value of the input, in the component's unit."""
        raise NotImplementedError

    def working(self) -> Iterator[Working]:
        """What a reader needs, besides the size, to arrive at u."""
        return iter(())

    def dof_working(self) -> Working | None:
        """The formula of the degrees of freedom, unless they are simply stated."""
        return None
