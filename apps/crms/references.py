"""A certified value as a budget's input. Its `origin` is `crm:<version id>:<property>`."""

import re

from apps.crms.models import CertificateVersion
from apps.crms.properties import Property
from apps.versions.models import State
from labunc.metrology.budget import Source
from labunc.metrology.model.lexer import is_name

PREFIX = "crm:"
_ORIGIN = re.compile(PREFIX + "([0-9]{1,18}):(.+)")


def origin_of(certificate: CertificateVersion, name: str) -> str:
    return f"{PREFIX}{certificate.pk}:{name}"


def find(origin: str) -> tuple[CertificateVersion, str] | None:
    """The approved certificate and the property's name that an origin gives."""
    if match := _ORIGIN.fullmatch(origin):
        found = CertificateVersion.objects.filter(pk=match[1], state=State.APPROVED).first()
        return (found, match[2]) if found else None
    return None


def describe(origin: str) -> str | None:
    if found := find(origin):
        certificate, name = found
        return next((_text(certificate, i) for i in certificate.items if i.name == name), None)
    return None


def choices() -> dict[str, str]:
    return {
        origin_of(certificate, item.name): _text(certificate, item)
        for certificate in CertificateVersion.objects.current()
        for item in certificate.items
        if not item.indicative
    }


def as_source(certificate: CertificateVersion, name: str) -> Source:
    """A budget of one input. Having one key wherever it is reached keeps it correlated."""
    item = certificate.certified(name)
    symbol = "c_" + re.sub(r"\W+", "_", name)[:40].strip("_")
    symbol = symbol if is_name(symbol) else "c"
    component = item.component.model_dump(exclude_defaults=True)
    component["source"] = ", ".join(filter(None, [certificate.product_code, certificate.lot]))
    quantity = {"name": symbol, "title": name, "value": item.value, "unit": item.unit}
    document = {
        "type": "budget",
        "model": [f"certified = {symbol}"],
        "outputs": [{"name": "certified", "unit": item.unit}],
        "inputs": [quantity | {"components": [component]}],
    }
    place = [other["name"] for other in certificate.properties].index(name) + 1
    return Source(f"{re.sub('[- ]', '', certificate.label)}p{place}", document, "certified")


def _text(certificate: CertificateVersion, item: Property) -> str:
    return f"{certificate.label} {certificate.product_code}: {item.name} ({item.summary})"
