"""Tell the person who types a unit how it is read. static/js/units.js asks."""

from django.http import JsonResponse
from django.utils.translation import gettext
from django.views.decorators.http import require_GET

from apps.core.access import STAFF, Request, allow
from labunc.metrology.inventory import masses
from labunc.metrology.units.explanation import CAUTIONS, explain
from labunc.metrology.units.reader import read_terms
from labunc.notices import Refusal

MOST_UNITS = 50


@allow(STAFF)
@require_GET
def readings(request: Request) -> JsonResponse:
    """For each `unit`, in order. An inventory has its own meanings of a few symbols."""
    read = masses.terms if request.GET.get("of") == "inventory" else read_terms
    answers = []
    for text in request.GET.getlist("unit")[:MOST_UNITS]:
        try:
            notices = explain(text, read)
            is_caution = any(notice.code in CAUTIONS for notice in notices)
        except Refusal as refusal:
            notices, is_caution = refusal.notices, True
        answers.append({"text": " ".join(n.text(gettext) for n in notices), "caution": is_caution})
    return JsonResponse({"readings": answers})
