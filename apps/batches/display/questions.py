"""What a batch cannot know, and so asks."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.batches import register
from apps.batches.content import Composer
from apps.batches.models import BatchItem
from apps.customers.models import Customer

NONE = "none"  # the answer that chooses no agreement, or a new instrument
_MOST_NAMED = 6


@dataclass(frozen=True)
class Question:
    """`about` are the ids of its items. `choices` go by the id of a record."""

    topic: str
    text: str
    about: list[int]
    choices: dict[str, str]


def questions_of(composer: Composer, items: Sequence[BatchItem]) -> list[Question]:
    waiting = [item for item in items if item.is_editable]
    return [*_customers(waiting), *_agreements(composer, waiting), *_instruments(waiting)]


def _named(items: list[BatchItem]) -> str:
    return ", ".join(item.identity for item in items[:_MOST_NAMED]) + ", …" * bool(
        items[_MOST_NAMED:]
    )


def _customers(items: list[BatchItem]) -> Iterator[Question]:
    unknown = defaultdict(list)
    for item in items:
        if item.customer_id is None:
            unknown[item.named_customer].append(item)
    choices = {str(each.pk): each.name for each in Customer.objects.all()} if unknown else {}
    for name, theirs in unknown.items():
        if name:
            text = _("There is no customer “%(name)s”. Whose are %(items)s?")
        else:
            text = _("Whose are %(items)s? Choose the customer, or add a file that names them.")
        text %= {"name": name, "items": _named(theirs)}
        yield Question("customer", text, [item.pk for item in theirs], choices)


def _agreements(composer: Composer, items: list[BatchItem]) -> Iterator[Question]:
    open_ones = defaultdict(list)
    for item in items:
        if item.report and item.report.specification_id and not item.report.agreement_id:
            open_ones[item.customer].append(item)
    for customer, theirs in open_ones.items():
        fitting = composer.agreements(theirs[0], theirs[0].observations)
        if fitting:
            text = _("Under which agreement with %(customer)s are %(items)s judged?")
        else:
            text = _(
                "No agreement with %(customer)s covers this work. Record one and come back, or "
                "report %(items)s without a statement of conformity."
            )
        choices = {str(each.pk): f"{each.code}: {each.rule.name}" for each in fitting}
        choices[NONE] = _("None: no statement of conformity")
        text %= {"customer": customer, "items": _named(theirs)}
        yield Question("agreement", text, [theirs[0].pk], choices)


def _instruments(items: list[BatchItem]) -> Iterator[Question]:
    for item in items:
        if item.report and register.is_wanted(item):
            choices = {str(each.pk): str(each) for each in register.namesakes(item)}
            text = _("The register has the serial number %(identity)s already. Which is this?")
            choices[NONE] = _("Another instrument: add it to the register")
            yield Question("equipment", text % {"identity": item.identity}, [item.pk], choices)
