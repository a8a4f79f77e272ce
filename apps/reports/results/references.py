"""An input that is another row's result, such as "=Repeatability"."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from apps.decisions.characteristics import folded
from apps.reports.results import typed
from apps.reports.results.measurement import Figure
from apps.reports.results.tables import Row, Table
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal


@dataclass(frozen=True)
class References:
    """Only results without an uncertainty can be taken, so none is lost and no circle can form."""

    tables: list[Table]

    def value_of(self, label: str, stage: str, unit: str) -> float:
        """The result of that name, from the same stage of adjustment if there is one."""
        stages = (stage, "both", "")
        named = next(filter(None, (self._rows.get((s, folded(label))) for s in stages)), [])
        if len(named) != 1:
            message = N_("Exactly one result without an uncertainty must be named “%(name)s”.")
            raise Refusal.of("invalid_value", message, name=label)
        [(table, row)], outcome = named, None
        with suppress(Refusal):  # The row shows its own fault.
            outcome = None if row.omitted else typed.measure(table, row).outcome
        if not isinstance(outcome, Figure):
            message = N_("This takes the result of “%(name)s”, which has none yet.")
            raise Refusal.of("invalid_value", message, name=label)
        if bool(row.unit) != bool(unit):
            message = N_("The unit “%(given)s” cannot be converted to “%(wanted)s”.")
            raise Refusal.of("unit_mismatch", message, given=row.unit, wanted=unit)
        convert = convert_difference if table.statistic not in ("", "mean") else convert_value
        return convert(outcome.value, row.unit, unit)

    @cached_property
    def _rows(self) -> dict[tuple[str, str], list[tuple[Table, Row]]]:
        rows: dict[tuple[str, str], list[tuple[Table, Row]]] = {}
        for table in self.tables:
            for row in table.rows if table.statistic or table.without_uncertainty else []:
                rows.setdefault((table.stage, folded(row.label)), []).append((table, row))
        return rows
