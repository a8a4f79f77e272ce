from django.http import Http404, HttpResponse, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.core.access import DRAFTERS, Request, allow
from apps.core.imports import Import, import_page
from apps.core.pages import posted
from apps.procedures import budgets, sections, services
from apps.procedures.forms.section import SectionForm
from apps.procedures.forms.starting import STATISTIC, TYPED, PasteForm, SourceForm, source_in
from apps.procedures.models import ProcedureVersion
from apps.procedures.pasting import columns
from apps.procedures.pasting.service import add_points
from apps.procedures.plan import Section
from apps.procedures.problems import problems_of
from apps.procedures.trial.report import Trial
from apps.versions.pages import draft_page, posted_revision, visible
from labunc.findings import Level


@allow(DRAFTERS)
def add(request: Request, pk: int) -> HttpResponse:
    record, offered = visible(request, ProcedureVersion, pk), budgets.sources()
    context = {
        "record": record,
        "pasting": PasteForm(record, offered),
        "typing": SourceForm(offered),
    }
    return render(request, "procedures/add_table.html", context)


@allow(DRAFTERS)
def paste(request: Request, pk: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    form = PasteForm(record, budgets.sources(), data=request.GET)
    if not form.is_valid():
        return redirect(record.url("add_table"))
    choices = form.choices()
    wanted = Import(
        _("Paste a table of points"),
        columns.fields([source.budget for source in choices.sources if source.budget]),
        lambda records: add_points(request.user, record, choices, records),
        record.url("add_table"),
        _("One line for each point or analyte, or for each range with its points in one cell."),
    )
    return import_page(request, wanted)


@allow(DRAFTERS)
def create(request: Request, pk: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    choice = request.GET.get("source", "")
    if choice in (TYPED, STATISTIC):
        section = sections.typed_section() if choice == TYPED else sections.statistic_section()
    elif choice in budgets.sources() and (source := source_in(choice)).budget:
        section = sections.budget_section(source.budget, source.output, set())
    else:
        return redirect(record.url("add_table"))
    index = len(record.planned.sections)
    return _editor(request, SectionForm(record, index, section, **posted(request)), is_new=True)


@allow(DRAFTERS)
def edit(request: Request, pk: int, index: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    form = SectionForm(record, index, _section(record, index), **posted(request))
    if not form.is_bound:
        problems = problems_of(record)
        form.show(problems, Level.STOP)
        form.show([] if problems else Trial(record).doubts(), Level.WARNING)
    return _editor(request, form, is_new=False)


@allow(DRAFTERS)
@require_POST
def remove(request: Request, pk: int, index: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    _section(record, index)
    plan = record.planned.without(index)
    return redirect(services.save(request.user, record, posted_revision(request), plan=plan))


@allow(DRAFTERS)
@require_POST
def move_up(request: Request, pk: int, index: int) -> HttpResponse:
    record = visible(request, ProcedureVersion, pk)
    _section(record, index)
    plan = record.planned.with_moved_up(index)
    return redirect(services.save(request.user, record, posted_revision(request), plan=plan))


def _editor(request: Request, form: SectionForm, *, is_new: bool) -> HttpResponse:
    record, template = form.procedure, "procedures/table.html"
    response = draft_page(
        request, record, form, form.content, template, services.save, is_new=is_new
    )
    if isinstance(response, HttpResponseRedirect):
        under = f"plan.sections.{form.index}."
        if any(problem.field.startswith(under) for problem in problems_of(record)):
            # It is saved, however incomplete. Each problem can now be shown beside its cell.
            return redirect(reverse("procedures:table", args=[record.pk, form.index]))
    return response


def _section(record: ProcedureVersion, index: int) -> Section:
    try:
        return record.planned.sections[index]
    except IndexError:
        raise Http404 from None
