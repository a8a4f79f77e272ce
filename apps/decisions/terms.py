"""What the terms of an agreement must meet before it is proposed."""

import re

from apps.decisions.illustration import check_suits
from apps.decisions.models import Agreement, Extent
from labunc.notices import N_, Refusal

MOST_LISTED = 200
_FIELD_OF = {
    Extent.SPECIFICATION: "specification",
    Extent.MAKER: "source_name",
    Extent.REGULATION: "source_name",
    Extent.LIST: "specifications",
}


def check_terms(agreement: Agreement) -> None:
    field = _FIELD_OF[Extent(agreement.extent)]
    _check_extent(agreement, field)
    versions = [(field, version) for version in agreement.named_specifications]
    for name, version in (*versions, ("rule", agreement.rule)):
        if not version.is_current:
            message = N_("%(label)s is not in use. Choose the latest approved version.")
            raise Refusal.of("invalid_value", message, field=name, label=version.label)
    if agreement.valid_until and agreement.valid_until < agreement.valid_from:
        message = N_("The period must not end before it begins.")
        raise Refusal.of("invalid_value", message, field="valid_until")
    for specification in agreement.named_specifications:
        check_suits(agreement.rule, specification)


def _check_extent(agreement: Agreement, field: str) -> None:
    given = {
        "specification": agreement.specification_id,
        "source_name": agreement.source_name,
        "specifications": agreement.listed_ids,
    }
    for other in (name for name, value in given.items() if value and name != field):
        message = N_("This field does not go with %(choice)s.")
        raise Refusal.of("invalid_value", message, field=other, choice=f"“{agreement.extent}”")
    if field != "source_name" and not given[field]:
        raise Refusal.of("invalid_value", N_("This is required."), field=field)
    if agreement.source_name and not re.search(r"\w", agreement.source_name):
        raise Refusal.of("invalid_value", N_("Give a name, or leave this empty."), field=field)
    if len(agreement.listed_ids or []) > MOST_LISTED:
        message = N_("A list holds at most %(most)s specifications.")
        raise Refusal.of("too_large", message, field=field, most=MOST_LISTED)
