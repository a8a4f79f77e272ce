"""What each kind of study holds, and the calculation document that follows from it."""

from typing import Any

from apps.studies.kinds.base import Design
from apps.studies.kinds.curve import CurveDesign
from apps.studies.kinds.limits import BlanksDesign, LineDesign
from apps.studies.kinds.precision import PrecisionDesign
from apps.studies.kinds.sampling import SamplingDesign
from apps.studies.models import Kind, StudyVersion

DESIGNS: dict[str, type[Design[Any, Any, Any]]] = {
    Kind.PRECISION: PrecisionDesign,
    Kind.SAMPLING: SamplingDesign,
    Kind.LIMITS_FROM_LINE: LineDesign,
    Kind.LIMITS_FROM_BLANKS: BlanksDesign,
    Kind.CURVE: CurveDesign,
}


def design_of(study: StudyVersion) -> Design[Any, Any, Any]:
    return DESIGNS[study.kind](study)
