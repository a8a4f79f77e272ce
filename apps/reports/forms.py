from typing import Any

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import UploadField, form_field
from apps.decisions.models import Agreement
from apps.reports.models import Report

GROUPS = [
    (_("Amendment"), ["amendment_changes", "amendment_reason"]),
    (
        _("Document"),
        ["kind", "language", "customer", "specification", "agreement", "verdict_words"],
    ),
    (_("Item"), ["item", "item_identity", "item_condition", "received_on", "order_number"]),
    (
        _("Method and conditions"),
        ["work_began_on", "work_ended_on", "location", "method", "conditions", "traceability"],
    ),
]
OCCASIONAL = [
    "deviations",
    "sampled_on",
    "sampling",
    "customer_data",
    "opinions",
    "with_budgets",
    "with_plots",
]


class AgreementSelect(forms.Select):
    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        if value:  # the script offers only the chosen customer's
            option["attrs"]["data-customer"] = value.instance.customer_id
        return option


class ReportForm(forms.ModelForm[Report]):
    """Everything but the results. Any of it may wait: submission lists what is missing."""

    use_required_attribute = False

    agreement = forms.ModelChoiceField(
        Agreement.objects.none(),
        required=False,
        widget=AgreementSelect,
        label=_("Agreement"),
        empty_label=_("None: no statement of conformity"),
        help_text=_("It must have been in force on the day that the work began."),
    )

    class Meta:
        model = Report
        fields = [name for name in Report.content_fields if name != "tables"]
        formfield_callback = form_field
        help_texts = {
            "item": _("What was tested or calibrated."),
            "item_identity": _("Serial number, lot or sample code."),
            "item_condition": _("As it was received."),
            "order_number": _("The customer's own, if they gave one."),
            "location": _("Leave empty if it was done at the laboratory."),
            "traceability": _("The standards and CRMs used. Required for a calibration."),
            "sampling": _("Who took the sample, where, and by what plan."),
            "customer_data": _(
                "Printed with a note that the laboratory is not responsible for it."
            ),
            "opinions": _("Printed apart from the results, and marked as such."),
        }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        offered = Q(pk__in=Agreement.objects.concluded().values("pk")) | Q(
            pk=self.instance.agreement_id
        )
        self.fields["agreement"].queryset = Agreement.objects.with_records().filter(offered)  # type: ignore[attr-defined]
        self.fields["verdict_words"].required = False
        if not self.instance.amends_id:
            del self.fields["amendment_changes"], self.fields["amendment_reason"]

    @staticmethod
    def defaults(language: str, agreement: Agreement | None) -> dict[str, Any]:
        dates = dict.fromkeys(
            ("received_on", "work_began_on", "work_ended_on"), timezone.localdate()
        )
        customer = agreement and agreement.customer_id
        return {**dates, "language": language, "agreement": agreement, "customer": customer}

    def clean_verdict_words(self) -> str:
        return str(self.cleaned_data["verdict_words"] or self.instance.verdict_words)

    def groups(self) -> list[tuple[Any, list[forms.BoundField]]]:
        return [
            (title, [self[name] for name in names])
            for title, names in GROUPS
            if names[0] in self.fields
        ]

    def occasional(self) -> list[forms.BoundField]:
        return [self[name] for name in OCCASIONAL]

    def has_occasional(self) -> bool:
        return any(f.errors or bool(f.value()) != bool(f.field.initial) for f in self.occasional())


class CompareForm(forms.Form):
    pdf = UploadField(label=_("Your PDF"), types=["application/pdf"], megabytes=40)
