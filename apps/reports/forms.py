from typing import Any, cast

from django import forms
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import UploadField, form_field
from apps.decisions.models import Agreement, SpecificationVersion
from apps.reports.agreeing import agreement_found
from apps.reports.models import Report
from apps.reports.results.work import Work
from apps.reports.vocabulary import switching
from apps.suppliers.registry import describe
from apps.suppliers.standards import all_standards

GROUPS = [
    (_("Amendment"), ["amendment_changes", "amendment_reason"]),
    (
        _("Document"),
        ["kind", "language", "customer", "specification", "agreement", "verdict_words"],
    ),
    (
        _("About the item"),
        ["equipment", "item", "item_identity", "item_condition", "received_on", "order_number"],
    ),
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

_NOT_ASKED = ("tables", "chosen_standards", "procedure")


class AgreementSelect(forms.Select):
    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        if value:  # the script offers only the chosen customer's
            option["attrs"]["data-customer"] = value.instance.customer_id
            option["attrs"]["data-specification"] = value.instance.specification_id or ""
        return option


class ReportForm(forms.ModelForm[Report]):
    """Everything but the results. Any of it may wait: submission lists what is missing."""

    use_required_attribute = False

    agreement = forms.ModelChoiceField(
        Agreement.objects.none(),
        required=False,
        widget=AgreementSelect,
        label=_("Agreement"),
        empty_label=_("The one that covers the specification"),
        help_text=_("It must have been in force on the day that the work began."),
    )
    specification = forms.ModelChoiceField(
        SpecificationVersion.objects.none(),
        required=False,
        label=_("Specification"),
        empty_label=_("None, or the one in the agreement"),
        help_text=_("Without a specification and an agreement, no conformity is stated."),
    )

    other_standards = forms.MultipleChoiceField(
        label=_("Other standards used"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Those that the budgets take figures from are listed in any case."),
    )

    class Meta:
        model = Report
        fields = [name for name in Report.content_fields if name not in _NOT_ASKED]
        widgets = {"equipment": forms.TextInput}
        error_messages = {"equipment": {"invalid_choice": _("No item has this code.")}}
        formfield_callback = form_field
        help_texts = {
            "equipment": _("If it is registered. Its description and serial number then follow."),
            "item": _("What was tested or calibrated."),
            "item_identity": _("Serial number, lot or sample code."),
            "item_condition": _("As it was received."),
            "order_number": _("The customer's own, if they gave one."),
            "location": _("Leave empty if it was done at the laboratory."),
            "traceability": _(
                "Registered standards and CRMs are listed without this. A calibration that names "
                "no such standard needs it."
            ),
            "sampling": _("Who took the sample, where, and by what plan."),
            "customer_data": _(
                "Printed with a note that the laboratory is not responsible for it."
            ),
            "opinions": _("Printed apart from the results, and marked as such."),
        }

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._offer_terms()
        self.fields["verdict_words"].required = False
        for field in self.fields.values():
            field.label = switching(field.label, self["kind"].value())
        if not self.instance.amends_id:
            del self.fields["amendment_changes"], self.fields["amendment_reason"]
        self._offer_equipment()

    def _offer_terms(self) -> None:
        """What the draft has already stays on offer."""
        report, fields = self.instance, cast(dict[str, Any], self.fields)
        concluded = Q(pk__in=Agreement.objects.concluded().values("pk"))
        agreements = Agreement.objects.with_records()
        fields["agreement"].queryset = agreements.filter(concluded | Q(pk=report.agreement_id))
        current = Q(pk__in=SpecificationVersion.objects.current().values("pk"))
        versions = SpecificationVersion.objects.defer("characteristics")
        fields["specification"].queryset = versions.filter(current | Q(pk=report.specification_id))

    def _offer_equipment(self) -> None:
        report, fields = self.instance, cast(dict[str, Any], self.fields)
        fields["equipment"].to_field_name = "code"
        if report.equipment:
            self.initial["equipment"] = report.equipment
        named = {origin: describe(origin) for origin in report.other_standards}
        fields["other_standards"].choices = all_standards() | named
        self.roles = Work(report).roles
        for origin, role in self.roles.items():
            fields[origin] = forms.ChoiceField(
                label=gettext("Standard used for %(name)s") % {"name": role.label},
                choices={"": role.label} | role.stand_ins,
                initial=report.chosen_standards.get(origin),
                required=False,
            )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if not data.get("agreement"):
            data |= agreement_found(self.instance, data)
        chosen = {origin: data.pop(origin, "") for origin in self.roles}
        return data | {"chosen_standards": {role: used for role, used in chosen.items() if used}}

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
            (switching(title, self["kind"].value()), [self[name] for name in names])
            for title, names in GROUPS
            if names[0] in self.fields
        ]

    def choices_of_standards(self) -> list[forms.BoundField]:
        return [self[origin] for origin in self.roles]

    def occasional(self) -> list[forms.BoundField]:
        return [self[name] for name in OCCASIONAL]

    def has_occasional(self) -> bool:
        return any(f.errors or bool(f.value()) != bool(f.field.initial) for f in self.occasional())


class CompareForm(forms.Form):
    pdf = UploadField(label=_("Your PDF"), types=["application/pdf"], megabytes=40)
