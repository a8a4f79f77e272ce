from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import ClassVar, Generic

from django.db.models import QuerySet

from apps.budgets.models import BudgetVersion
from apps.recalls.figures import Certified, Found, Typed
from apps.reports.models import Report, ReportReliance
from apps.reports.results.corrections import Corrections
from apps.reports.snapshot import Snapshot
from apps.suppliers.interface import Occasion
from apps.versions.models import V
from labunc.metrology.standards.figures import is_same
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal


@dataclass
class Subject(Generic[V]):
    """`relied_on` is the certificate in doubt, and `later` one that says what was found."""

    supplier: ClassVar[str]

    relied_on: V
    later: V | None

    @property
    def series(self) -> int:
        """As reports name it among what they rest on."""
        raise NotImplementedError

    @property
    def title(self) -> str:
        raise NotImplementedError

    @property
    def url(self) -> str:
        raise NotImplementedError

    @property
    def heading(self) -> str:
        """What its figures are, in the active language."""
        raise NotImplementedError

    def usual_period(self) -> tuple[date, date]:
        raise NotImplementedError

    def check_period(self, last_day: date) -> None:
        """Refuse a period to which the figures found cannot apply."""

    def lines(self) -> list[Certified]:
        raise NotImplementedError

    def stated_later(self, line: Certified) -> Found | None:
        """What the later certificate says of a line."""
        raise NotImplementedError

    def line_for(self, typed: Typed) -> Certified:
        raise NotImplementedError

    def corrected(
        self, earlier: Corrections, figures: Sequence[Found], occasion: Occasion
    ) -> Corrections:
        """With these figures too, for work on that occasion."""
        raise NotImplementedError

    def is_beyond_computing(
        self, figures: Sequence[Found], issued: Snapshot, budgets: Sequence[BudgetVersion]
    ) -> bool:
        """Whether a report rests on it in a way that the figures do not reach."""
        raise NotImplementedError

    def reason(self) -> str:
        """For an amendment, in the active language."""
        raise NotImplementedError

    def is_a_value(self, line: Certified) -> bool:
        """And not a difference, which matters to a temperature."""
        return True

    def proposed(self) -> list[Found]:
        return list(filter(None, map(self.stated_later, self.lines()))) if self.later else []

    def settled(self, typed: Sequence[Typed]) -> list[Found]:
        """A refusal's field is `figures.<index>`. A row that gives nothing is left out."""
        figures, causes = list[Found](), []
        places = set[tuple[str, str]]()
        for index, row in enumerate(typed):
            try:
                if (row.value, row.U, row.k) != (None, None, None):
                    figures.append(found := self._found(row))
                    if (place := (found.certified.name, found.certified.place)) in places:
                        message = N_("%(name)s is defined twice.")
                        raise Refusal.of("invalid_value", message, name=found.certified.place)
                    places.add(place)
            except Refusal as refusal:
                causes += refusal.under(f"figures.{index}").notices
        if causes:
            raise Refusal(causes)
        return figures

    def reliances(self) -> QuerySet[ReportReliance]:
        return ReportReliance.objects.filter(supplier=self.supplier, series=self.series)

    def reports(self) -> QuerySet[Report]:
        return Report.objects.filter(pk__in=self.reliances().values("dependant"))

    def _found(self, typed: Typed) -> Found:
        line = self.line_for(typed)
        if (typed.U is None) != (typed.k is None):
            message = N_("Give U with its k, or neither.")
            raise Refusal.of("missing", message, field="k" if typed.U else "U")
        convert = convert_value if self.is_a_value(line) else convert_difference
        unit = typed.unit or line.unit
        try:
            value = line.value if typed.value is None else convert(typed.value, unit, line.unit)
            U = typed.U and convert_difference(typed.U, unit, line.unit)
        except Refusal as refusal:
            raise refusal.under("unit") from None
        return Found(certified=line, value=value, U=U, k=typed.k)


def are_alike(one: Sequence[Found], other: Sequence[Found]) -> bool:
    """But for the digits that a field does not show."""
    return len(one) == len(other) and all(
        a.certified.place == b.certified.place
        and all(is_same(x or 0, y or 0) for x, y in ((a.value, b.value), (a.U, b.U), (a.k, b.k)))
        for a, b in zip(one, other, strict=True)
    )
