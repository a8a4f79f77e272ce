"""What a report took from the standards, as its page shows it."""

from typing import NamedTuple

from apps.budgets.display.names import Names
from apps.reports.snapshot import Snapshot, Taken
from labunc.metrology.rounding import plain, significant
from labunc.metrology.standards.figures import with_unit


class TakenLine(NamedTuple):
    input: str
    record: str
    point: str
    value: str
    uncertainty: str


def taken_lines(snapshot: Snapshot) -> list[TakenLine]:
    """Rows that took the same, as before and after an adjustment, give one line."""
    return list(dict.fromkeys(_line(taken) for row in snapshot.results for taken in row.taken))


def _line(taken: Taken) -> TakenLine:
    def rounded(number: float) -> str:
        return with_unit(float(significant(number, 4)), taken.unit)

    uncertainty = ""
    if taken.U is not None:
        uncertainty = f"U = {rounded(taken.U)}, k = {plain(round(taken.k or 0, 2))}"
    elif taken.half_width is not None:
        uncertainty = f"±{rounded(taken.half_width)}"
    value = with_unit(taken.value, taken.unit) if taken.part == "value" else rounded(taken.value)
    name, record = Names(None).shown(taken.input), f"{taken.standard}, {taken.record}"
    return TakenLine(name, record, taken.point, value, uncertainty)
