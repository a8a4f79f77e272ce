from typing import Any, Literal

from apps.accounts.models import User
from apps.accounts.services import people
from apps.audit import services as audit
from apps.core.access import ADMINISTRATORS, MANAGERS, require
from apps.core.models import StoredFile
from apps.core.transactions import exclusive
from apps.laboratory.models import Laboratory, ScopeItem
from labunc.metrology.capability import Capability
from labunc.metrology.schema import parse
from labunc.notices import N_

Image = Literal["logo", "accreditation_symbol"]


@exclusive()
def set_up(profile: dict[str, Any], administrator: dict[str, Any]) -> User:
    """Create the laboratory and its first administrator, once."""
    person = people.create_first_administrator(**administrator)
    audit.record(person, N_("created"), Laboratory.objects.create(**profile), after=profile)
    return person


@exclusive()
def update(actor: User, **profile: Any) -> Laboratory:
    require(actor, ADMINISTRATORS)
    laboratory = Laboratory.get()
    audit.update(actor, N_("changed"), laboratory, profile)
    return laboratory


@exclusive()
def set_image(actor: User, field: Image, png: bytes | None) -> Laboratory:
    require(actor, ADMINISTRATORS)
    laboratory = Laboratory.get()
    old = getattr(laboratory, field)
    new = StoredFile.store(f"{field}.png", "image/png", png) if png else None
    if old or new:
        setattr(laboratory, field, new)
        laboratory.save(update_fields=[field])
        before, after = ({f"{field}_sha256": file and file.sha256} for file in (old, new))
        audit.record(actor, N_("changed"), laboratory, before=before, after=after)
    return laboratory


@exclusive()
def save_scope_item(actor: User, item: ScopeItem | None, **fields: Any) -> ScopeItem:
    """Change `item`, or add one. Issued reports keep the marks and the CMC that they had."""
    require(actor, MANAGERS)
    present = audit.values_of(item or ScopeItem(), Capability.model_fields)
    parse(Capability, {name: fields.get(name, value) for name, value in present.items()})
    if item is None:
        item = ScopeItem.objects.create(**fields)
        audit.record(actor, N_("created"), item, after=fields)
    else:
        audit.update(actor, N_("changed"), item, fields)
    return item
