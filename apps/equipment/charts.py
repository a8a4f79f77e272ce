"""The history of an item as its page shows it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from django.utils import timezone
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.access import READERS
from apps.core.figures import typeset
from apps.equipment.history import History, Series, certificates_shown
from apps.equipment.models import Item
from apps.equipment.reading import issued
from labunc.metrology.rounding import significant
from labunc.metrology.standards import Observation, Trend
from labunc.metrology.standards.drift import HORIZON_YEARS
from labunc.metrology.units import convert_difference
from labunc.plots.history import history_plot

MOST_REPORTS = 12
_PREFIXED = ("V", "A", "Ω", "g", "m", "K", "Pa", "Hz", "s", "W", "F", "H", "N", "L")
_SMALLER = {"mm": ("mm", "µm", "nm"), "°C": ("°C", "mK"), "kg": ("kg", "g", "mg", "µg")} | {
    unit: (unit, *(prefix + unit for prefix in "mµn")) for unit in _PREFIXED
}


@dataclass(frozen=True)
class Chart:
    """`is_pressing` says that the trend meets the limit before the due date."""

    title: str
    unit: str
    plot: SafeString
    outlook: str
    is_pressing: bool


def series_of(item: Item, user: User) -> list[Callable[[], Series]]:
    """Each is worked out only if its page of charts is shown."""
    history = History(list(certificates_shown(item, user).order_by("calibrated_on")))
    specification = item.makersspecifications.current().first()
    bands = specification.limits if specification else None
    adopted = item.certificates.current().exclude(report=None).values("report")
    reports = issued.valid_calibrations(item).visible_to(user)
    if user.has_role(READERS):
        reports = reports.exclude(pk__in=adopted)
    return [
        *(partial(history.series, *point, bands) for point in history.points()),
        *(
            partial(replace, each)
            for each in issued.series(
                reports.only("content", "work_ended_on", "equipment")[:MOST_REPORTS]
            )
        ),
    ]


def chart(series: Series, item: Item) -> Chart:
    series = _in_handy_unit(series)
    trend = Trend.of(series.observations)
    limits = [limit for limit in (series.lower, series.upper) if limit is not None]
    plot = history_plot(series.observations, limits, trend, series.title)
    if trend is None:
        return Chart(
            series.title, series.unit, SafeString(plot), _("One calibration so far."), False
        )
    rate = f"{typeset(significant(trend.per_year, 2))} {series.unit}".strip()
    sentences = [_("It moves by %(rate)s a year.") % {"rate": rate}]
    day = trend.reaches(series.lower, series.upper)
    if day == trend.start:
        sentences.append(_("It is beyond the limit."))
    elif day:
        sentences.append(_("That would reach the limit in %(month)s.") % {"month": f"{day:%Y-%m}"})
    elif limits:
        sentences.append(
            _("That stays within the limit for over %(n)s years.") % {"n": HORIZON_YEARS}
        )
    is_pressing = day is not None and day <= max(item.due_on or day.min, timezone.localdate())
    return Chart(series.title, series.unit, SafeString(plot), " ".join(sentences), is_pressing)


def _in_handy_unit(series: Series) -> Series:
    """Such as µV for an error of 0.000016 V."""
    largest = max(abs(o.left) + o.U for o in series.observations)
    units = _SMALLER.get(series.unit, (series.unit,))
    factors = {unit: convert_difference(1.0, series.unit, unit) for unit in units}
    unit = next((unit for unit in units if largest * factors[unit] >= 0.5), units[-1])
    by = factors[unit]
    return replace(
        series,
        unit=unit,
        observations=[
            Observation(o.day, o.found * by, o.left * by, o.U * by) for o in series.observations
        ],
        lower=series.lower and series.lower * by,
        upper=series.upper and series.upper * by,
    )
