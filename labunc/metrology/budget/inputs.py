"""An input's value and components as plain numbers, all in the input's unit."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

from labunc.metrology.budget import document, kinds
from labunc.metrology.budget.compiler import Given
from labunc.metrology.budget.formulas import Estimates
from labunc.metrology.distributions import Distribution, distribution
from labunc.metrology.finite import out_of_range
from labunc.metrology.student import effective_dof
from labunc.metrology.units import (
    component_warnings,
    conversion_warnings,
    convert_difference,
    convert_value,
)
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.temperature import input_role
from labunc.notices import N_, Notice, Refusal


@dataclass(frozen=True)
class Component:
    """An independent, zero-mean error of its input.

    `shape` and `ratio` are those of its distribution. `size` is the figure as it was stated, and
    `factor` takes that to the input's unit. `formulas` has what each field's formula came to.
    """

    kind: str
    shape: str
    size: float
    factor: float
    divisor: float
    dof: float
    ratio: float | None
    half_widths: int = 1
    on_curve: kinds.OnCurve | None = field(default=None, compare=False)
    formulas: tuple[tuple[str, float], ...] = ()

    @property
    def distribution(self) -> Distribution:
        return distribution(self.shape, self.dof, self.ratio)

    @property
    def u(self) -> float:
        return self.size * self.factor / self.divisor

    @property
    def scale(self) -> float:
        """What a standard draw is multiplied by: u for normal and t, else the half-width."""
        is_bounded = self.distribution.is_bounded
        return self.size * self.factor / self.half_widths if is_bounded else self.u


@dataclass(frozen=True)
class Input:
    name: str
    value: float
    unit: str | None
    components: tuple[Component, ...]

    def __post_init__(self) -> None:
        if not (math.isfinite(self.value) and math.isfinite(self.u)):
            raise out_of_range()

    @cached_property
    def u(self) -> float:
        return math.hypot(*(component.u for component in self.components))

    @cached_property
    def dof(self) -> float:
        return effective_dof(self.u, ((c.u, c.dof) for c in self.components))


def quantity_of(given: document.Input, convert: bool, value: float) -> Given:
    unit = given.unit if convert else None
    return Given(given.name, unit, input_role(read_unit(unit), given.temperature, value))


def resolve(given: document.Input, convert: bool, value: float, estimates: Estimates) -> Input:
    """The input at this value. Its formulas take the other quantities from `estimates`."""
    components = []
    for index, kind in enumerate(given.components):
        try:
            components.append(_component(kind, given, convert, value, estimates))
        except Refusal as refusal:
            raise refusal.under(f"components.{index}") from None
    return Input(given.name, value, given.unit or None, tuple(components))


def input_warnings(
    given: document.Input, resolved: Input, convert: bool, estimates: Estimates
) -> Iterator[Notice]:
    name = given.name
    if given.value is not None and not math.isclose(given.value, resolved.value, rel_tol=1e-9):
        yield Notice.of(
            "value_from_readings",
            N_("The readings of %(name)s give %(value)s. That is used, and not %(given)s."),
            name=name,
            value=f"{resolved.value:.12g}",
            given=f"{given.value:.12g}",
        )
    for kind in given.components:
        if isinstance(kind, kinds.Measured):
            yield from kind.warnings(name)
        for text in kind.formulas.values():
            yield from estimates.warnings(text, _unit_of(kind, given, convert), not convert, name)
        if kind.relative and not resolved.value:
            template = N_("%(name)s is zero, so its relative component is zero too.")
            yield Notice.of("relative_of_zero", template, name=name)
        if convert and kind.unit and isinstance(kind, kinds.Measured):
            yield from conversion_warnings(kind.unit, given.unit)
        elif convert and kind.unit and not kind.relative:
            yield from component_warnings(name, resolved.value, kind.unit, given.unit)
        if not convert and kind.unit and kind.unit != given.unit:
            template = N_(
                "A component of %(name)s is in %(unit)s, but units are only labels here, so it "
                "was not converted."
            )
            yield Notice.of("unit_not_converted", template, name=name, unit=kind.unit)


def value_of(given: document.Input, convert: bool) -> float:
    value = None
    for index, kind in enumerate(given.components):
        if isinstance(kind, kinds.Measured):
            try:
                if value is not None:
                    template = N_("Only one component of an input can give its value.")
                    raise Refusal.of("invalid_value", template)
                value = kind.estimate()
                if convert and kind.unit:
                    value = _converted(value, kind.unit, given.unit, given)
            except Refusal as refusal:
                raise refusal.under(f"components.{index}") from None
    if value is None:
        if given.value is None:
            raise Refusal.of("invalid_value", N_("This is required."), field="value")
        return given.value
    return value


def _converted(value: float, unit: str | None, to: str | None, given: document.Input) -> float:
    convert = convert_difference if given.temperature == "difference" else convert_value
    return convert(value, unit, to)


def _unit_of(kind: kinds.Kind, given: document.Input, convert: bool) -> str | None:
    """That in which the component's sizes are stated."""
    return (kind.unit or (None if kind.relative else given.unit)) if convert else None


def _component(
    kind: kinds.AnyKind, given: document.Input, convert: bool, value: float, estimates: Estimates
) -> Component:
    sizes = {}
    for name, text in kind.formulas.items():
        try:
            sizes[name] = estimates.size(text, _unit_of(kind, given, convert), not convert)
        except Refusal as refusal:
            raise refusal.under(name) from None
    if sizes:
        kind = kind.model_copy(update=sizes)
    factor = abs(value) if kind.relative else 1.0
    if convert and kind.unit:
        try:
            factor *= convert_difference(1.0, kind.unit, None if kind.relative else given.unit)
        except Refusal as refusal:
            raise refusal.under("unit") from None
        if isinstance(kind, kinds.Measured):
            value = _converted(value, given.unit, kind.unit, given)
        elif isinstance(kind, kinds.InstrumentSpec):
            value /= factor  # a percentage of the reading as the input shows it
    shape, size, divisor, dof, ratio, half_widths, on_curve = kind.stated(value)
    if not 0 < divisor < math.inf:
        raise out_of_range()
    formulas = tuple(sizes.items())
    return Component(
        kind.kind, shape, size, factor, divisor, float(dof), ratio, half_widths, on_curve, formulas
    )
