"""The kinds of uncertainty component. Each is one class, which says all about it."""

from collections.abc import Mapping
from typing import Annotated, Any, get_args

from pydantic import Field

from labunc.metrology.budget.kinds.base import (
    About,
    Entry,
    Form,
    Kind,
    OnCurve,
    Prose,
    SampleSize,
    Stated,
    Title,
    UnitText,
)
from labunc.metrology.budget.kinds.curve import FromCurve
from labunc.metrology.budget.kinds.type_a import CalibrationLine, Measured, Readings, Summary
from labunc.metrology.budget.kinds.type_b import (
    Arcsine,
    Certificate,
    CurvilinearTrapezoid,
    InstrumentSpec,
    Normal,
    Rectangular,
    Resolution,
    StudentT,
    Trapezoidal,
    Triangular,
)

__all__ = [
    "KINDS",
    "About",
    "AnyKind",
    "CalibrationLine",
    "Certificate",
    "Entry",
    "Form",
    "FromCurve",
    "InstrumentSpec",
    "Kind",
    "Measured",
    "OnCurve",
    "Prose",
    "Readings",
    "Rectangular",
    "SampleSize",
    "Stated",
    "Title",
    "UnitText",
    "read_kind",
]

# In the order in which the editor offers them.
_Kinds = (
    Readings
    | Summary
    | CalibrationLine
    | FromCurve
    | Certificate
    | Rectangular
    | Triangular
    | Arcsine
    | Trapezoidal
    | CurvilinearTrapezoid
    | Resolution
    | InstrumentSpec
    | Normal
    | StudentT
)
AnyKind = Annotated[_Kinds, Field(discriminator="kind")]
_CLASSES: dict[str, type[Kind]] = {
    get_args(kind.model_fields["kind"].annotation)[0]: kind for kind in get_args(_Kinds)
}
KINDS = {name: kind.about for name, kind in _CLASSES.items()}


def read_kind(component: Mapping[str, Any]) -> Kind:
    """A component of a document that has been validated before."""
    return _CLASSES[component["kind"]].model_construct(**component)
