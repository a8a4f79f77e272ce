"""The laboratory's standards, each with the certificates of some years."""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.equipment.models import Item
from apps.equipment.services import items, records
from apps.home.example.crms import stand_in
from apps.home.example.people import Cast

VOLTAGE, RESISTANCE, TEMPERATURE = "DC voltage", "Resistance", "Temperature"
# (point, correction, U), by quantity and unit
CALIBRATOR = {
    (VOLTAGE, "V"): [
        (-1000, 2.1e-3, 3e-3),
        (-100, 140e-6, 250e-6),
        (-10, 11e-6, 15e-6),
        (-1, 0.9e-6, 2e-6),
        (-0.1, 0.3e-6, 0.6e-6),
        (0, 0.1e-6, 0.4e-6),
        (0.1, -0.2e-6, 0.6e-6),
        (1, -1.2e-6, 2e-6),
        (10, -16e-6, 15e-6),
        (100, -220e-6, 250e-6),
        (1000, -2.6e-3, 3e-3),
    ],
    (RESISTANCE, "Ω"): [(100, 0.0003, 0.0005), (10_000, -0.021, 0.04), (1_000_000, 4.5, 9)],
}
THERMOMETER = {
    (TEMPERATURE, "°C"): [
        (-10, 0.004, 0.012),
        (100, -0.011, 0.016),
        (200, -0.028, 0.022),
        (300, -0.041, 0.03),
    ]
}
OHMMETER = {(RESISTANCE, "Ω"): [(100, 0.0002, 0.0004), (400, 0.0005, 0.0008)]}
# (up to, unit, ppm of the value, plus)
CALIBRATOR_LIMITS = [
    (0.33, "V", 8, 0.5e-6),
    (3.3, "V", 6, 1e-6),
    (33, "V", 5, 10e-6),
    (330, "V", 7, 100e-6),
    (1020, "V", 8, 1e-3),
    (1100, "Ω", 12, 0.0004),
    (110_000, "Ω", 10, 0.01),
    (1_100_000, "Ω", 18, 2),
]
# (nominal, value, U, MPE)
WEIGHTS = [
    (20, 20.0, 24e-6, 80e-6),
    (50, 50.0, 30e-6, 100e-6),
    (100, 99.9999, 50e-6, 160e-6),
    (200, 200.0001, 100e-6, 300e-6),
]
BLOCKS = [(30, 30.0001, 8e-5, 8e-4), (70, 69.9998, 1e-4, 8e-4), (150, 150.0003, 1.5e-4, 8e-4)]


@dataclass(frozen=True)
class Standards:
    calibrator: Item
    weights: Item
    thermometer: Item
    ohmmeter: Item
    blocks: Item


def load(cast: Cast) -> Standards:
    calibrator = _calibrator(cast, "EX-CAL-1", "550-0117", 100, [0.2, 0.35, 0.75, 1])
    _calibrator(cast, "EX-CAL-2", "550-0342", 330, [-0.6])
    day = timezone.localdate() - timedelta(days=10)
    items.log(
        cast.analyst, calibrator, "check", day, "Compared with EX-CAL-2 at 10 V: within 8 µV."
    )

    thermometer = _item(cast, "EX-PRT-1", "Reference thermometer", "PRT-25", "25-0831")
    _calibrate(cast, thermometer, 140, [{"points": _points(THERMOMETER, s)} for s in (0.5, 0.8, 1)])
    ohmmeter = _item(cast, "EX-OHM-1", "Precision ohmmeter", "OM-8", "8-2210")
    _calibrate(cast, ohmmeter, 160, [{"points": _points(OHMMETER, 1)}])
    _specify(cast, ohmmeter, [(400, "Ω", 0, 0.002)])

    weights = _item(cast, "EX-WGT-1", "Set of weights, class E2", "W-E2", "E2-406", 24)
    _calibrate(cast, weights, 200, [{"members": _members(WEIGHTS, "g", s)} for s in (0.8, 1)])
    blocks = _item(cast, "EX-GB-1", "Gauge blocks", "GB-3", "3-7719", 24)
    _calibrate(cast, blocks, 250, [{"members": _members(BLOCKS, "mm", s)} for s in (0.7, 1)])
    _specify(cast, blocks, [(150, "mm", 0, 0.0008)])
    return Standards(calibrator, weights, thermometer, ohmmeter, blocks)


def _calibrator(cast: Cast, code: str, serial: str, days_ago: int, shares: list[float]) -> Item:
    name = "Multifunction calibrator"
    calibrator = _item(cast, code, name, "MC-550", serial, group="Multifunction calibrators")
    _calibrate(cast, calibrator, days_ago, [{"points": _points(CALIBRATOR, s)} for s in shares])
    _specify(cast, calibrator, CALIBRATOR_LIMITS)
    return calibrator


def _item(
    cast: Cast, code: str, name: str, model: str, serial: str, months: int = 12, group: str = ""
) -> Item:
    return items.create(
        cast.analyst,
        code=code,
        name=name,
        maker="Imaginary Instruments",
        model=model,
        serial=serial,
        location="Calibration room",
        interval_months=months,
        group=group,
    )


def _points(quantities: dict[tuple[str, str], Any], share: float) -> list[dict[str, Any]]:
    """With that share of today's corrections, as an earlier year found them."""
    return [
        {"quantity": quantity, "unit": unit, "point": point, "U": U, "k": 2}
        | {"result": float(f"{share * correction:.2g}")}
        for (quantity, unit), rows in quantities.items()
        for point, correction, U in rows
    ]


def _members(rows: list[Any], unit: str, share: float) -> list[dict[str, Any]]:
    return [
        {"name": f"{nominal} {unit}", "nominal": nominal, "unit": unit, "U": U, "k": 2, "mpe": mpe}
        | {"value": round(nominal + share * (value - nominal), 6)}
        for nominal, value, U, mpe in rows
    ]


def _calibrate(cast: Cast, item: Item, days_ago: int, figures: list[dict[str, Any]]) -> None:
    """A certificate for each of `figures`, one interval apart and the last that many days ago."""
    for turn, rows in enumerate(figures, 1):
        before = (len(figures) - turn) * 30 * (item.interval_months or 0)
        day = timezone.localdate() - timedelta(days=days_ago + before)
        draft = records.create_certificate(
            cast.analyst,
            item,
            SimpleUploadedFile("stand-in.pdf", stand_in()),
            name=f"INI-{day:%y}-{item.pk}{turn:02d}",
            issuer="Imaginary National Institute",
            calibrated_on=day,
            **rows,
        )
        cast.approve(draft)


def _specify(cast: Cast, item: Item, limits: list[Any]) -> None:
    bands = [dict(zip(("up_to", "unit", "ppm", "plus"), band, strict=True)) for band in limits]
    name = f"Data sheet of the {item.model}"
    cast.approve(records.create_specification(cast.analyst, item, name=name, bands=bands))
