from typing import Any

from django import forms
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from apps.core.forms import form_field
from apps.decisions.models import SpecificationVersion
from apps.procedures.models import ProcedureVersion
from apps.procedures.plan import Wording
from apps.reports.forms import ReportForm
from apps.reports.models import Report
from apps.versions.models import State

_DOCUMENT = ("name", "kind", "language", "specification", "has_stages")
_WORDING = ("item", "item_condition", "method", "conditions", "traceability")


class ParticularsForm(forms.ModelForm[ProcedureVersion]):
    """All but the tables, the equipment and the controls."""

    use_required_attribute = False

    has_stages = forms.BooleanField(label=_("Measure as found and as left"), required=False)

    class Meta:
        model = ProcedureVersion
        fields = ["name", *ProcedureVersion.report_fields]
        formfield_callback = form_field
        help_texts = {"specification": _("Or leave it, and paste the limits with the points.")}

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        procedure = self.instance
        self.fields |= forms.fields_for_model(
            Report,
            list(Wording.model_fields),
            formfield_callback=form_field,
            help_texts={name: str(text) for name, text in ReportForm.Meta.help_texts.items()},
        )
        self.initial = {
            **dict(procedure.words),
            "has_stages": procedure.planned.has_stages,
            **self.initial,
        }
        versions = SpecificationVersion.objects
        usable = Q(pk__in=versions.current().values("pk")) | ~Q(state=State.APPROVED)
        field: Any = self.fields["specification"]
        field.queryset = versions.filter(usable | Q(pk=procedure.specification_id)).order_by("name")
        field.empty_label = _("None: no statement of conformity")

    def document(self) -> list[forms.BoundField]:
        return [self[name] for name in _DOCUMENT]

    def wording(self) -> list[forms.BoundField]:
        return [self[name] for name in _WORDING]

    def occasional(self) -> list[forms.BoundField]:
        return [field for field in self if field.name not in (*_DOCUMENT, *_WORDING)]

    def has_occasional(self) -> bool:
        return any(
            f.errors or (f.value() and f.name in Wording.model_fields) for f in self.occasional()
        )

    def content(self, data: dict[str, Any]) -> dict[str, Any]:
        return {name: data[name] for name in self.Meta.fields} | {
            "wording": {name: data[name] for name in Wording.model_fields},
            "plan": self.instance.planned.model_copy(update={"has_stages": data["has_stages"]}),
        }


class NameForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
