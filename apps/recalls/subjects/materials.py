"""A certified reference material whose producer has recalled it, or corrected its values."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from datetime import date
from functools import cached_property
from typing import Any, Self

from django.db.models import Min, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.budgets.models import BudgetVersion
from apps.budgets.supplier import origin_of
from apps.crms.models import CertificateVersion
from apps.crms.properties import Property
from apps.crms.supplier import CrmSupplier
from apps.recalls.figures import Certified, Found, Typed
from apps.recalls.subjects.base import Subject
from apps.reports.models import ReportReliance
from apps.reports.results.corrections import Corrections
from apps.reports.snapshot import Snapshot
from apps.suppliers.interface import Basis, Need, Occasion
from apps.suppliers.registry import SUPPLIERS, bases_of
from apps.versions.models import State
from labunc.metrology.schema import parse
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal


class Material(Subject[CertificateVersion]):
    supplier, model = CrmSupplier.key, CertificateVersion

    @classmethod
    def of(cls, version: CertificateVersion) -> Self:
        """Any version names the material. A later one than the reports' may hold the finding."""
        approved = list(version.siblings.filter(state=State.APPROVED))
        if not approved:
            raise Refusal.of("invalid_value", N_("This certificate has not been approved yet."))
        links = ReportReliance.objects.filter(supplier=cls.supplier, series=version.series)
        used = set(links.values_list("record", flat=True).distinct())
        latest = approved[-1]
        otherwise = [v for v in approved if v.pk in used and v.properties != latest.properties]
        return cls(otherwise[-1], latest) if otherwise else cls(latest, None)

    @property
    def series(self) -> int:
        return self.relied_on.series

    @property
    def title(self) -> str:
        crm = self.relied_on
        return f"{crm.code} {crm.product_code} {crm.name}"

    @property
    def url(self) -> str:
        return (self.later or self.relied_on).get_absolute_url()

    @property
    def heading(self) -> str:
        return _("Certified value")

    def usual_period(self) -> tuple[date, date]:
        today = timezone.localdate()
        first = self.reports().aggregate(day=Min("work_began_on"))["day"]
        return min(first or today, today), today

    def reliances(self) -> QuerySet[ReportReliance]:
        """A later version is taken to have put right what was found."""
        return super().reliances().filter(record__lte=self.relied_on.pk)

    def lines(self) -> list[Certified]:
        return [_line(item) for item in self.relied_on.items if not item.indicative]

    def stated_later(self, line: Certified) -> Found | None:
        assert self.later is not None
        with suppress(Refusal):  # It is no longer certified, or of another kind.
            item = self.later.certified(line.name)
            value = convert_value(item.value, item.unit, line.unit or None)
            U = convert_difference(item.half_width, item.unit, line.unit or None)
            return Found(certified=line, value=value, U=U, k=item.divisor)
        return None

    def line_for(self, typed: Typed) -> Certified:
        return _line(self.relied_on.certified(typed.name))

    def corrected(
        self, earlier: Corrections, figures: Sequence[Found], occasion: Occasion
    ) -> Corrections:
        inputs = dict(item for found in figures for item in self._inputs(found))
        return replace(earlier, inputs={**earlier.inputs, **inputs})

    def is_beyond_computing(
        self, figures: Sequence[Found], issued: Snapshot, budgets: Sequence[BudgetVersion]
    ) -> bool:
        """A budget that was made from a trueness check rests on a value without taking it."""
        for budget in budgets:
            taken = {item["name"] for item in budget.document["inputs"]}
            parts = self._parts_behind(budget)
            for found in figures:
                if found.certified.name in parts and taken.isdisjoint(dict(self._inputs(found))):
                    return True
            if self.later and parts - {
                item.name for item in self.later.items if not item.indicative
            }:
                return True
        return False

    def reason(self) -> str:
        words = _(
            "A certified value of the reference material %(name)s was corrected. The results were "
            "computed again with it."
        )
        return words % {"name": self.relied_on.product_code}

    def _parts_behind(self, budget: BudgetVersion) -> set[str]:
        if budget.pk not in self._parts:
            bases = bases_of([origin_of(budget, budget.outputs[0])], Occasion.today())
            own = (b for b in bases if (b.supplier.key, b.series) == (self.supplier, self.series))
            self._parts[budget.pk] = {part for basis in own for part in basis.parts}
        return self._parts[budget.pk]

    @cached_property
    def _parts(self) -> dict[int, set[str]]:
        return {}

    @cached_property
    def _versions(self) -> list[CertificateVersion]:
        return list(self.relied_on.siblings.filter(number__lte=self.relied_on.number))

    def _inputs(self, found: Found) -> Iterator[tuple[str, dict[str, Any]]]:
        """What each version would have given a budget, had it stated what was found."""
        supplier: Any = SUPPLIERS[self.supplier]
        name, stated = found.certified.name, self._property(found).stored()
        for version in self._versions:
            if any(item["name"] == name for item in version.properties):
                corrected = copy(version)
                corrected.properties = [
                    stated if p["name"] == name else p for p in version.properties
                ]
                basis, need = Basis(supplier, corrected, self.series), Need("", Occasion.today())
                source = supplier.supply_part(basis, name, need).source
                [item] = source.document["inputs"]
                figures = {key: item[key] for key in ("value", "unit", "components")}
                yield f"{source.key}__{item['name']}", figures

    def _property(self, found: Found) -> Property:
        """A certificate's own statement keeps its distribution and its degrees of freedom."""
        line = found.certified
        if self.later:
            return self.later.certified(line.name)
        stated = self.relied_on.certified(line.name).stored()
        if found.U:
            stated = {"name": line.name, "unit": stated.get("unit"), "U": found.U, "k": found.k}
        return parse(Property, stated | {"value": found.value})


def _line(item: Property) -> Certified:
    stated = {"value": item.value, "U": item.half_width, "k": item.divisor}
    return Certified(name=item.name, unit=item.unit or "", **stated)
