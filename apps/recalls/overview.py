"""What a recall's page and its workbook show besides its cases."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.db.models import Count, Q, QuerySet
from django.utils.translation import gettext as _

from apps.customers.models import Customer
from apps.equipment.models import Certificate
from apps.recalls import services
from apps.recalls.carrying import Recalled
from apps.recalls.figures import Found
from apps.rechecks.comparison import Effect
from apps.rechecks.models import gravity_of
from apps.reports.models import Report

MOST_LISTED = 50


class Overview(Recalled):
    @cached_property
    def differing(self) -> list[Found]:
        """The furthest from its certified value first."""
        figures = (found for found in self.found if not found.is_as_certified)
        return sorted(figures, key=lambda found: -found.difference_in_U)

    @property
    def as_certified(self) -> int:
        return len(self.found) - len(self.differing)

    @cached_property
    def customers(self) -> list[Customer]:
        """Those with an affected report, each with `affected` and `of_verdict` counts."""
        verdicts = self.recall.recheck.cases.filter(gravity=gravity_of(Effect.VERDICT))
        customers = Customer.objects.filter(reports__in=self._affected).annotate(
            affected=Count("reports"),
            of_verdict=Count("reports", filter=Q(reports__in=verdicts.values("record_id"))),
        )
        return list(customers.order_by("-of_verdict", "-affected", "name"))

    @cached_property
    def onward(self) -> list[Certificate]:
        """Of the laboratory's own standards that were calibrated with it."""
        own = Certificate.objects.current().filter(report__in=self._affected, item__owner=None)
        return list(own.defer(*Certificate.documents())[:MOST_LISTED])

    @cached_property
    def unissued(self) -> list[Report]:
        return list(services.unissued(self.recall).defer(*Report.documents())[:MOST_LISTED])

    def facts(self) -> Iterator[list[object]]:
        recall, subject = self.recall, self.subject
        yield [_("What was found"), recall.reason]
        yield [_("Work from"), recall.first_day]
        yield [_("Work until"), recall.last_day]
        yield [_("Certificate relied on"), str(subject.relied_on)]
        yield [_("Figures from"), str(subject.later or _("Typed"))]
        for found in self.differing:
            yield [found.certified.place, found.certified.text, found.text, found.difference_text]

    @property
    def _affected(self) -> QuerySet[Any]:
        return self.recall.recheck.cases.exclude(gravity=gravity_of(Effect.NONE)).values(
            "record_id"
        )
