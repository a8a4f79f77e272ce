from itertools import compress
from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Exists, Max, Min, OuterRef, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.access import DRAFTERS, READERS, Request, allow
from apps.core.figures import aligned
from apps.core.forms import ReasonForm
from apps.core.imports import Import, Record, column, import_page
from apps.core.pages import PAGE_SIZE, form_page, paginate, posted, query_id, search_text
from apps.trueness.failures import unanswered_on
from apps.trueness.forms.charts import (
    BaselineForm,
    ChartForm,
    ControlActionForm,
    PeriodForm,
    ResultForm,
    TargetForm,
)
from apps.trueness.models import Chart, Failure
from apps.trueness.series import Series, rule_names, shown_value
from apps.trueness.services import budgets, charts
from labunc.metrology.rounding import plain
from labunc.notices import N_, Refusal


@allow(READERS)
def index(request: Request) -> HttpResponse:
    found = Chart.objects.visible_to(request.user)
    if text := search_text(request):
        found = found.filter(
            Q.create([(f"{name}__icontains", text) for name in charts.NAMES], Q.OR)
        )
    failed = Failure.objects.unanswered().filter(baseline__chart=OuterRef("pk"))
    found = found.annotate(
        count=Count("results"), latest=Max("results__day"), needs_action=Exists(failed)
    )
    page = paginate(request, found.order_by(*charts.NAMES))
    return render(request, "trueness/charts.html", {"page": page})


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    chart = _chart(request, pk)
    return render(request, "trueness/chart.html", {"form": ResultForm(), **_shown(request, chart)})


@allow(DRAFTERS)
def create(request: Request) -> HttpResponse:
    return form_page(
        request,
        ChartForm(**posted(request)),
        lambda content: charts.create(request.user, **content),
        title=_("New control chart"),
        button=_("Save"),
        cancel=reverse("charts:list"),
    )


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    chart = _chart(request, pk)
    return form_page(
        request,
        ChartForm(**posted(request), instance=chart),
        lambda content: charts.update(request.user, chart, **content),
        title=str(chart),
        button=_("Save"),
        cancel=chart.get_absolute_url(),
    )


@allow(DRAFTERS)
def add(request: Request, pk: int) -> HttpResponse:
    chart = _chart(request, pk)

    def save(row: dict[str, Any]) -> Chart:
        try:
            return charts.add_results(request.user, chart, [row])
        except Refusal as refusal:
            raise charts.of_the_only_row(refusal) from None

    form, cancel = ResultForm(**posted(request)), chart.get_absolute_url()
    return form_page(request, form, save, title=chart, button=_("Add the result"), cancel=cancel)


@allow(DRAFTERS)
def paste(request: Request, pk: int) -> HttpResponse:
    chart = _chart(request, pk)
    names = (chart.analyte, "값", "측정값")
    fields = [
        column("day", N_("Date"), "date", required=True, names=("일자", "측정일")),
        column(
            "value", N_("Result"), "number", required=True, names=names, unit=chart.unit or None
        ),
        column("note", N_("Note"), names=("notes", "remark", "comment", "비고")),
    ]

    def save(records: list[Record]) -> Chart:
        rows = [each.values for each in records]
        are_new = charts.add_new_results(request.user, chart, rows, by_value=True)
        new = list(compress(records, are_new))
        if not new:
            raise Refusal.of("conflict", N_("All these results are on the chart already."))
        if known := len(records) - len(new):
            words = _("Rows left out, as the chart has that day and result already: %(n)s.")
            messages.warning(request, words % {"n": known})
        records[:] = new  # the page counts and numbers its rows by this list
        return chart

    intro = _(
        "You can paste the whole sheet: results that the chart has already are left out. Results "
        "of one day keep the order of the rows."
    )
    title, cancel = _("Paste control results"), chart.get_absolute_url()
    return import_page(request, Import(title, fields, save, cancel, intro, charts.MOST_AT_ONCE))


