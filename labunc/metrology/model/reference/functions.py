"""Each reference function: its arguments with their units and ranges, and its definition."""

from collections.abc import Callable
from dataclasses import dataclass

from labunc.metrology.model.reference.sensors import SENSOR_OPERATIONS, THERMOCOUPLES

CELSIUS = "°C"


@dataclass(frozen=True)
class Parameter:
    """An argument may be in anything that converts to one of the `units`, which are as large.

    Outside its `limits` it is refused, unless the function `extrapolates` there, with a warning.
    """

    name: str
    units: tuple[str, ...]
    limits: Callable[[], tuple[float, float]]
    extrapolates: bool = False


@dataclass(frozen=True)
class ReferenceFunction:
    """`definition` holds equations in plain numbers. Without it, a tape has an operation for it."""

    parameters: tuple[Parameter, ...]
    unit: str
    definition: tuple[str, ...] = ()


def _of_sensor(name: str, argument: str, unit: str, result_unit: str) -> ReferenceFunction:
    parameter = Parameter(argument, (unit,), SENSOR_OPERATIONS[name].limits)
    return ReferenceFunction((parameter,), result_unit)


# Tanaka and others, Metrologia 38 (2001): air-free water of the ocean's isotopes, at 101 325 Pa.
_WATER = ReferenceFunction(
    (Parameter("t", (CELSIUS,), lambda: (0, 40), extrapolates=True),),
    "kg/m³",
    ("rho = 999.97495 * (1 - (t - 3.983035)^2 * (t + 301.797) / (522528.9 * (t + 69.34881)))",),
)
# CIPM-2007 (Picard and others, Metrologia 45), with 400 µmol/mol of carbon dioxide.
_AIR = ReferenceFunction(
    (
        Parameter("t", (CELSIUS,), lambda: (15, 27), extrapolates=True),
        Parameter("p", ("Pa",), lambda: (60_000, 110_000), extrapolates=True),
        Parameter("h", ("%", "%RH"), lambda: (0, 100)),
    ),
    "kg/m³",
    (
        "T = t + 273.15",
        "saturation = exp(1.2378847e-5*T^2 - 1.9121316e-2*T + 33.93711047 - 6343.1645/T)",
        "x = h/100 * (1.00062 + 3.14e-8*p + 5.6e-7*t^2) * saturation / p",
        "dry = 1.58123e-6 - 2.9331e-8*t + 1.1043e-10*t^2",
        "moist = (5.707e-6 - 2.051e-8*t)*x + (1.9898e-4 - 2.376e-6*t)*x^2",
        "Z = 1 - p/T * (dry + moist) + (p/T)^2 * (1.83e-11 - 0.765e-8*x^2)",
        "rho = p * 28.96546e-3 / (Z * 8.314472 * T) * (1 - x * (1 - 18.01528/28.96546))",
    ),
)

REFERENCE = {
    "water_density": _WATER,
    "air_density": _AIR,
    "pt_ratio": _of_sensor("pt_ratio", "t", CELSIUS, ""),
    "pt_temperature": _of_sensor("pt_temperature", "ratio", "", CELSIUS),
    **{f"emf_{x}": _of_sensor(f"emf_{x}", "t", CELSIUS, "mV") for x in THERMOCOUPLES},
    **{
        f"temperature_{x}": _of_sensor(f"temperature_{x}", "emf", "mV", CELSIUS)
        for x in THERMOCOUPLES
    },
}
