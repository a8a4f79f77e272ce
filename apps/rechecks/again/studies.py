from copy import copy

from django.utils import translation

from apps.rechecks.comparison import Change, Comparison, Printed
from apps.studies.display import display_of
from apps.studies.models import StudyVersion


@translation.override("en")
def compare(kept: StudyVersion) -> Comparison:
    """By the figures at the head of its page."""
    fresh = copy(kept)
    fresh.document = fresh.result = None
    was, now = (dict(display_of(study).headline()) for study in (kept, fresh))
    changes = (
        Change(
            name=name, was=Printed(text=text), now=Printed(text=now[name]) if name in now else None
        )
        for name, text in was.items()
        if now.get(name) != text
    )
    return Comparison.of(len(was), changes)