@allow(DRAFTERS)
def limits(request: Request, pk: int) -> HttpResponse:
    chart = _chart(request, pk)
    whole = chart.counted.aggregate(first_day=Min("day"), last_day=Max("day"))
    return form_page(
        request,
        BaselineForm(**posted(request), initial=whole),
        lambda period: charts.fix_limits(request.user, chart, **period),
        title=_("Fix the limits"),
        intro=_(
            "Choose a baseline: a period in which the method was stable, with 20 results or more. "
            "Its mean and standard deviation then stay fixed."
        ),
        button=_("Fix the limits"),
        cancel=chart.get_absolute_url(),
    )


@allow(DRAFTERS)
def target(request: Request, pk: int) -> HttpResponse:
    chart = _chart(request, pk)
    return form_page(
        request,
        TargetForm(chart, **posted(request)),
        lambda data: charts.set_target(request.user, chart, **data),
        title=f"{_('Set a target')}: {chart}",
        intro=_(
            "A target takes the place of a baseline. It suits a new chart, since limits from a few "
            "results flag many good ones."
        ),
        button=_("Save"),
        cancel=chart.get_absolute_url(),
    )


@allow(DRAFTERS)
def action(request: Request, pk: int) -> HttpResponse:
    chart = _chart(request, pk)
    form = ControlActionForm(chart, query_id(request, "result"), **posted(request))
    if not (form.offered or form.is_bound):
        messages.info(request, _("No control on this chart is waiting for an action."))
        return redirect(chart)
    return form_page(
        request,
        form,
        lambda data: charts.record_action(request.user, chart, **data),
        title=f"{_('Record the action taken')}: {chart}",
        intro=_("This lifts the hold. Say also what was done about the samples of that run."),
        button=_("Save"),
        cancel=chart.get_absolute_url(),
    )


@allow(DRAFTERS)
def exclude(request: Request, pk: int, result: int) -> HttpResponse:
    chart = _chart(request, pk)
    found = get_object_or_404(chart.results, pk=result)
    return form_page(
        request,
        ReasonForm(**posted(request)),
        lambda data: charts.exclude(request.user, found, data["reason"]),
        title=f"{_('Exclude')}: {found.day}, {plain(found.value)} {chart.unit}",
        intro=_(
            "For a result with a known mistake. It stays on record, but leaves the chart. If it "
            "is out, it still needs an action."
        ),
        button=_("Exclude"),
        cancel=chart.get_absolute_url(),
    )


def _chart(request: Request, pk: int) -> Chart:
    return get_object_or_404(Chart.objects.visible_to(request.user), pk=pk)


def _shown(request: Request, chart: Chart) -> dict[str, Any]:
    series, period = Series(chart), PeriodForm(request.GET)
    chosen = period.cleaned_data if period.is_valid() else {}
    start, end, rules = chosen.get("start"), chosen.get("end"), series.rules_by_id()
    within = {key: day for key, day in (("day__gte", start), ("day__lte", end)) if day}
    ids = chart.results.filter(**within).reverse().values_list("id", flat=True)
    listed: Any = ids
    if chosen.get("flagged"):
        flagged = {*rules, *ids.exclude(failure=None)}
        listed = [pk for pk in ids if pk in flagged]
    page = Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page"))
    results = chart.results.filter(pk__in=list(page)).reverse()
    results = results.select_related("exclusion", "recorded_by", "failure__action__recorded_by")
    values = aligned([shown_value(result.value, series.baseline) for result in results])
    return {
        "chart": chart,
        "series": series,
        "period": period,
        "unanswered": unanswered_on(chart).count(),
        "findings": budgets.checked_values_for(chart),
        "figure": series.figure(start, end),
        "page": page,
        "rows": [
            (result, value, rule_names(rules.get(result.pk, [])))
            for result, value in zip(results, values, strict=True)
        ],
    }
