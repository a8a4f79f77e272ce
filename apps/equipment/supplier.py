"""The laboratory's standards as suppliers of a budget's inputs. See `origins` for their names."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import F
from django.utils.translation import gettext as _

from apps.audit.services import values_of
from apps.equipment import findings
from apps.equipment.models import Certificate, Item, MakersSpecification, Status
from apps.equipment.models.items import ItemQuerySet
from apps.equipment.origins import KEY, OF_POINTS, OF_SETS, Origin, origin_of
from apps.equipment.standard import Standard, certificates_up_to
from apps.suppliers.interface import Basis, Evidence, Occasion, Supplier
from apps.suppliers.registry import SUPPLIERS, register
from apps.suppliers.reliances import stored_bases
from apps.suppliers.standards import Lookup, Role, StandardSupplier
from labunc.findings import Finding
from labunc.notices import N_, Refusal

_FOLDER = "standards"


@register
class EquipmentSupplier(StandardSupplier[Certificate]):
    """Its bases are certificates. Their series is the item, so that an item lists all its uses."""

    key, heading, clause = KEY, N_("Measurement standards"), "6.4.6, 6.5.2"

    def choices(self) -> dict[str, str]:
        items = _in_use()
        certificates = Certificate.objects.current().filter(item__in=items.values("pk"))
        origins = []
        for certificate in certificates.filter(calibrated_on=F("item__calibrated_on")):
            pk = certificate.item_id
            origins += [Origin(pk, p, name) for name in certificate.quantities for p in OF_POINTS]
            origins += [Origin(pk, part) for part in OF_SETS] if certificate.members else []
        for each in MakersSpecification.objects.current().filter(item__in=items.values("pk")):
            origins += [Origin(each.item_id, "specification", q) for q in each.limits.quantities]
        by_id = items.in_bulk()
        origins.sort(key=lambda origin: by_id[origin.item_id].code)
        return {str(origin): origin.described(by_id[origin.item_id]) for origin in origins}

    def standards(self) -> dict[str, str]:
        return {origin_of(item): str(item) for item in _in_use()}

    def describe(self, origin: str) -> str | None:
        named = Origin.read(origin)
        item = named and Item.objects.filter(pk=named.item_id).first()
        return named.described(item) if named and item else None

    def takes_members(self, origin: str) -> bool:
        return (named := Origin.read(origin)) is not None and named.is_of_a_set

    def role(self, origin: str) -> Role | None:
        named = Origin.read(origin)
        item = named and Item.objects.own().filter(pk=named.item_id).exclude(group="").first()
        if not item:
            return None
        others = item.like_standards().exclude(pk=item.pk)
        stand_ins = {origin_of(other): str(other) for other in others}
        return Role(origin_of(item), str(item), stand_ins) if stand_ins else None

    def lookup(self, origin: str, occasion: Occasion) -> Lookup:
        named = Origin.read(origin)
        if not (named and named.part) or (named.part == "mpe" and not named.is_of_a_set):
            raise Refusal.of("invalid_value", N_("An input cannot be taken from there."))
        return Standard.find(named, occasion).lookup(named.part, named.quantity)

    def require_standard(self, origin: str, occasion: Occasion) -> None:
        if (named := Origin.read(origin)) is None or named.part:
            raise Refusal.of("invalid_value", N_("The laboratory has no such standard."))
        Standard.find(named, occasion)

    def bases(self, origin: str, occasion: Occasion) -> list[Basis[Any]]:
        if (named := Origin.read(origin)) is None:
            return []
        try:
            standard = Standard.find(named, occasion)
        except Refusal:
            return []
        bases: list[Basis[Any]] = [Basis(self, standard.certificate, standard.item.pk)]
        if named.part == "specification" and standard.specification:
            maker = SUPPLIERS[SpecificationSupplier.key]
            bases.append(Basis(maker, standard.specification, standard.item.pk))
        return bases

    def load(self, record_ids: Iterable[int]) -> list[Basis[Certificate]]:
        return [Basis(self, c, c.item_id) for c in Certificate.objects.filter(pk__in=record_ids)]

    def findings(self, basis: Basis[Certificate], occasion: Occasion) -> Iterator[Finding]:
        return findings.on(basis.record, occasion)

    def citation(self, basis: Basis[Certificate]) -> str:
        certificate, item = basis.record, basis.record.item
        serial = item.serial and _("serial number %(serial)s") % {"serial": item.serial}
        identity = ", ".join(filter(None, [str(item), item.make, serial]))
        names = ("name", "issuer", "calibrated_on", "due_on")
        words = _(
            "%(identity)s: certificate %(name)s of %(issuer)s, calibrated on %(calibrated_on)s, "
            "due on %(due_on)s"
        )
        return words % ({"identity": identity} | values_of(certificate, names))

    def evidence(self, basis: Basis[Certificate]) -> Evidence:
        """The chain goes on through a certificate that the laboratory issued itself."""
        certificate, gaps = basis.record, []
        files = [stored for stored in (certificate.file, certificate.dcc) if stored]
        if not (files and all(stored.is_intact for stored in files)):
            gap = _("The issuer's file for %(label)s is not held here, or is damaged.")
            gaps.append(gap % {"label": certificate.label})
        item = certificate.item
        history = [values_of(c, c.content_fields) for c in certificates_up_to(certificate)[:-1]]
        content = values_of(certificate, certificate.content_fields) | {
            "item": values_of(item, ("id", *Item.details, "status")),
            "log": list(item.log.values("day", "kind", "text")),
            "earlier_certificates": history,
        }
        upstream = stored_bases(certificate.report) if certificate.report else []
        return Evidence(_FOLDER, content, files, gaps, upstream)


@register
class SpecificationSupplier(Supplier[MakersSpecification]):
    """It only keeps what a budget or a report took from `EquipmentSupplier`."""

    key, heading = "maker", N_("Makers' specifications")

    def bases(self, origin: str, occasion: Occasion) -> list[Basis[MakersSpecification]]:
        return []

    def load(self, record_ids: Iterable[int]) -> list[Basis[MakersSpecification]]:
        records = MakersSpecification.objects.filter(pk__in=record_ids)
        return [Basis(self, record, record.item_id) for record in records]

    def evidence(self, basis: Basis[MakersSpecification]) -> Evidence:
        record = basis.record
        files = [record.file] if record.file else []
        return Evidence(_FOLDER, values_of(record, record.content_fields), files)


def _in_use() -> ItemQuerySet:
    return Item.objects.own().exclude(status=Status.RETIRED).exclude(calibrated_on=None)
