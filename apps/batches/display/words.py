from django.utils.translation import gettext

from apps.batches.observed import Point
from apps.core.grid.display import Message
from labunc.findings import Level
from labunc.notices import N_

STAGES = {"before": N_("As found"), "after": N_("As left"), "both": N_("As found and as left")}


def stage_name(stage: str) -> str:
    return gettext(STAGES[stage]) if stage else ""


def point_name(point: Point) -> str:
    return f"{point.label} ({stage_name(point.stage)})" if point.stage else point.label


def level_name(level: Level) -> str:
    return Message(level, "", None).title
