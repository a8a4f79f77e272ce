import pytest

from apps.decisions import services
from apps.decisions.models import RuleVersion, SpecificationVersion
from tests.support import approved

METHANE = {"name": "Methane", "unit": "µmol/mol", "upper": 4.45}
COLIFORMS = {
    "name": "총대장균군",
    "unit": "/100 mL",
    "conforming": ["불검출", "Not detected"],
    "nonconforming": ["검출"],
}
NON_BINARY = {"guard_band": {"method": "multiple_of_U", "r": 1}, "statement": "non_binary"}


@pytest.fixture
def terms(cast):
    """`terms()` are those of Acme's methane under w = U, unless told otherwise."""

    def make(item=METHANE, rule=NON_BINARY, unit=""):
        specification = SpecificationVersion(name="Gas limits", characteristics=[item])
        return {
            "customer": cast.acme,
            "specification": approved(cast, specification),
            "rule": approved(cast, RuleVersion(name="Our rule", document=rule, unit=unit)),
        }

    return make


@pytest.fixture
def propose(cast, terms):
    return lambda **more: services.propose(cast.analyst, **{**terms(), **more})


@pytest.fixture
def reply(cast):
    """Acme's contact answers the English text."""

    def answer(agreement, accept=True, comment=""):
        shown = {"language": "en", "digest": agreement.digest("en")}
        return services.answer(cast.customer, agreement, accept=accept, comment=comment, **shown)

    return answer
