from typing import Any

from django import template
from django.db import models

from apps.audit import display
from apps.audit.models import Event

register = template.Library()
register.filter(display.action_text)
register.filter(display.subject_kind)
register.filter(display.changed_fields)


@register.inclusion_tag("audit/_history.html", takes_context=True)
def history(context: template.Context, subject: models.Model) -> dict[str, Any]:
    """A card with the record's latest events, for those who may read the trail."""
    events = Event.objects.visible_to(context["user"]).about(subject)
    return {"events": events.defer("before", "after")[:30]}
