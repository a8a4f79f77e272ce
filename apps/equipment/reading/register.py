"""Import items from a spreadsheet."""

from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.core.imports import Import, Record, column, each_row
from apps.customers.models import Customer
from apps.equipment.models import Item, Status
from apps.equipment.services import items
from labunc.notices import N_, Refusal

_STATUSES = {
    **dict.fromkeys(("", "in service", "사용 중", "사용"), Status.IN_SERVICE),
    **dict.fromkeys(("out of service", "사용 불가"), Status.OUT_OF_SERVICE),
    **dict.fromkeys(("retired", "폐기", "사용 중지", "사용 중지됨"), Status.RETIRED),
}
_AGREED = {
    **dict.fromkeys(("", "no", "아니요"), False),
    **dict.fromkeys(("yes", "예"), True),
}


def of_items(actor: User) -> Import:
    def save(records: list[Record]) -> str:
        customers = {customer.name.casefold(): customer for customer in Customer.objects.all()}
        each_row(records, lambda record: _add(actor, dict(record.values), customers))
        return "equipment:list"

    fields = [
        column(
            "code",
            N_("Code"),
            names=("id", "asset", "관리번호"),
            help=_("Empty: the next free one."),
        ),
        column("name", N_("Name"), required=True, names=("description", "instrument", "장비명")),
        column("maker", N_("Maker"), names=("manufacturer", "제작회사")),
        column("model", N_("Maker's model"), names=("type", "형식")),
        column("serial", N_("Serial number"), names=("s/n", "serial no", "기기번호")),
        column(
            "owner",
            N_("Owner"),
            names=("customer", "고객"),
            help=_("A customer's name. Empty: the laboratory."),
        ),
        column("location", N_("Location")),
        column("group", N_("Group of like standards")),
        column(
            "interval_months",
            N_("Calibration interval, months"),
            "number",
            names=("interval", "교정주기"),
        ),
        column("due_on", N_("Due date"), "date", names=("due", "next calibration", "차기 교정일")),
        column(
            "due_is_agreed", N_("The customer has agreed to a due date"), help=_("“yes”, or empty.")
        ),
        column("status", N_("Status"), help=_("“out of service”, “retired”, or empty.")),
    ]
    return Import(_("Import equipment"), fields, save, reverse("equipment:list"))


def _add(actor: User, details: dict[str, Any], customers: dict[str, Customer]) -> None:
    status, owner = _word(details.pop("status"), _STATUSES), details["owner"]
    if owner and owner.casefold() not in customers:
        raise Refusal.of("invalid_value", N_("There is no customer “%(name)s”."), name=owner[:200])
    if (months := details["interval_months"]) is not None and not months.is_integer():
        raise Refusal.of("invalid_value", N_("The interval is a whole number of months."))
    details["owner"] = customers.get(owner.casefold())
    details["due_is_agreed"] = _word(details["due_is_agreed"], _AGREED)
    item = items.create(actor, **_within_limits(details))
    if status != Status.IN_SERVICE:
        items.log(actor, item, status, timezone.localdate(), _("As in the imported register."))


def _within_limits(details: dict[str, Any]) -> dict[str, Any]:
    item = Item(**details)
    try:
        item.clean_fields(["owner", "calibrated_on"])
    except ValidationError as invalid:
        name, errors = next(iter(invalid.message_dict.items()))
        label = getattr(Item, name).field.verbose_name
        raise Refusal.of(
            "invalid_value", "%(label)s: %(error)s", label=str(label), error=errors[0]
        ) from None
    return {name: getattr(item, name) for name in details}


def _word(text: str, meanings: dict[str, Any]) -> Any:
    if text.casefold() not in meanings:
        message, expected = (
            N_("“%(text)s” is not one of: %(expected)s."),
            ", ".join(filter(None, meanings)),
        )
        raise Refusal.of("invalid_value", message, text=text[:50], expected=expected)
    return meanings[text.casefold()]
