"""Read a value from a calibration curve's record."""

import math
from dataclasses import dataclass
from typing import Literal

from apps.studies.kinds.curve import CurveDesign
from apps.studies.models import Kind, StudyVersion
from labunc.metrology.curve import Fit
from labunc.metrology.curve.document import Response, Stimulus
from labunc.metrology.curve.result import read, reading_warnings
from labunc.metrology.finite import out_of_range
from labunc.metrology.student import t_factor
from labunc.notices import N_, Notice, Refusal

PROBABILITY = 0.95


@dataclass(frozen=True)
class Reading:
    """The other variable, with its expanded uncertainty at 95 %. Infinite `dof` are None."""

    variable: Literal["x", "y"]
    value: float
    u: float
    dof: int | None
    k: float
    U: float
    unit: str
    warnings: list[Notice]


@dataclass(frozen=True)
class RecordedCurve:
    x_unit: str
    y_unit: str
    fit: Fit

    def read(self, given: Stimulus) -> Reading:
        """The x of a `Response`, or else the y of an x."""
        other = read(self.fit, given)
        k = t_factor(PROBABILITY, self.fit.dof)
        if not math.isfinite(k * other.u):
            raise out_of_range()
        return Reading(
            "x" if isinstance(given, Response) else "y",
            other.value,
            other.u,
            self.fit.residual_dof if self.fit.curve.is_scaled else None,
            k,
            k * other.u,
            self.x_unit if isinstance(given, Response) else self.y_unit,
            list(reading_warnings(self.fit, [given], [other])),
        )


def curve_of(study: StudyVersion) -> RecordedCurve:
    """Refuses a study of another kind, and a draft that cannot be fitted."""
    if study.kind != Kind.CURVE:
        template = N_("%(label)s is not a calibration curve.")
        raise Refusal.of("invalid_value", template, label=study.label)
    return RecordedCurve(study.unit, study.response_unit, CurveDesign(study).fit)
