import hashlib

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache

from apps.core.access import public
from apps.core.pages import posted
from apps.reports.forms import CompareForm
from apps.reports.models import Report


@public
@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """Where the QR code leads. It shows whether the report stands, and none of its content."""
    report = get_object_or_404(Report.objects.issued().for_list(), verification_token=token)
    form, matches = CompareForm(**posted(request)), None
    if form.is_valid():
        assert report.pdf is not None
        matches = hashlib.sha256(form.cleaned_data["pdf"].read()).hexdigest() == report.pdf.sha256
    context = {"record": report, "form": form, "matches": matches}
    response = render(request, "reports/verify.html", context)
    response["X-Robots-Tag"] = "noindex"
    return response
