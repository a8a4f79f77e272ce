"""The form of each kind of study: its particulars, its options, and the grid of its rows."""

from typing import Any, ClassVar

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core import decimal_mark
from apps.core.forms import NumberField, form_field
from apps.core.grid import Column, GridField
from apps.studies.display.curve import shape_name
from apps.studies.kinds import design_of
from apps.studies.kinds.base import Json
from apps.studies.kinds.curve import WEIGHTS
from apps.studies.kinds.limits import BLANK_CONVENTIONS, LINE_CONVENTIONS
from apps.studies.models import Kind, StudyVersion
from labunc.metrology.curve.document import MOST_DEGREE, MOST_PARAMETERS, Response, Stimulus
from labunc.metrology.readings import Sample
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal
from labunc.tables import read_numbers

# A browser grows slow with more rows than this in a grid. Longer data are imported.
MOST_EDITED_ROWS = 2000
EQUATION = "equation"


def _choice(label: Any, choices: dict[str, str], **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=lambda: [(k, gettext(text)) for k, text in choices.items()], **options
    )


def _replicates(label: Any, help_text: Any = "") -> forms.IntegerField:
    return forms.IntegerField(label=label, help_text=help_text, min_value=1, max_value=1000)


class StudyForm(forms.Form):
    """A subclass declares a field for each of its kind's options."""

    axes: ClassVar[dict[str, Any]] = {"quantity": _("What was measured"), "unit": _("Unit")}

    def __init__(self, study: StudyVersion, **bound: Any) -> None:
        self.design = design_of(study)
        self.own = (*study.particulars, *self.axes)
        initial = {name: getattr(study, name) for name in (*self.own, "rows")}
        super().__init__(initial=initial | self.initial_options(), **bound)
        self.fields |= forms.fields_for_model(
            StudyVersion, self.own, labels=self.axes, formfield_callback=form_field
        )
        for name in ("unit", "response_unit"):
            if name in self.fields:
                self.fields[name].widget.attrs["data-unit"] = True
        if study.pk and len(study.rows) <= MOST_EDITED_ROWS:
            self.fields["rows"] = self._grid()

    def initial_options(self) -> Json:
        return self.design.options.model_dump()

    def options(self, data: Json) -> Json:
        return {name: data[name] for name in self.design.options_schema.model_fields}

    def content(self, data: Json) -> Json:
        """The study's fields. A refusal of an option is put beside that option's field."""
        own = {name: data[name] for name in (*self.own, "rows") if name in data}
        return own | {"options": parse(self.design.options_schema, self.options(data)).model_dump()}

    def particular_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.own if name != "conditions"]

    def option_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.declared_fields]

    def _grid(self) -> GridField:
        columns = [
            Column(
                each.key,
                gettext(each.heading),
                each.kind,
                unit=self.design.unit_of(each),
                required=each.required,
                is_folded=each.is_folded,
            )
            for each in self.design.columns
        ]
        layout = gettext(self.design.layout)
        return GridField(columns, label=_("Data"), help_text=layout, most_rows=MOST_EDITED_ROWS)


class PrecisionForm(StudyForm):
    replicates = _replicates(
        _("Readings in a routine result"),
        _("Budgets are also offered the scatter of a mean of so many readings in one group."),
    )
    by_column = forms.BooleanField(
        label=_("The groups are in columns"),
        required=False,
        help_text=_("Each row then holds one reading of every group, in the same order."),
    )


class SamplingForm(StudyForm):
    replicates = _replicates(
        _("Analyses in a routine result"),
        _("Budgets are also offered the scatter of a mean of so many analyses of one sample."),
    )
    log = forms.BooleanField(
        label=_("Work with logarithms"),
        required=False,
        help_text=_(
            "For skewed results, or a scatter above about 20 %. The uncertainty is then a factor."
        ),
    )


_X_AND_Y = {
    "quantity": _("Name of x"),
    "unit": _("Unit of x"),
    "response": _("Name of y"),
    "response_unit": _("Unit of y"),
}
_CONVENTIONS_DIFFER = _("The conventions give different limits, so the record names its own.")


class LineForm(StudyForm):
    axes = _X_AND_Y
    convention = _choice(_("Convention"), LINE_CONVENTIONS, help_text=_CONVENTIONS_DIFFER)
    alpha = NumberField(
        label=_("Risk of a false detection, α"),
        help_text=_("For DIN 32645: usually 0.05 or 0.01."),
    )
    replicates = _replicates(_("Readings in a routine result"))


