import io

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from PIL import Image

from apps.core.forms import UploadField, form_field
from apps.laboratory.models import Laboratory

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
            "contact",
            "accreditation_body",
            "accreditation_number",
            "test_number_pattern",
            "calibration_number_pattern",
            "rounds_up",
            "allows_self_approval",
        ]
        formfield_callback = form_field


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
