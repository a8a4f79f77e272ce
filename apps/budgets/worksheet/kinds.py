"""How each kind of component is asked for."""

from dataclasses import dataclass
from typing import Literal

from django.utils.translation import gettext

from labunc.notices import N_

Form = Literal["number", "size", "percent", "level", "count", "list", "text"]


@dataclass(frozen=True)
class Entry:
    """One field. A "size" follows its component's scale; a "level" is typed in percent."""

    name: str
    label: str
    form: Form = "number"
    required: bool = True

    @property
    def caption(self) -> str:
        return gettext(self.label)

    @property
    def has_unit(self) -> bool:
        return self.form == "size" or self.name in ("values", "x", "range", "offset")


_DOF = Entry("dof", N_("Degrees of freedom"), required=False)
_RELIABILITY = Entry("reliability_percent", N_("or reliability of u, %"), required=False)
_HALF_WIDTH = Entry("half_width", N_("Limits ±a"), "size")
_U = Entry("u", N_("Standard uncertainty u"), "size")


@dataclass(frozen=True)
class Kind:
    """`entries` are always shown, and `further` ones on request."""

    label: str
    help: str
    shape: str
    entries: tuple[Entry, ...]
    further: tuple[Entry, ...] = (_DOF, _RELIABILITY)
    gives_value: bool = False

    @property
    def all_entries(self) -> tuple[Entry, ...]:
        return self.entries + self.further

    @property
    def is_scalable(self) -> bool:
        return any(entry.form == "size" for entry in self.entries)


KINDS = {
    "readings": Kind(
        N_("Repeated readings"),
        N_("Paste a column or a row from a spreadsheet. Their mean is the value."),
        "t",
        (Entry("values", N_("Readings"), "list"),),
        further=(),
        gives_value=True,
    ),
    "summary": Kind(
        N_("A known standard deviation"),
        N_("The value is a mean of n readings. For a pooled s, give its degrees of freedom."),
        "t",
        (
            Entry("s", N_("Standard deviation s"), "size"),
            Entry("n", N_("Readings in the mean, n"), "count"),
            _DOF,
        ),
        further=(),
    ),
    "calibration_line": Kind(
        N_("Read from a calibration line"),
        N_("Paste the standards and their responses. The value is read back from the line."),
        "t",
        (
            Entry("x", N_("Standards, x"), "list"),
            Entry("y", N_("Their responses, y"), "list"),
            Entry("readings", N_("The sample's responses"), "list"),
            Entry("response_unit", N_("Unit of the responses"), "text", required=False),
        ),
        further=(),
        gives_value=True,
    ),
    "certificate": Kind(
        N_("A certificate gives U and k"),
        N_("Give k, or the level of confidence, as the certificate states it."),
        "normal",
        (
            Entry("U", N_("Expanded uncertainty U"), "size"),
            Entry("k", N_("Coverage factor k"), required=False),
            Entry("confidence", N_("or confidence, %"), "level", required=False),
        ),
        further=(Entry("n", N_("Data sets, n"), "count", required=False), _DOF, _RELIABILITY),
    ),
    "rectangular": Kind(
        N_("Limits ±a, any value equally likely"),
        N_("For a tolerance, or a bound of which nothing more is known."),
        "rectangular",
        (_HALF_WIDTH,),
    ),
    "triangular": Kind(
        N_("Limits ±a, the middle most likely"),
        N_("For glassware, or anything adjusted towards its nominal value."),
        "triangular",
        (_HALF_WIDTH,),
    ),
    "arcsine": Kind(
        N_("Limits ±a, the ends most likely"),
        N_("For a quantity that cycles, such as a controlled temperature, or for mismatch."),
        "arcsine",
        (_HALF_WIDTH,),
    ),
    "trapezoidal": Kind(
        N_("Limits ±a, with a flat top"),
        N_("β is the width of the top over that of the base, from 0 to 1."),
        "trapezoidal",
        (_HALF_WIDTH, Entry("beta", N_("Top over base, β"))),
    ),
    "curvilinear_trapezoid": Kind(
        N_("Limits ±a, themselves inexact"),
        N_("Each limit is known only to within ±d."),
        "curvilinear_trapezoid",
        (_HALF_WIDTH, Entry("d", N_("Each limit within ±d"), "size")),
    ),
    "resolution": Kind(
        N_("Resolution of a display"),
        N_("The smallest step that the display or the scale shows."),
        "rectangular",
        (Entry("step", N_("Smallest step"), "size"),),
    ),
    "instrument_spec": Kind(
        N_("An instrument's specification"),
        N_("The terms of the data sheet are added up, and taken as limits."),
        "rectangular",
        (
            Entry("percent_of_reading", N_("Percent of reading"), required=False),
            Entry("percent_of_range", N_("Percent of range"), required=False),
            Entry("range", N_("Measuring range"), required=False),
            Entry("offset", N_("Fixed term"), required=False),
        ),
    ),
    "normal": Kind(
        N_("A standard uncertainty is known"),
        N_("One standard deviation, as from a validation or an earlier evaluation."),
        "normal",
        (_U,),
    ),
    "student_t": Kind(
        N_("A standard uncertainty with few degrees of freedom"),
        N_("Give its degrees of freedom, or how reliable u is thought to be."),
        "t",
        (_U, _DOF, _RELIABILITY),
        further=(),
    ),
}