class BlanksForm(StudyForm):
    convention = _choice(_("Convention"), BLANK_CONVENTIONS, help_text=_CONVENTIONS_DIFFER)
    replicates = _replicates(_("Readings in a routine result"))


class CurveForm(StudyForm):
    axes = _X_AND_Y
    degree = forms.ChoiceField(
        label=_("Curve"),
        choices=lambda: [
            *((degree, shape_name(degree)) for degree in range(1, MOST_DEGREE + 1)),
            (EQUATION, _("An equation of your own")),
        ],
    )
    weights = _choice(
        _("Weights"),
        WEIGHTS,
        help_text=_(
            "1/x suits a variance that grows with x, and 1/x² a constant relative scatter."
        ),
    )
    through_zero = forms.BooleanField(label=_("Force it through zero"), required=False)
    equation = forms.CharField(
        label=_("Equation"),
        required=False,
        help_text=_("In x and your own parameters, such as a * (1 - exp(-b * x))."),
        widget=forms.TextInput({"class": "mono", "spellcheck": "false", "autocomplete": "off"}),
    )
    start = GridField(
        [
            Column("name", _("Parameter"), required=True),
            Column("value", _("Starting value"), "number", required=True),
        ],
        label=_("Starting values"),
        help_text=_("A rough value for each parameter, from which the fit begins its search."),
        most_rows=MOST_PARAMETERS,
    )

    def initial_options(self) -> Json:
        options = super().initial_options()
        return options | {
            "degree": EQUATION if options["equation"] else options["degree"],
            "start": [{"name": name, "value": value} for name, value in options["start"].items()],
        }

    def clean(self) -> Json:
        if self.cleaned_data.get("degree") != EQUATION:  # the starting values are out of sight
            self.errors.pop("start", None)
        return self.cleaned_data

    def options(self, data: Json) -> Json:
        if data["degree"] != EQUATION:
            shape = {"degree": int(data["degree"]), "through_zero": data["through_zero"]}
            return shape | {"weights": data["weights"]}
        if not data["equation"]:
            raise Refusal.of("missing", N_("This is required."), field="equation")
        start: Json = {}
        for index, row in enumerate(data["start"]):
            if row["name"] in start:
                template, field = N_("%(name)s is defined twice."), f"start.{index}.name"
                raise Refusal.of("invalid_value", template, field=field, name=row["name"])
            start[row["name"]] = row["value"]
        return {"equation": data["equation"], "start": start, "weights": data["weights"]}


_FORMS: dict[str, type[StudyForm]] = {
    Kind.PRECISION: PrecisionForm,
    Kind.SAMPLING: SamplingForm,
    Kind.LIMITS_FROM_LINE: LineForm,
    Kind.LIMITS_FROM_BLANKS: BlanksForm,
    Kind.CURVE: CurveForm,
}


def form_of(study: StudyVersion, **bound: Any) -> StudyForm:
    return _FORMS[study.kind](study, **bound)


class ReadingForm(forms.Form):
    """A value to read from a curve."""

    use_required_attribute = False

    given = forms.ChoiceField(
        label=_("Direction"),
        choices=[("y", _("Backwards: x from y")), ("x", _("Forwards: y from x"))],
    )
    value = forms.CharField(
        label=_("Value, or several readings"),
        max_length=5000,
        widget=forms.TextInput({"autocomplete": "off"}),
    )
    u = NumberField(label=_("Its standard uncertainty"), required=False, min_value=0)

    def clean_value(self) -> list[float]:
        try:
            return read_numbers(self.cleaned_data["value"], decimal_mark.of_page())
        except Refusal as refusal:
            raise forms.ValidationError([n.text(gettext) for n in refusal.notices]) from None

    def wanted(self) -> Stimulus:
        readings, u = self.cleaned_data["value"], self.cleaned_data["u"]
        if not readings:
            raise Refusal.of("missing", N_("This is required."), field="value")
        mean = Sample.of(readings).mean
        if self.cleaned_data["given"] == "y":
            return Response(value=mean, u=u, n=len(readings) if u is None else 1)
        if len(readings) > 1:
            raise Refusal.of("invalid_value", N_("Give one x, with its u."), field="value")
        return Stimulus(value=mean, u=u)
