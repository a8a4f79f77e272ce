"""The opening of an agreement's text: who agrees to what, and for how long."""

from django.utils.translation import gettext as _

from apps.decisions.models import Agreement, Extent
from apps.laboratory.models import Laboratory


def paragraphs(agreement: Agreement) -> list[str]:
    names = {
        "laboratory": Laboratory.get().local_name,
        "customer": agreement.customer.name,
        "specification": agreement.specification,
        "source": agreement.source_name,
        "rule": agreement.rule,
    }
    sentences = [sentence % names for sentence in _subject(agreement)]
    period = {"start": agreement.valid_from, "end": agreement.valid_until}
    if agreement.valid_until:
        applies = _("This applies to work that begins from %(start)s to %(end)s, once agreed.")
    else:
        applies = _("This applies to work that begins on or after %(start)s, once agreed.")
    sentences.append(applies % period)
    if agreement.replaces:
        sentences.append(_("It replaces agreement %(code)s.") % {"code": agreement.replaces.code})
    if specification := agreement.specification:
        sentences.append(_("Source of the limits: %(source)s") % {"source": specification.source})
    if agreement.purpose:
        sentences.append(_("The customer's need: %(purpose)s") % {"purpose": agreement.purpose})
    return [*sentences, _("A report may say “conforms” for pass, and “does not conform” for fail.")]


def _subject(agreement: Agreement) -> list[str]:
    if not agreement.is_standing:
        return [
            _(
                "When %(laboratory)s tells %(customer)s whether an item meets the specification "
                "“%(specification)s”, it decides by the rule “%(rule)s”."
            )
        ]
    parties = _(
        "When %(laboratory)s tells %(customer)s whether an item meets a specification that this "
        "agreement covers, it decides by the rule “%(rule)s”."
    )
    on_reports = _("Each report names the specification that it used, and gives its limits.")
    return [parties, f"{_covered(agreement)} {on_reports}"]


def _covered(agreement: Agreement) -> str:
    if agreement.extent == Extent.LIST:
        return _("It covers the specifications that are listed below, and their later versions.")
    if agreement.extent == Extent.MAKER:
        if agreement.source_name:
            return _("It covers every specification of the maker “%(source)s”.")
        return _("It covers every specification that the maker of an item has set.")
    if agreement.source_name:
        return _("It covers all limits that the regulation “%(source)s” sets.")
    return _("It covers all limits that a regulation sets.")
