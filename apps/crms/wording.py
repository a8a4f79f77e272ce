"""A certified value and its uncertainty, as pages and PDFs print them."""

from django.utils.translation import gettext as _

from apps.core.figures import typeset
from apps.crms.properties import Property
from labunc.metrology.rounding import plain, significant


def with_unit(item: Property, number: str) -> str:
    return f"{typeset(number)} {item.unit or ''}".strip()


def quantity(item: Property) -> str:
    value = item.figure("value")
    if not item.has_uncertainty:
        return with_unit(item, value)
    if item.relative:
        percent = _("%(percent)s %% of the value") % {"percent": item.size}
        return f"{with_unit(item, value)} ± {percent}"
    return with_unit(item, f"{value} ± {item.size}")


def coverage(item: Property) -> str:
    """What the figure after ± means."""
    if item.confidence:
        words = _("%(level)s %% confidence interval of %(n)s data sets")
        return words % {"level": item.figure("confidence"), "n": item.n}
    if item.max_deviation:
        return _("maximum deviation")
    return f"k = {item.figure('k')}" if item.k else ""


def derivation(item: Property | None) -> str:
    """From the stated uncertainty to the standard one, with the numbers."""
    if not (item and item.has_uncertainty):
        return ""
    divisor = "√3" if item.max_deviation else plain(item.k or round(item.divisor, 3))
    half_width = plain(float(significant(item.half_width, 6))) if item.relative else item.size
    return f"{half_width} / {divisor} = {with_unit(item, significant(item.u, 3))}"


def summary(item: Property) -> str:
    remarks = [coverage(item), _("only indicative") if item.indicative else ""]
    return ", ".join(filter(None, [quantity(item), *remarks]))
