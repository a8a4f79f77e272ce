"""Where a one-time link leads. Its holder sees this one agreement, until it is answered."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.cache import never_cache

from apps.core.access import public
from apps.core.downloads import PDF, download
from apps.core.forms import show_refusal
from apps.core.pages import posted
from apps.decisions import links, services
from apps.decisions.forms.agreements import LinkAnswerForm
from apps.decisions.models import AnswerLink
from apps.decisions.pdf import agreement_pdf
from apps.decisions.views.texts import asked_language, text_context
from labunc.notices import Refusal


@public
@never_cache
def answer(request: HttpRequest, token: str) -> HttpResponse:
    link = links.find(token)
    if link and link == link.agreement.open_link:
        language = asked_language(request) or link.language
        with translation.override(language):
            response = _open_page(request, link, token, language)
    else:
        context = {"is_answered": link and hasattr(link.agreement, "answer")}
        status = 410 if link else 404
        response = render(request, "decisions/link_closed.html", context, status=status)
    response["X-Robots-Tag"] = "noindex"
    return response


def _open_page(request: HttpRequest, link: AnswerLink, token: str, language: str) -> HttpResponse:
    """After an answer it is the receipt. A redirect would lead to a link that has been used."""
    form = LinkAnswerForm(**posted(request), initial={"person": link.name})
    if form.is_valid():
        try:
            services.answer_by_link(link, **form.arguments())
        except Refusal as refusal:
            show_refusal(form, refusal)
    context = {**text_context(link.agreement, language), "form": form, "token": token}
    return render(request, "decisions/by_link.html", context)


@public
def pdf(request: HttpRequest, token: str) -> HttpResponse:
    link = links.find(token)
    if link is None or link != link.agreement.open_link:
        raise Http404
    content = agreement_pdf(link.agreement, asked_language(request) or link.language)
    return download(content, f"{link.agreement.code}.pdf", PDF)
