"""Screen a few readings for slips of typing, with the method's usual readings as a guide.

Grubbs' test at 5 % would flag one good set in twenty, and any set of three in which two readings
are equal. These tests are meant to stay silent on a whole certificate of good readings.
"""

import math
from collections.abc import Sequence
from decimal import Decimal

from labunc.metrology.readings import Sample
from labunc.metrology.rounding import plain
from labunc.metrology.student import t_beyond

_ALPHA = 0.001
# With three readings the test alone would need a reading to be 2,000 times s away.
_SURELY_STRAY = 20
_WIDE = 10


def stray_reading(readings: Sequence[float], usual: Sequence[float]) -> float | None:
    """The reading furthest from the mean, if the others could hardly have been followed by it."""
    n = len(readings)
    if n < 3:
        return None
    deviations = Sample.of(readings).deviations
    index = max(range(n), key=lambda i: abs(deviations[i]))
    others = Sample.of([*readings[:index], *readings[index + 1 :]])
    s = max(others.s, _step(readings), min(_usual_scatters(others.mean, usual)))
    critical = t_beyond(_ALPHA / (2 * n), n - 2) * math.sqrt(n / (n - 1))
    is_stray = abs(readings[index] - others.mean) > min(critical, _SURELY_STRAY) * s
    return readings[index] if is_stray else None


def has_wide_scatter(readings: Sequence[float], usual: Sequence[float]) -> bool:
    """Whether s is over ten times the usual one, both as it is and relative to the level."""
    sample = Sample.of(readings)
    return sample.s > _WIDE * max(_step(readings), *_usual_scatters(sample.mean, usual))


def _usual_scatters(level: float, usual: Sequence[float]) -> tuple[float, float]:
    """The usual s as it is, and scaled to `level`. A method's true scatter lies between them."""
    sample = Sample.of(usual)
    s = sample.s or _step(usual)
    return s, s * abs(level) / max(abs(sample.mean), s)


def _step(readings: Sequence[float]) -> float:
    """The last decimal place that any of the readings uses."""
    places = (Decimal(plain(reading)).as_tuple().exponent for reading in readings[:100])
    return 10.0 ** min(map(int, places))
