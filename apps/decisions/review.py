from django.utils.translation import gettext

from apps.decisions.characteristics import checked
from apps.decisions.models import RuleVersion, Source, SpecificationVersion
from apps.decisions.models.versions import checked_rule
from apps.decisions.wording import figures
from apps.decisions.wording.rules import documentation
from apps.versions.reviews import Review, reviews
from labunc.notices import N_, Refusal


@reviews(SpecificationVersion)
class SpecificationReview(Review[SpecificationVersion]):
    def prepare_for_review(self, record: SpecificationVersion) -> None:
        record.characteristics = checked(record.characteristics)
        if record.source_kind != Source.CUSTOMER and not record.source_reference:
            message = N_("Name the document that sets the limits.")
            raise Refusal.of("invalid_value", message, field="source_reference")

    def outline(self, record: SpecificationVersion) -> dict[str, str]:
        rows = {gettext("Name"): record.name, gettext("Source"): record.source}
        for item in record.items:
            lines = [figures.limits_text(item), figures.prior_text(item)]
            if item.is_qualitative:
                failing = figures.findings_text(item.nonconforming)
                lines.append(f"{gettext('Findings that do not conform')}: {failing}")
            if item.nominal is not None:
                lines.append(f"{gettext('Nominal value')} {figures.quantity(item.nominal)}")
            rows[f"“{item.name}”"] = "\n".join(filter(None, lines))
        return rows


@reviews(RuleVersion)
class RuleReview(Review[RuleVersion]):
    def prepare_for_review(self, record: RuleVersion) -> None:
        record.document = checked_rule(record.document)

    def outline(self, record: RuleVersion) -> dict[str, str]:
        rows = {gettext("Name"): record.name, gettext("Source"): record.source}
        return rows | {part.label: part.text for part in documentation(record).values()}
