"""The ways to start a table or a procedure from something that exists."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.decisions.characteristics import folded
from apps.decisions.models import Source as Setter
from apps.procedures import budgets, from_report
from apps.procedures.display import words
from apps.procedures.exchange import links
from apps.procedures.exchange.package import MEGABYTES, Package, read_package
from apps.procedures.forms.particulars import NameForm
from apps.procedures.models import ProcedureVersion
from apps.procedures.pasting.points import Source
from apps.procedures.pasting.service import Choices
from apps.reports.models import Kind, Report
from labunc.notices import Refusal

TYPED, STATISTIC = "typed", "statistic"
_LINK = "link."


class SourceForm(forms.Form):
    """For a table that is typed row by row."""

    source = forms.ChoiceField(label=_("Its results come from"))

    def __init__(self, offered: dict[str, str], **options: Any) -> None:
        super().__init__(**options)
        field: Any = self.fields["source"]
        field.choices = [
            (_("Uncertainty budgets"), list(offered.items())),
            (
                _("No budget"),
                [
                    (TYPED, _("Typed results or findings, such as pH or “not detected”")),
                    (STATISTIC, _("A statistic of readings, such as repeatability")),
                ],
            ),
        ]


class PasteForm(forms.Form):
    """What a table of points does not say."""

    use_required_attribute = False

    sources = forms.MultipleChoiceField(
        label=_("Uncertainty budgets"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_(
            "With several, each line goes to the budget that suits its unit. With none, the "
            "results are typed."
        ),
    )
    sign = forms.ChoiceField(label=_("The result is"), required=False, choices=words.SIGNS)
    source_kind = forms.ChoiceField(label=_("Who sets the limits"), required=False, choices=Setter)
    source_reference = forms.CharField(
        label=_("Document and clause"),
        max_length=300,
        required=False,
        help_text=_("Only if the table has limits. They become a new specification."),
    )

    def __init__(
        self, procedure: ProcedureVersion, offered: dict[str, str], **options: Any
    ) -> None:
        is_calibration = procedure.kind == Kind.CALIBRATION
        usual = (
            {"sign": "error", "source_kind": Setter.MAKER}
            if is_calibration
            else {"source_kind": Setter.REGULATION}
        )
        super().__init__(initial=usual, **options)
        field: Any = self.fields["sources"]
        field.choices = offered
        if procedure.specification:
            del self.fields["source_kind"], self.fields["source_reference"]

    def choices(self) -> Choices:
        data = self.cleaned_data
        sources = [source_in(choice) for choice in dict.fromkeys(data["sources"])] or [Source()]
        setter = data.get("source_kind") or Setter.CUSTOMER
        return Choices(sources, data["sign"], setter, data.get("source_reference", ""))


def source_in(choice: str) -> Source:
    """One of `budgets.sources`."""
    pk, _colon, output = choice.partition(":")
    return Source(budgets.budget_with(int(pk)), output)


class FromReportForm(NameForm):
    kept = forms.MultipleChoiceField(
        label=_("Values that belong to the points"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_(
            "Tick what is the same for every item, such as a setpoint or a resolution. All else "
            "is measured anew."
        ),
    )

    def __init__(self, report: Report, **options: Any) -> None:
        super().__init__(initial={"name": report.item[:200]}, **options)
        field: Any = self.fields["kept"]
        field.choices = [(each.key, each.text) for each in from_report.questions(report)]
        if not field.choices:
            del self.fields["kept"]


class ImportForm(forms.Form):
    """First the file; then, with its text carried along, a question for each of its links."""

    file = forms.FileField(label=_("File"), widget=forms.FileInput({"accept": ".json"}))
    text = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, data: Any = None, files: Any = None) -> None:
        self.package: Package | None = None
        self.refusal: Refusal | None = None
        upload, text = files and files.get("file"), data and data.get("text")
        if upload:
            text = upload.read(MEGABYTES * 2**20 + 1).decode("utf-8-sig", errors="replace")
        try:
            self.package = read_package(text) if text else None
        except Refusal as refusal:
            self.refusal = refusal
        is_first_sight = bool(upload and self.package)
        super().__init__(None if is_first_sight else data, None if is_first_sight else files)
        if self.package:
            self.initial["text"] = text
            del self.fields["file"]
            self._ask(self.package)
        else:
            del self.fields["text"]

    def clean(self) -> None:
        for notice in self.refusal.notices if self.refusal else []:
            self.add_error(None, ": ".join(filter(None, [notice.field, notice.text(gettext)])))

    def answers(self) -> dict[str, str]:
        asked = (
            (name, answer) for name, answer in self.cleaned_data.items() if name.startswith(_LINK)
        )
        return {name.removeprefix(_LINK): answer for name, answer in asked if answer}

    def _ask(self, package: Package) -> None:
        self.use_required_attribute = False
        offered = {kind: links.candidates(kind) for kind in set(map(links.kind_of, package.links))}
        for link in package.links:
            name, choices = package.names.get(link, link), offered[links.kind_of(link)]
            self.fields[_LINK + link] = forms.ChoiceField(
                label=f"{links.heading_of(link)}: {name}",
                required=False,
                choices={"": _("Choose later"), **choices},
                initial=next(
                    (key for key, text in choices.items() if folded(text) == folded(name)), ""
                ),
            )
