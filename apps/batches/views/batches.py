"""The list, the page on which a batch is reviewed, and the steps that are taken there."""

from collections.abc import Mapping

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.signing import confirm_password
from apps.batches import exports
from apps.batches.content import Composer
from apps.batches.display import run
from apps.batches.display.questions import NONE, questions_of
from apps.batches.display.review import Review
from apps.batches.forms import DetailsForm, PeriodForm
from apps.batches.layout import Layout
from apps.batches.models import Batch
from apps.batches.services import batches, review, simulating
from apps.batches.sheet.run import points_of_a_run
from apps.batches.views.records import visible_batch
from apps.core.access import DRAFTERS, EVERYONE, MANAGERS, READERS, STAFF, Request, allow
from apps.core.forms import MOST_TEXT, show_refusal
from apps.core.pages import form_page, paginate, posted, query_id, search_text
from apps.customers.models import Customer
from apps.decisions.models import Agreement
from apps.equipment.models import Item
from apps.reports.models import Report
from apps.versions.views import reason_page
from labunc.notices import Refusal

_REASON = "reason."


@allow(READERS)
def index(request: Request) -> HttpResponse:
    listed = Batch.objects.visible_to(request.user)
    if text := search_text(request):
        listed = listed.mentioning(text)
    if procedure := query_id(request, "procedure"):
        listed = listed.filter(procedure=procedure)
    if request.GET.get("state") == "unfinished":
        listed = listed.unfinished()
    page = paginate(request, listed)
    page.object_list = list(Batch.objects.filter(pk__in=[each.pk for each in page]).counted())
    return render(request, "batches/list.html", {"page": page})


@allow(READERS)
def detail(request: Request, pk: int) -> HttpResponse:
    return _page(request, visible_batch(request, pk))


def _page(
    request: Request,
    batch: Batch,
    reasons: Mapping[str, str] | None = None,
    ticked: Mapping[int, int] | None = None,
) -> HttpResponse:
    if batch.job and batch.job.is_unfinished:
        return render(request, "batches/working.html", {"batch": batch})
    shown = Review(batch, request.user, reasons)
    files = list(batch.files.select_related("file", "added_by").defer("file__content"))
    context = {
        "batch": batch,
        "review": shown,
        "ticked": ticked,
        "questions": questions_of(Composer(batch, shown.layout), shown.items),
        "quality": run.quality_rows(batch),
        "files": files,
        "has_a_run": bool(points_of_a_run(shown.layout)),
        "has_lines": any(file.lines for file in files),
    }
    return render(request, "batches/detail.html", context)


@allow(STAFF)
def progress(request: Request, pk: int) -> HttpResponse:
    """Polled while the PDFs are made. It reloads the page when the last one is."""
    batch = visible_batch(request, pk)
    if not batch.issuing_count:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "batches/_issuing.html", {"batch": batch})


@allow(READERS)
def lines(request: Request, pk: int) -> HttpResponse:
    batch = visible_batch(request, pk)
    context = {"batch": batch, "lines": run.lines_of(batch, Layout(batch.procedure))}
    return render(request, "batches/lines.html", context)


@allow(DRAFTERS)
def edit(request: Request, pk: int) -> HttpResponse:
    batch = visible_batch(request, pk)
    form = DetailsForm(Layout(batch.procedure), **posted(request), instance=batch)
    return form_page(
        request,
        form,
        lambda _data: batches.update(request.user, batch, **form.details()),
        title=str(batch),
        intro=_("These go into each report of the batch that has not been signed."),
        button=_("Save"),
        cancel=batch.get_absolute_url(),
    )


@allow(DRAFTERS)
@require_POST
def answer(request: Request, pk: int) -> HttpResponse:
    batch, actor, data = visible_batch(request, pk), request.user, request.POST
    ids, chosen = _numbers(data.getlist("item")), _numbers([data.get("choice", "")])
    if not (chosen or data.get("choice") == NONE):
        messages.error(request, _("Choose an answer."))
        return redirect(batch)
    item = get_object_or_404(batch.items, pk__in=ids[:1])
    if data.get("topic") == "customer":
        batches.name_customer(actor, batch, ids, get_object_or_404(Customer, pk__in=chosen))
    elif data.get("topic") == "agreement" and item.customer:
        agreement = get_object_or_404(Agreement, pk__in=chosen) if chosen else None
        batches.choose_agreement(actor, batch, item.customer, agreement)
    else:
        batches.identify(actor, item, get_object_or_404(Item, pk__in=chosen) if chosen else None)
    return redirect(batch)


def _numbers(texts: list[str]) -> list[int]:
    return [int(text) for text in texts if text.isascii() and text.isdigit() and len(text) < 19]


@allow(DRAFTERS)
@require_POST
def check(request: Request, pk: int) -> HttpResponse:
    return redirect(batches.check_again(request.user, visible_batch(request, pk)))


@allow(DRAFTERS)
@require_POST
def simulate(request: Request, pk: int) -> HttpResponse:
    return redirect(simulating.simulate(request.user, visible_batch(request, pk)))


@allow(DRAFTERS)
@require_POST
def submit(request: Request, pk: int) -> HttpResponse:
    return redirect(review.submit(request.user, visible_batch(request, pk)))


@allow(MANAGERS)
@require_POST
def issue(request: Request, pk: int) -> HttpResponse:
    """It has no `form_token`, so that a refusal is shown without the write lock."""
    batch = visible_batch(request, pk)
    texts = {name: str(text).replace("\0", "")[:MOST_TEXT] for name, text in request.POST.items()}
    reasons = {
        name.removeprefix(_REASON): texts[name] for name in texts if name.startswith(_REASON)
    }
    pairs = (_numbers(text.split(":")) for text in request.POST.getlist("report"))
    seen = {pair[0]: pair[1] for pair in pairs if len(pair) == 2}
    try:
        confirm_password(request)
        return redirect(review.sign(request.user, batch, seen, reasons))
    except Refusal as refusal:
        # The page is shown again here, so that the typed reasons are not lost.
        for notice in refusal.notices:
            messages.error(request, notice.text(_))
        return _page(request, batch, reasons, seen)


@allow(MANAGERS)
def send_back(request: Request, pk: int) -> HttpResponse:
    intro = _("Every report of the batch that is in review becomes a draft again.")
    return reason_page(request, visible_batch(request, pk), review.send_back, _("Return"), intro)


@allow(DRAFTERS)
def discard(request: Request, pk: int) -> HttpResponse:
    intro = _("Its drafts are removed. Its files stay, and its controls stay on their charts.")
    return reason_page(request, visible_batch(request, pk), batches.discard, _("Discard"), intro)


@allow(READERS)
def raw_file(request: Request, pk: int, file: int) -> HttpResponse:
    return get_object_or_404(visible_batch(request, pk).files, pk=file).file.download()


@allow(READERS)
def pdfs(request: Request, pk: int) -> HttpResponse:
    return exports.pdfs_of(visible_batch(request, pk))


@allow(EVERYONE)
def results(request: Request) -> HttpResponse:
    """A customer's results as one workbook."""
    form = PeriodForm(request.user, data=request.GET)
    if form.is_valid():
        try:
            return exports.results_of(form.chosen(Report.objects.visible_to(request.user)))
        except Refusal as refusal:
            show_refusal(form, refusal)
    return render(request, "batches/results.html", {"form": form})
