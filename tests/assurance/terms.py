"""Agreements on terms other than those of `Job`."""

from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.decisions import services as decisions
from apps.decisions.models import RuleVersion, SpecificationVersion
from tests.reports.job import LIMIT, NON_BINARY
from tests.support import approved

LETTER = b"%PDF-1.7 a signed letter"


def day(offset):
    return timezone.localdate() + timedelta(days=offset)


def agree(cast, *, rule=NON_BINARY, limits=(LIMIT,), reference="", basis="recorded", **terms):
    """Agreed by a letter on the first day of its period, or prescribed."""
    specification = SpecificationVersion(
        name="Gas limits", source_reference=reference, characteristics=list(limits)
    )
    proposal = decisions.propose(
        cast.analyst,
        specification=approved(cast, specification),
        rule=approved(cast, RuleVersion(name="House rule", document=rule)),
        **{"customer": cast.acme} | terms,
    )
    letter = SimpleUploadedFile("합의 letter.pdf", LETTER, "application/pdf")
    given = {"day": proposal.valid_from, "person": "Cora Customer", "evidence": letter}
    answer = given if basis == "recorded" else {"reference": "Gas Act, article 4"}
    return decisions.record(cast.analyst, proposal, basis=basis, **answer)
