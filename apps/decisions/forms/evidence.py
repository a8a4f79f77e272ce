"""The file that shows that a customer agreed outside the portal."""

from email.parser import BytesHeaderParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.forms import UploadField

_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
# Old Word and Excel files are compound files too, but have no stream of this name.
_OUTLOOK_STREAM = "__properties_version1.0".encode("utf-16-le")
_MOST_HEADER_BYTES = 2**18


def _is_eml(content: bytes) -> bool:
    head = content[:_MOST_HEADER_BYTES].removeprefix(b"\xef\xbb\xbf").lstrip()
    return "From" in BytesHeaderParser().parsebytes(head)


def _is_msg(content: bytes) -> bool:
    return content.startswith(_COMPOUND_FILE) and _OUTLOOK_STREAM in content


_MAILS = {"eml": ("message/rfc822", _is_eml), "msg": ("application/vnd.ms-outlook", _is_msg)}


class EvidenceField(UploadField):
    """A PDF, a picture, or an e-mail as a mail program saves it."""

    def __init__(self) -> None:
        super().__init__(
            label=_("Evidence"),
            types=list(self.SIGNATURES),
            megabytes=10,
            required=False,
            help_text=_(
                "The signed form or order as PDF, PNG or JPEG, or the customer's e-mail as an "
                ".eml or .msg file. Up to 10 MB."
            ),
        )
        self.widget.attrs["accept"] += "".join(f",.{extension}" for extension in _MAILS)

    def type_of(self, file: "UploadedFile[Any]") -> str:
        extension = (file.name or "").rpartition(".")[2].lower()
        if extension not in _MAILS:
            return super().type_of(file)
        content_type, is_such = _MAILS[extension]
        if not is_such(file.read()):
            message = gettext("This file is not an e-mail. Save it again from the mail program.")
            raise ValidationError(message)
        return content_type

    def type_names(self) -> list[str]:
        return [*super().type_names(), *map(str.upper, _MAILS)]
