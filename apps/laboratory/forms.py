import io
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from PIL import Image

from apps.core.forms import NumberField, UploadField, form_field
from apps.laboratory.models import Laboratory, ScopeItem

MOST_PIXELS = 25_000_000
LOGO_SIZE = (900, 450)


class LaboratoryForm(forms.ModelForm[Laboratory]):
    class Meta:
        model = Laboratory
        fields = [
            "name",
            "name_ko",
            "address",
            "address_ko",
            "country",
            "contact",
            "accreditation_body",
            "accreditation_number",
            "test_number_pattern",
            "calibration_number_pattern",
            "decimal_mark",
            "rounds_up",
            "allows_self_approval",
            "requires_totp",
        ]
        formfield_callback = form_field

    def clean_country(self) -> str:
        return str(self.cleaned_data["country"]).upper()


class LogoForm(forms.Form):
    logo = UploadField(
        label=_("Logo"),
        types=["image/png", "image/jpeg"],
        megabytes=5,
        required=False,
        help_text=_("PNG or JPEG, up to 5 MB. Save without a file to remove the logo."),
    )

    def clean_logo(self) -> bytes | None:
        """A small PNG: every certificate carries it, and a broken image would stop them all."""
        if not (upload := self.cleaned_data["logo"]):
            return None
        try:
            image = Image.open(upload)
            if image.width * image.height > MOST_PIXELS:
                raise ValidationError(_("The image is over 25 megapixels."))
            image.thumbnail(LOGO_SIZE)
            png = io.BytesIO()
            image.convert("RGBA").save(png, "PNG")
        except (OSError, SyntaxError, Image.DecompressionBombError):
            raise ValidationError(_("This image cannot be read.")) from None
        return png.getvalue()


class RangeForm(forms.Form):
    low = NumberField(label=_("Lowest value"))
    high = NumberField(label=_("Highest value"))
    constant = NumberField(label=_("CMC: constant"), required=False, min_value=0)
    percent = NumberField(label=_("CMC: percent of the value"), required=False, min_value=0)


class ScopeForm(forms.ModelForm[ScopeItem]):
    class Meta:
        model = ScopeItem
        fields = ["name", "unit", "cmc_unit", "is_accredited"]

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        formset = forms.formset_factory(RangeForm, extra=4, can_delete=True, can_delete_extra=False)
        self.ranges = formset(options.get("data"), initial=self.instance.ranges)

    def clean(self) -> dict[str, Any]:
        if not self.ranges.is_valid():
            raise ValidationError(_("Correct the ranges below."))
        kept = [row for row in self.ranges.cleaned_data if row and not row.get("DELETE")]
        ranges = [{name: row[name] or 0.0 for name in RangeForm.base_fields} for row in kept]
        return {**self.cleaned_data, "ranges": ranges}
