"""A measurement standard that was found to differ from its certificate."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import Self

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.budgets.models import BudgetVersion
from apps.equipment.models import Certificate, Item
from apps.equipment.origins import KEY, origin_of
from apps.recalls.figures import Certified, Found, Typed
from apps.recalls.subjects.base import Subject
from apps.reports.models import ReportReliance
from apps.reports.results.corrections import Corrections
from apps.reports.snapshot import Snapshot
from apps.suppliers.interface import Occasion
from labunc.metrology.schema import parse
from labunc.metrology.standards import Calibration, Figure, MemberSet, Point, PointTable
from labunc.metrology.standards.as_found import overlaid, stated_at
from labunc.metrology.standards.calibration import SET
from labunc.metrology.standards.figures import is_same
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal

_HEADINGS = {"correction": N_("Correction"), "error": N_("Error"), "value": N_("Value")}


class Standard(Subject[Certificate]):
    supplier, model = KEY, Certificate

    @classmethod
    def of(cls, item: Item) -> Self:
        """Its latest certificate is taken for the finding if it says so, or is still unused."""
        latest = cls.since_calibration(item).relied_on
        uses = ReportReliance.objects.filter(supplier=KEY, series=item.pk, record=latest.pk)
        if latest.out_of_tolerance or not uses.exists():
            with suppress(Refusal):  # It is the first.
                return cls.found_by(latest)
        return cls(latest, None)

    @classmethod
    def since_calibration(cls, item: Item) -> Self:
        if (latest := Certificate.in_force(item)) is None:
            message = N_("%(code)s has no approved certificate, so no report rests on it.")
            raise Refusal.of("no_certificate", message, code=item.code)
        return cls(latest, None)

    @classmethod
    def found_by(cls, later: Certificate) -> Self:
        earlier = Certificate.in_force(later.item, later.calibrated_on - timedelta(days=1))
        if earlier is None:
            message = N_("%(code)s has no approved certificate from before %(day)s.")
            day = str(later.calibrated_on)
            raise Refusal.of("no_certificate", message, code=later.item.code, day=day)
        return cls(earlier, later)

    @property
    def item(self) -> Item:
        return self.relied_on.item

    @property
    def series(self) -> int:
        return self.relied_on.item_id

    @property
    def title(self) -> str:
        return str(self.item)

    @property
    def url(self) -> str:
        return self.item.get_absolute_url()

    @property
    def heading(self) -> str:
        return _(_HEADINGS[self._certified.meaning if self._certified.points else "value"])

    def usual_period(self) -> tuple[date, date]:
        """Work on the day of a calibration takes the new certificate."""
        until = self.later.calibrated_on - timedelta(days=1) if self.later else timezone.localdate()
        return self.relied_on.calibrated_on, until

    def check_period(self, last_day: date) -> None:
        following = self.item.certificates.current().order_by("calibrated_on")
        following = following.filter(calibrated_on__gt=self.relied_on.calibrated_on)
        if (day := following.values_list("calibrated_on", flat=True).first()) and last_day >= day:
            message = N_("Work from %(day)s on rests on the next certificate. End before that day.")
            raise Refusal.of("invalid_value", message, field="last_day", day=str(day))

    def lines(self) -> list[Certified]:
        """With the points between them that only the later certificate has."""
        lines = []
        for quantity, table in self._certified.tables.items():
            if isinstance(table, MemberSet):
                lines += [self._member(name) for name in table.members]
            else:
                lines += [self._point(quantity, at) for at in self._points(quantity, table)]
        return lines

    def stated_later(self, line: Certified) -> Found | None:
        assert self.later is not None
        with suppress(Refusal):  # The later certificate does not reach it.
            table = self._on_arrival.table(SET if line.point is None else line.name)
            if isinstance(table, MemberSet):
                figure = table.value(Point(0, members=(line.name,)))
            else:
                point = Point(line.point or 0, line.point_unit)
                figure = stated_at(table, point, self._certified.meaning)
            convert = convert_value if self.is_a_value(line) else convert_difference
            value = _tidy(convert(figure.value, figure.unit, line.unit))
            U = _tidy(convert_difference(figure.U, figure.unit, line.unit))
            return Found(certified=line, value=value, U=U, k=_tidy(figure.k))
        return None

    def line_for(self, typed: Typed) -> Certified:
        if typed.point is None:
            return self._member(typed.name)
        table = self._certified.table(typed.name)
        at = Point(typed.point, typed.point_unit or table.unit).in_unit(table.unit)
        return self._point(typed.name, at)

    def is_a_value(self, line: Certified) -> bool:
        return line.point is None or self._certified.meaning == "value"

    def corrected(
        self, earlier: Corrections, figures: Sequence[Found], occasion: Occasion
    ) -> Corrections:
        origin = origin_of(self.item)
        if not (certified := earlier.standards.get(origin)):
            in_force = Certificate.in_force(self.item, occasion.last_day, occasion.as_of)
            if in_force is None:
                return earlier
            certified = self._calibration_of(in_force)
        substitute = overlaid(certified, self._as_calibration(figures))
        return replace(earlier, standards={**earlier.standards, origin: substitute})

    def is_beyond_computing(
        self, figures: Sequence[Found], issued: Snapshot, budgets: Sequence[BudgetVersion]
    ) -> bool:
        """It is only named, or a result takes its specification but none of its figures."""
        code = self.item.code
        parts = [
            {each.part for each in row.taken if each.standard == code} for row in issued.results
        ]
        return not any(parts) or any(p and not p & {"correction", "value"} for p in parts)

    def reason(self) -> str:
        if self.later:
            words = _(
                "The standard %(name)s was found to differ from its certificate at its calibration "
                "on %(day)s (certificate %(number)s). The results were computed again with the "
                "figures found."
            )
            day, number = self.later.calibrated_on, self.later.name
            return words % {"name": self.title, "day": day, "number": number}
        words = _(
            "The standard %(name)s was found to differ from its certificate. The results were "
            "computed again with the figures found."
        )
        return words % {"name": self.title}

    @cached_property
    def _certified(self) -> Calibration:
        return self.relied_on.calibration

    @cached_property
    def _on_arrival(self) -> Calibration:
        return self.later.calibration.as_found if self.later else Calibration()

    def _calibration_of(self, certificate: Certificate) -> Calibration:
        return self._certified if certificate == self.relied_on else certificate.calibration

    def _points(self, quantity: str, table: PointTable) -> list[float]:
        points, later = list(table.points), self._on_arrival.tables.get(quantity)
        with suppress(Refusal):
            for point in later.calibrated if isinstance(later, PointTable) else []:
                at = point.in_unit(table.unit)
                if table.points[0] < at < table.points[-1] and not any(
                    is_same(at, p) for p in points
                ):
                    points.append(at)
        return sorted(points)

    def _point(self, quantity: str, at: float) -> Certified:
        table = self._certified.table(quantity)
        if not isinstance(table, PointTable):
            raise Refusal.of("missing", N_("This is required."), field="name")
        figure = stated_at(table, Point(at, table.unit), self._certified.meaning)
        return _line(quantity, figure, point=_tidy(at), point_unit=table.unit)

    def _member(self, name: str) -> Certified:
        return _line(name, self._certified.table(SET).value(Point(0, members=(name,))))

    def _as_calibration(self, figures: Sequence[Found]) -> Calibration:
        points, members = [], []
        for found in figures:
            line = found.certified
            stated = {"U": found.U or line.U, "k": found.k or line.k}
            if line.point is not None:
                place = {"quantity": line.name, "point": line.point, "unit": line.point_unit}
                points.append(place | stated | {"result": found.value, "result_unit": line.unit})
            elif isinstance(table := self._certified.table(SET), MemberSet):
                member = table.members[line.name].model_dump(exclude={"as_found"})
                members.append(member | stated | {"value": found.value})
        content = {"meaning": self._certified.meaning, "points": points, "members": members}
        return parse(Calibration, content)


def _line(name: str, figure: Figure, **place: object) -> Certified:
    stated = {"value": _tidy(figure.value), "U": _tidy(figure.U), "k": _tidy(figure.k)}
    return Certified(name=name, unit=figure.unit, **stated, **place)


def _tidy(number: float) -> float:
    """Without the float error of an interpolation, which a field would show."""
    return float(f"{number:.13g}")
