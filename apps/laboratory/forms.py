import io

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from PIL import Image

from apps.core.forms import UnitField, UploadField, form_field
from apps.core.grid import Column, GridField, Row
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
        label=_("Image"),
        types=["image/png", "image/jpeg"],
        megabytes=5,
        required=False,
        help_text=_("PNG or JPEG, up to 5 MB. Save without a file to remove the image."),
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


class ScopeForm(forms.ModelForm[ScopeItem]):
    ranges = GridField(
        [
            Column("low", _("Lowest value"), "number", required=True),
            Column("high", _("Highest value"), "number", required=True),
            Column("constant", _("CMC: constant"), "number"),
            Column("percent", _("CMC: percent of the value"), "number", unit="%"),
        ],
        label=_("Ranges"),
        help_text=_(
            "A result beyond the ranges is marked as outside the scope; with no range, none is. "
            "The CMC is the least expanded uncertainty, at about 95 %, that a calibration "
            "certificate may state."
        ),
    )

    class Meta:
        model = ScopeItem
        fields = ["name", "unit", "cmc_unit", "is_accredited", "ranges"]
        field_classes = {"unit": UnitField, "cmc_unit": UnitField}

    def clean_ranges(self) -> list[Row]:
        return [{"constant": 0.0, "percent": 0.0} | row for row in self.cleaned_data["ranges"]]
