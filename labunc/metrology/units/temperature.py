"""Whether a quantity in degrees is a temperature or a difference, and what sums of them are."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal

from labunc.metrology.units.unit import Unit, written

Declared = Literal["absolute", "difference"] | None

# Beside a Celsius temperature, an undeclared input of more kelvins than this is no correction.
LARGEST_CORRECTION = 50.0


class Role(Enum):
    ABSOLUTE = auto()
    DIFFERENCE = auto()
    INTERVAL = auto()  # a difference that the model took between two temperatures
    CELSIUS = auto()  # in °C or °F and undeclared: a temperature, unless it corrects one
    KELVIN = auto()  # undeclared, and too large to be a correction
    SMALL_KELVIN = auto()  # undeclared: a correction, if there is a temperature to correct


_KELVINS = (Role.KELVIN, Role.SMALL_KELVIN)
_DIFFERENCES = (Role.DIFFERENCE, Role.INTERVAL)


@dataclass(frozen=True)
class Thermal:
    """`terms` counts the temperatures added up; `guessed` marks a role open to another reading."""

    role: Role
    name: str = ""
    terms: int = 1
    guessed: bool = False

    @property
    def is_difference(self) -> bool:
        return self.role in _DIFFERENCES


def input_role(unit: Unit, declared: Declared, value: float) -> Role | None:
    if not unit.is_temperature:
        return None
    if declared:
        return Role.ABSOLUTE if declared == "absolute" else Role.DIFFERENCE
    # Millidegrees are mostly corrections, as a few kelvins are.
    if unit.zero and (unit.scale > 0.5 or abs(value) * unit.scale > LARGEST_CORRECTION):
        return Role.CELSIUS
    if written(unit.powers).startswith("Δ"):
        return Role.DIFFERENCE
    return Role.KELVIN if value * unit.scale > LARGEST_CORRECTION else Role.SMALL_KELVIN


def summed(left: Thermal, right: Thermal, subtract: bool) -> tuple[Thermal, str]:
    """What left ± right is, and how to take it.

    "left" or "right" names the side whose unit the other joins by scale alone. "both" means that
    each is a temperature, so that their zeros count.
    """
    if left.role in _KELVINS and right.role in _KELVINS:
        if subtract:
            return Thermal(Role.INTERVAL, guessed=left.role != right.role), "left"
        return (right if right.role is Role.KELVIN else left), "left"
    if _corrects(right, left):
        return replace(left, guessed=left.guessed or right.role is Role.INTERVAL), "left"
    if left.role is Role.INTERVAL and right.role is Role.CELSIUS:
        return replace(left, guessed=True), "left"
    if left.is_difference and right.role is Role.SMALL_KELVIN:
        return left, "left"
    if _corrects(left, right):
        return (Thermal(Role.INTERVAL, guessed=True), "left") if subtract else (right, "right")
    if subtract:
        guessed = left.terms > 1 or left.role != right.role
        return Thermal(Role.INTERVAL, guessed=guessed), "both"
    terms = left.terms + right.terms
    if right.role is Role.CELSIUS:
        return replace(left, terms=terms), "left"
    if left.role is Role.CELSIUS:
        return replace(right, terms=terms), "right"
    return Thermal(Role.KELVIN), "both"


def _corrects(this: Thermal, other: Thermal) -> bool:
    return this.is_difference or (this.role is Role.SMALL_KELVIN and not other.is_difference)
