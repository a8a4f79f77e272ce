"""A study as its page and its PDF show it."""

from typing import Any

from apps.studies.display.base import Display
from apps.studies.display.curve import CurveDisplay
from apps.studies.display.limits import BlanksDisplay, LineDisplay
from apps.studies.display.variances import PrecisionDisplay, SamplingDisplay
from apps.studies.kinds import design_of
from apps.studies.models import Kind, StudyVersion

_DISPLAYS: dict[str, type[Display[Any]]] = {
    Kind.PRECISION: PrecisionDisplay,
    Kind.SAMPLING: SamplingDisplay,
    Kind.LIMITS_FROM_LINE: LineDisplay,
    Kind.LIMITS_FROM_BLANKS: BlanksDisplay,
    Kind.CURVE: CurveDisplay,
}


def display_of(study: StudyVersion) -> Display[Any]:
    return _DISPLAYS[study.kind](design_of(study))
