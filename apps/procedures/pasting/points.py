"""One line of a table of points: its rows, and the limits that it gives them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from apps.budgets.models import BudgetVersion
from apps.core.imports import Record
from apps.procedures.budgets import result_unit
from apps.procedures.models import ProcedureVersion
from apps.procedures.pasting.columns import INPUT
from apps.procedures.plan import Section
from apps.procedures.sections import point_name
from apps.procedures.units import converts
from apps.reports.results.tables import Row
from labunc.metrology.rounding import plain
from labunc.metrology.schema import parse
from labunc.metrology.units import convert_difference, convert_value
from labunc.notices import N_, Refusal

_RANGE = re.compile(r"±?(\d+(?:\.\d+)?)\s*(\S+)")
_SHARES = ("percent_of_reading", "percent_of_range")


@dataclass(frozen=True)
class Source:
    """A budget and its output; or neither, for results that are typed."""

    budget: BudgetVersion | None = None
    output: str = ""

    @property
    def input_units(self) -> dict[str, str]:
        return {each.name: each.unit for each in self.budget.sample_inputs} if self.budget else {}

    def measures(self, unit: str) -> bool:
        own = [result_unit(self.budget, self.output)] if self.budget else []
        return any(converts(unit, each) for each in (*own, *self.input_units.values()))


@dataclass(frozen=True)
class Line:
    record: Record
    source: Source

    def __getitem__(self, key: str) -> Any:
        return self.record.values.get(key)

    @property
    def unit(self) -> str:
        """Of its points, and of any figure of that kind whose heading names none."""
        return unit_of(self.record)

    @property
    def result_unit(self) -> str:
        budget = self.source.budget
        if budget:
            return result_unit(budget, self.source.output)
        return self["unit"] or self._heading_unit("upper", "lower", "loq") or self.unit

    def rows(self, procedure: ProcedureVersion, section: Section) -> Iterator[Row]:
        nominal_unit = section.table.nominal_unit or self.result_unit
        shared = {
            "range": self["range"],
            "method": self["method"],
            "members": self["members"] or "",
            "inputs": {
                name: plain(self._size(INPUT + name, unit))
                for name, unit in self.source.input_units.items()
                if self[INPUT + name] is not None
            },
            "loq": "" if self["loq"] is None else plain(self._size("loq", self.result_unit)),
            "decimals": _whole(self["decimals"]),
        }
        if self.source.budget is None:
            shared |= {key: "" if self[key] is None else self[key] for key in ("U", "k")}
            if self.record.units["U"] == "%" and isinstance(self["U"], float):
                shared["U"] = f"{plain(self['U'])} %"
            elif isinstance(self["U"], float):
                shared["U"] = plain(self._size("U", self.result_unit))
            shared["unit"] = self.result_unit
        if not self["points"]:
            yield parse(Row, shared | {"label": self["label"]})
        given_unit = self.record.units["points"] or self.unit or nominal_unit
        for point in self["points"]:
            name = point_name(procedure, self["range"], point, given_unit)
            if self["label"]:
                name = f"{self['label']}, {name}" if len(self["points"]) > 1 else self["label"]
            nominal = plain(_tidy(convert_value(point, given_unit, nominal_unit)))
            yield parse(Row, shared | {"label": name, "nominal": nominal})

    def limits(self, *, is_error: bool) -> dict[str, Any]:
        """A characteristic without its name; empty if the line has no limits."""
        is_own = converts(self.unit, self.result_unit)
        has_shares = any(self[key] for key in _SHARES)
        named = "" if has_shares else self._heading_unit("upper", "lower", "offset")
        unit = named or (self.unit if is_own else self.result_unit)
        limits: dict[str, Any] = {
            key: self._size(key, unit) for key in ("lower", "upper") if self[key] is not None
        }
        mpe = {key: self[key] for key in _SHARES if self[key]}
        if self["offset"] is not None:
            mpe["offset"] = self._size("offset", unit)
        if self["percent_of_range"]:
            mpe["range"] = self._full_scale(unit)
        limits |= {"mpe": mpe} if mpe else {}
        if limits and not converts(unit, self.result_unit):
            raise _mismatch(unit, self.result_unit)
        return limits and limits | {"unit": unit, "applies_to": "error" if is_error else "value"}

    def _full_scale(self, unit: str) -> float:
        if self["full_scale"] is not None:
            return self._size("full_scale", unit)
        named = _RANGE.fullmatch(self["range"])
        if not (named and converts(named[2], unit)):
            raise Refusal.of("missing", N_("A percentage of the range needs the full scale."))
        return _tidy(convert_difference(float(named[1]), named[2], unit))

    def _size(self, key: str, unit: str) -> float:
        """The cell in `unit`. Whether °C is to be shifted into K is never guessed."""
        given = self.record.units[key] or (self.unit if converts(self.unit, unit) else unit)
        if given == unit:
            return self[key]
        is_difference = key in ("offset", "full_scale")
        if not converts(given, unit) or (convert_value(0, given, unit) and not is_difference):
            raise _mismatch(given, unit)
        return _tidy(convert_difference(self[key], given, unit))

    def _heading_unit(self, *keys: str) -> str:
        return next(
            filter(None, (self.record.units[key] for key in keys if self[key] is not None)), ""
        )


def unit_of(record: Record) -> str:
    return record.values["unit"] or record.units["points"]


def _mismatch(given: str, wanted: str) -> Refusal:
    message = N_("A figure is in “%(given)s”, where “%(wanted)s” is needed.")
    return Refusal.of("unit_mismatch", message, given=given, wanted=wanted)


def _whole(number: float | None) -> float | None:
    return int(number) if number is not None and number.is_integer() else number


def _tidy(number: float) -> float:
    return float(f"{number:.15g}")
