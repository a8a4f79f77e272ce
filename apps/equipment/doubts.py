"""What the reviewer of a certificate should look at. Each is a likely slip in transcribing it."""

from collections.abc import Iterator

from apps.equipment.history import limit_at
from apps.equipment.models import Certificate
from labunc.metrology.standards import Calibration, Point, PointTable
from labunc.notices import N_, Notice, Refusal

# No standard is off by this share of its largest point.
_IMPLAUSIBLE = 0.05
_MOST_NAMED = 5


def doubts(certificate: Certificate) -> list[Notice]:
    try:
        calibration = certificate.calibration
    except Refusal as refusal:
        return refusal.notices
    return [
        *_implausible(calibration),
        *_dropped(certificate, calibration),
        *_beyond_tolerance(certificate, calibration),
    ]


def _implausible(calibration: Calibration) -> Iterator[Notice]:
    for name, table in calibration.tables.items():
        if isinstance(table, PointTable) and table.gives_values and not table.holds_values:
            largest = max(abs(table.value(Point(x, table.unit)).value - x) for x in table.points)
            if 0 < _IMPLAUSIBLE * max(map(abs, table.points)) < largest:
                message = N_(
                    "The corrections of “%(name)s” are large beside its points. Check the units, "
                    "and whether the results are corrections, errors or values."
                )
                yield Notice.of("implausible_correction", message, name=name)


def _dropped(certificate: Certificate, calibration: Calibration) -> Iterator[Notice]:
    last = Certificate.in_force(certificate.item, certificate.calibrated_on)
    for name in last.quantities if last else ():
        if name not in calibration.tables:
            message = N_(
                "The certificate before has the quantity “%(name)s”, and this one does not. "
                "Budgets that take that quantity will stop."
            )
            yield Notice.of("dropped_quantity", message, name=name)


def _beyond_tolerance(certificate: Certificate, calibration: Calibration) -> Iterator[Notice]:
    if certificate.out_of_tolerance:
        return
    specification = certificate.item.makersspecifications.current().first()
    bands, beyond = specification.limits if specification else None, []
    for name, table in calibration.as_found.tables.items():
        for point in table.calibrated:
            found = table.at(point)
            limit = limit_at(bands, name, table, point)
            if limit is not None and abs(found.value) > limit:
                beyond.append(point.label)
    if beyond:
        message = N_(
            "On arrival it was beyond its tolerance at %(points)s, but it is not marked as out "
            "of tolerance."
        )
        more = ["…"] if len(beyond) > _MOST_NAMED else []
        yield Notice.of("beyond_tolerance", message, points=", ".join(beyond[:_MOST_NAMED] + more))
