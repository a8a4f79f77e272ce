from typing import Annotated

from django.http import JsonResponse
from django.utils.translation import gettext
from django.views.decorators.http import require_POST
from pydantic import Field, TypeAdapter, ValidationError

from apps.core.access import STAFF, Request, allow
from labunc.notices import Refusal
from labunc.tables.limits import MAX_COLUMNS
from labunc.tables.paste import Slot, fit_paste

_SLOTS = TypeAdapter[list[Slot]](Annotated[list[Slot], Field(min_length=1, max_length=MAX_COLUMNS)])


@allow(STAFF)
@require_POST
def paste(request: Request) -> JsonResponse:
    """Split what static/js/paste.js sends. Nothing is stored."""
    try:
        slots = _SLOTS.validate_json(request.POST.get("slots", ""))
        fitted = fit_paste(request.POST.get("text", ""), slots)
    except ValidationError:
        return JsonResponse(
            {"notes": [gettext("This value does not have the right form.")]}, status=400
        )
    except Refusal as refusal:
        [cause, *_others] = refusal.notices
        return JsonResponse({"code": cause.code, "notes": [cause.text(gettext)]}, status=400)
    notes = [note.text(gettext) for note in fitted.notes]
    return JsonResponse({"rows": fitted.rows, "notes": notes, "units": fitted.units})
