from typing import Any

from django.http import Http404, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import DRAFTERS, Request, allow
from apps.core.imports import Import, Record, import_page
from apps.reports import checks, importing, services, table_form
from apps.reports.models import Report
from apps.reports.results.measuring import NOT_SIMULATED
from apps.reports.results.tables import read_tables, stored
from apps.reports.results.work import Work
from apps.versions import drafts
from apps.versions.pages import draft_page, posted_revision, visible
from labunc.findings import Finding, Level


@allow(DRAFTERS)
def edit(request: Request, pk: int, index: int | None = None) -> HttpResponse:
    report = visible(request, Report, pk)
    tables = read_tables(report.tables)
    if index is None:
        place, table = len(tables), table_form.new_table(report, request.GET.get("source", ""))
    elif index < len(tables):
        place, table = index, tables[index]
    else:
        raise Http404
    form = table_form.TableForm(report, table, request.POST if request.method == "POST" else None)
    if index is not None and not form.is_bound:
        form.show(_findings(report, place), f"tables.{place}")

    def content(_data: Any) -> dict[str, Any]:
        before, after = report.tables[:place], report.tables[place + 1 :]
        return {"tables": stored([*before, form.content(), *after])}

    response = draft_page(request, report, form, content, "reports/table.html", index=index)
    if not isinstance(response, HttpResponseRedirect):
        return response
    if "import" in request.POST:
        return redirect(reverse("reports:import_rows", args=[pk, place]))
    if any(_is_about_a_cell(finding) for finding in _findings(report, place)):
        # It is saved, however wrong. Each finding can now be shown beside its cell.
        return redirect(reverse("reports:table", args=[pk, place]))
    return response


@allow(DRAFTERS)
def import_rows(request: Request, pk: int, index: int) -> HttpResponse:
    report = visible(request, Report, pk)
    if index >= len(report.tables):
        raise Http404
    table, page = read_tables(report.tables)[index], reverse("reports:table", args=[pk, index])

    def save(records: list[Record]) -> str:
        services.add_rows(request.user, report, index, importing.rows(table, records))
        return page

    intro = _("The rows are added after those that the table has.")
    return import_page(
        request, Import(_("Import results"), importing.fields(table), save, page, intro)
    )


@allow(DRAFTERS)
@require_POST
def remove(request: Request, pk: int, index: int) -> HttpResponse:
    report = visible(request, Report, pk)
    kept = report.tables[:index] + report.tables[index + 1 :]
    return redirect(drafts.save(request.user, report, posted_revision(request), tables=kept))


def _findings(report: Report, index: int) -> list[Finding]:
    findings = checks.run(Work(report, only=index), checks.OF_EACH_TABLE)
    return [finding for finding in findings if finding.notice.code != NOT_SIMULATED]


def _is_about_a_cell(finding: Finding) -> bool:
    """Whether it is worth staying on the grid for, unlike a remark on the budget or the rule."""
    return finding.level is not Level.WARNING or finding.notice.field.count(".") > 3
