"""A temperature sensor's signal as a piecewise polynomial, and the inverse of that."""

import tomllib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

THERMOCOUPLES = "BEJKNRST"
# Monte Carlo may draw this far, in kelvins, beyond a range whose end is a usual point.
_MARGIN = 20.0
_TABLE, _NEWTON_STEPS = 4000, 3
# Type B gives each emf twice below 42 °C.
_RISES_FROM = {"B": 50.0}


@dataclass(frozen=True)
class Piece:
    """A polynomial in rising powers, plus height·exp(rate·(t − centre)²) if there is a `bump`."""

    to: float
    coefficients: list[float]
    bump: Mapping[str, float] | None = None

    def at(self, t: Any, order: int) -> Any:
        """The derivative of that order, from 0 to 3."""
        total = np.polyval(np.polyder(self.coefficients[::-1], order), t)
        if not self.bump:
            return total
        rate, distance = self.bump["rate"], t - self.bump["centre"]
        slope = 2 * rate * distance
        factor = (1, slope, slope**2 + 2 * rate, slope * (slope**2 + 6 * rate))[order]
        return total + self.bump["height"] * factor * np.exp(rate * distance**2)


@dataclass(frozen=True)
class Sensor:
    """Temperatures are in °C. The signal can be read back from `rises_from` upwards."""

    low: float
    rises_from: float
    pieces: tuple[Piece, ...]

    @property
    def high(self) -> float:
        return self.pieces[-1].to

    def signal(self, t: Any, order: int = 0) -> Any:
        t = np.asarray(t, float)
        which = np.searchsorted([piece.to for piece in self.pieces[:-1]], t)
        values = np.full(t.shape, np.nan)
        is_near = (t >= self.low - _MARGIN) & (t <= self.high + _MARGIN)
        for number, piece in enumerate(self.pieces):
            if (chosen := is_near & (which == number)).any():
                values[chosen] = piece.at(t[chosen], order)
        return values[()]

    def temperature(self, signal: Any) -> Any:
        """By Newton's method: the published inverse polynomials are up to 0.06 K off."""
        t = np.interp(signal, *self._table, left=np.nan, right=np.nan)
        for _ in range(_NEWTON_STEPS):
            t = t - (self.signal(t) - signal) / self.signal(t, 1)
        return t

    @cached_property
    def _table(self) -> tuple[Any, Any]:
        """Signals and their temperatures, as far beyond the range as the signal still rises."""
        t = np.linspace(self.rises_from - _MARGIN, self.high + _MARGIN, _TABLE)
        if len(falling := t[(self.signal(t, 1) <= 0) & (t < self.rises_from)]):
            t = np.append((falling[-1] + 2 * self.rises_from) / 3, t[t > self.rises_from])
        return self.signal(t), t


@cache
def sensor(letter: str) -> Sensor:
    """A thermocouple by its letter, or "Pt" for the platinum thermometer of IEC 60751."""
    if letter == "Pt":
        a, b, c = 3.9083e-3, -5.775e-7, -4.183e-12
        return Sensor(-200, -200, (Piece(0, [1, a, b, -100 * c, c]), Piece(850, [1, a, b])))
    table = tomllib.loads(Path(__file__).with_name("thermocouples.toml").read_text("utf-8"))[letter]
    pieces = tuple(Piece(**piece) for piece in table["pieces"])
    return Sensor(table["from"], _RISES_FROM.get(letter, table["from"]), pieces)


@dataclass(frozen=True)
class SensorOperation:
    """An operation of a tape, called as a NumPy ufunc is."""

    sensor: Callable[[], Sensor]
    is_inverse: bool

    def __call__(self, x: Any, out: Any = None) -> Any:
        values = self.sensor().temperature(x) if self.is_inverse else self.sensor().signal(x)
        if out is not None:
            out[...] = values
        return values

    def derivatives(self, x: Any, z: Any) -> tuple[Any, Any, Any]:
        """Of orders one to three, at z = f(x)."""
        d1, d2, d3 = (self.sensor().signal(z if self.is_inverse else x, n) for n in (1, 2, 3))
        if not self.is_inverse:
            return d1, d2, d3
        return 1 / d1, -d2 / d1**3, (3 * d2 * d2 - d1 * d3) / d1**5

    def limits(self) -> tuple[float, float]:
        """Of its argument."""
        known = self.sensor()
        if not self.is_inverse:
            return known.low, known.high
        return float(known.signal(known.rises_from)), float(known.signal(known.high))


SENSOR_OPERATIONS = {
    name: SensorOperation(partial(sensor, letter), is_inverse)
    for letter, names in {
        "Pt": ("pt_ratio", "pt_temperature"),
        **{letter: (f"emf_{letter}", f"temperature_{letter}") for letter in THERMOCOUPLES},
    }.items()
    for name, is_inverse in zip(names, (False, True), strict=True)
}
