"""The records that an item's page lists."""

from collections.abc import Iterable
from dataclasses import dataclass

from apps.accounts.models import User
from apps.equipment import sheets
from apps.equipment.history import certificates_shown
from apps.equipment.models import Certificate, Item, LogEntry, MakersSpecification
from apps.reports.models import Report

LATEST = 50


@dataclass(frozen=True)
class Records:
    """`reports` are those about the item."""

    certificates: Iterable[Certificate]
    reports: Iterable[Report]
    in_force: Certificate | None = None
    specification: MakersSpecification | None = None
    bands: sheets.Sheet | None = None
    log: Iterable[LogEntry] = ()
    alike: Iterable[Item] = ()

    @property
    def adopted(self) -> set[int | None]:
        """The reports that serve as its certificates."""
        return {each.report_id for each in self.certificates if not each.lapse}


def of(item: Item, user: User) -> Records:
    certificates = item.certificates.visible_to(user).newest().with_lapse()
    specifications = item.makersspecifications.visible_to(user).newest()
    specification = specifications.not_retired().with_lapse().last()
    return Records(
        certificates.defer(*Certificate.documents()).order_by("-calibrated_on")[:LATEST],
        _reports(item, user),
        in_force=Certificate.in_force(item),
        specification=specification,
        bands=sheets.of_specification(specification) if specification else None,
        log=item.log.select_related("recorded_by").reverse()[:LATEST],
        alike=item.like_standards().exclude(pk=item.pk)[:LATEST] if item.owner is None else (),
    )


def for_owner(item: Item, user: User) -> Records:
    certificates = certificates_shown(item, user).defer(*Certificate.documents())
    return Records(certificates.order_by("-calibrated_on")[:LATEST], _reports(item, user))


def _reports(item: Item, user: User) -> Iterable[Report]:
    return item.reports.visible_to(user).for_list()[:LATEST]
