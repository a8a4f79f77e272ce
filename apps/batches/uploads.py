"""Files on their way through a page. They travel with it, so that nothing is stored too early."""

import base64
import json
from contextlib import suppress
from dataclasses import dataclass

from django import forms
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext

from apps.batches.files.contents import FileContents
from apps.batches.files.reading import MOST_FILES, Source
from apps.core.imports.form import QUESTIONS, SourceForm
from apps.procedures.mapping import FileMapping, Use
from labunc.metrology.schema import parse
from labunc.notices import N_, Refusal
from labunc.tables import MAX_BYTES
from labunc.tables.limits import MEGABYTE


def encoded(meaning: Use | str | None) -> str:
    """As the value of an option."""
    if isinstance(meaning, Use):
        return meaning.model_dump_json(exclude_defaults=True)
    return "" if meaning is None else json.dumps(meaning)


@dataclass(frozen=True)
class KeptFile:
    name: str
    form: SourceForm

    @property
    def source(self) -> Source:
        return Source(self.name, self.form.cleaned_data["source"], self.form.read)

    def questions(self, contents: FileContents) -> list[forms.BoundField]:
        """Those of the reader, about the sheet, the encoding or the decimal mark."""
        table, notices = contents.table, [*contents.faults, *contents.remarks]
        offer = contents.faults[0].values if contents.faults else {}
        return self.form.questions(
            {QUESTIONS.get(notice.code, "") for notice in notices},
            table.sheets if table else offer.get("choices", []),
            table.tables if table else offer.get("table_choices", []),
        )


def files_of(request: HttpRequest) -> list[KeptFile]:
    """Those that the page carried and that were not taken off, then the new ones and the paste."""
    data, uploads = request.POST.copy(), request.FILES.getlist("upload")
    named = {f"file{n}": data[f"file{n}-name"] for n in range(100) if f"file{n}-name" in data}
    free = (f"file{n}" for n in range(100) if f"file{n}" not in {*named, data.get("remove")})
    named.pop(data.get("remove", ""), None)
    if len(named) + len(uploads) > MOST_FILES:
        message = N_("At most %(most)s files can be added at once.")
        raise Refusal.of("too_large", message, field="upload", most=MOST_FILES)
    carried = sum(len(data.get(f"{prefix}-kept", "")) for prefix in named) * 3 // 4
    if carried + sum(upload.size or 0 for upload in uploads) > MAX_BYTES:
        message = N_("This is larger than the limit of %(limit)s MB.")
        raise Refusal.of("too_large", message, field="upload", limit=MAX_BYTES // MEGABYTE)
    new = [(upload.name or "", upload.read()) for upload in uploads]
    if data.get("paste", "").strip():
        new.append((gettext("pasted") + ".txt", str(data["paste"]).encode("utf-8-sig")))
    for (name, content), prefix in zip(new, free, strict=False):
        named[prefix], data[f"{prefix}-kept"] = str(name), base64.b64encode(content).decode()
    return [_kept(str(name), prefix, data) for prefix, name in named.items()]


def _kept(name: str, prefix: str, data: QueryDict) -> KeptFile:
    form = SourceForm(data)
    form.prefix = prefix
    if not form.is_valid():
        message = N_("%(file)s is empty, or could not be read. Choose it again.")
        raise Refusal.of("no_data", message, field="upload", file=name[:100])
    return KeptFile(name, form)


def answers_of(data: QueryDict, known: FileMapping) -> FileMapping:
    """What was known, with each meaning that the person has chosen or changed on the page."""
    with suppress(ValueError):  # A Refusal is one too.
        known = parse(FileMapping, json.loads(data.get("answers", "")))
    for topic, text, meant, chosen in zip(
        *(data.getlist(name) for name in ("topic", "text", "meant", "meaning")), strict=False
    ):
        if not (chosen or meant) and topic == "columns" and "leaves_out_others" in data:
            chosen = encoded(Use(role="ignored"))
        if chosen and chosen != meant:
            with suppress(ValueError):
                known = known.overlaid(parse(FileMapping, {topic: {text: json.loads(chosen)}}))
    return known


def without(mapping: FileMapping, entry: str) -> FileMapping:
    """`entry` is its topic and its text, as in "columns:Pb 208"."""
    topic, _colon, text = entry.partition(":")
    parts = {
        name: {t: m for t, m in part.items() if (name, t) != (topic, text)}
        for name, part in mapping
    }
    return mapping.model_copy(update=parts)
