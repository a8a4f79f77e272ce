"""The records that an item's page lists."""

from collections.abc import Iterable
from dataclasses import dataclass

from apps.accounts.models import User
from apps.equipment import sheets
from apps.equipment.history import certificates_shown
from apps.equipment.models import Certificate, Item, LogEntry, MakersSpecification

LATEST = 50


@dataclass(frozen=True)
class Records:
    certificates: Iterable[Certificate]
    in_force: Certificate | None = None
    specification: MakersSpecification | None = None
    bands: sheets.Sheet | None = None
    log: Iterable[LogEntry] = ()
    alike: Iterable[Item] = ()


def of(item: Item, user: User) -> Records:
    certificates = item.certificates.visible_to(user).newest().with_lapse()
    specifications = item.makersspecifications.visible_to(user).newest().with_lapse()
    specification = specifications.filter(is_retired=False).last()
    return Records(
        certificates=certificates.defer(*Certificate.documents()).order_by("-calibrated_on")[
            :LATEST
        ],
        in_force=Certificate.in_force(item),
        specification=specification,
        bands=specification and sheets.of_specification(specification),
        log=item.log.select_related("recorded_by").reverse()[:LATEST],
        alike=item.like_standards().exclude(pk=item.pk)[:LATEST] if item.owner is None else (),
    )


def for_owner(item: Item, user: User) -> Records:
    certificates = certificates_shown(item, user).defer(*Certificate.documents())
    return Records(certificates.order_by("-calibrated_on")[:LATEST])
