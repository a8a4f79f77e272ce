from collections.abc import Callable, Sequence
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext

from apps.core.downloads import XLSX, download
from apps.core.imports.attempt import Attempt, Import
from apps.core.imports.form import SourceForm
from apps.core.pages import posted
from labunc.notices import Notice, Refusal
from labunc.tables import Sheet, write_workbook
from labunc.tables.mapping import Field, Kind, Record


def column(
    key: str, label: str, kind: Kind = "text", *, names: Sequence[str] = (), **more: Any
) -> Field:
    """A field whose `label`, marked with `N_`, is recognised as a header in every language."""
    labels = [translation.override(code)(gettext)(label) for code, _name in settings.LANGUAGES]
    return Field(key, gettext(label), kind, names=[*labels, *names], **more)


def each_row(records: list[Record], save: Callable[[Record], object]) -> None:
    """Save each record; refuse at the end with the causes of all that were refused."""
    causes: list[Notice] = []
    for index, record in enumerate(records):
        try:
            save(record)
        except Refusal as refusal:
            causes += refusal.under(f"rows.{index}").notices
    if causes:
        raise Refusal(causes)


def import_page(request: HttpRequest, wanted: Import) -> HttpResponse:
    if request.method == "GET" and "template" in request.GET:
        headings = [f"{f.label} ({f.unit})" if f.unit else f.label for f in wanted.fields]
        return download(write_workbook([Sheet(wanted.title, [headings])]), "template.xlsx", XLSX)
    form = SourceForm(**posted(request))
    context = {"wanted": wanted, "form": form}
    if not form.is_valid():
        return render(request, "imports/source.html", context)
    attempt = Attempt(request.POST, form, wanted)
    if attempt.outcome is not None:
        messages.success(request, gettext("Rows imported: %(n)s.") % {"n": len(attempt.records)})
        for remark in attempt.dropped:
            messages.warning(request, remark.text(gettext))
        return redirect(attempt.outcome)
    return render(request, "imports/preview.html", context | {"attempt": attempt})
