"""From a text file's bytes to its text."""

import codecs
import re
from contextlib import suppress

from labunc.notices import N_, Notice, Refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_A_TABLE = re.compile(r"[\x00-\x08]|\A\s*(?:%PDF-|<\?xml|<!doctype|<html|<table)", re.I)


def decode(data: bytes, encoding: str | None) -> tuple[str, list[Notice]]:
    """The text, with a warning if its code page had to be inferred."""
    warnings = []
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if not encoding and not (encoding := _unicode_form(data)):
        _require_text(data.decode("latin-1"))
        encoding = _code_page(data)
        template = N_("The file was read as %(encoding)s. Check that its letters look right.")
        warnings.append(Notice.of("encoding_assumed", template, encoding=encoding))
    try:
        text = data.decode(encoding)
    except (ValueError, LookupError):
        raise Refusal.of(
            "wrong_encoding", N_("The file cannot be read as %(encoding)s."), encoding=encoding
        ) from None
    _require_text(text)
    return text, warnings


def unreadable() -> Refusal:
    return Refusal.of(
        "unreadable_file",
        N_(
            "This is not a CSV, TSV, xlsx or xls file, or it is damaged or has a password. "
            "Save it again as xlsx or CSV."
        ),
    )


def _require_text(text: str) -> None:
    if _NOT_A_TABLE.search(text):
        raise unreadable()


def _unicode_form(data: bytes) -> str | None:
    if data.count(0) > len(data) / 5:
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def _code_page(data: bytes) -> str:
    """CP949 or cp1252. Statistical detectors need more letters than a table's header has.

    "°C" and "µg" in cp1252 are valid CP949 too, but as rare syllables. Real Korean keeps to the
    symbols and everyday syllables of KS X 1001: lead bytes A1 to C8, trail bytes from A1.
    """
    with suppress(UnicodeDecodeError):
        data.decode("cp949")
        pairs = re.findall(rb"[\x81-\xfe].", data)
        if sum(0xA1 <= lead <= 0xC8 and trail >= 0xA1 for lead, trail in pairs) > len(pairs) * 0.7:
            return "cp949"
    with suppress(UnicodeDecodeError):
        # Western words have an accent here and there; other scripts come out as runs of them.
        other_script = re.search(r"[^\x00-\x7f\xa0]{4}", data.decode("cp1252"))
        damaged_utf8 = not data.decode(errors="ignore").isascii()
        if not other_script and not damaged_utf8:
            return "cp1252"
    raise Refusal.of(
        "ambiguous_encoding",
        N_("The file's encoding is not clear. Choose it, or save the file as CSV UTF-8."),
    )
