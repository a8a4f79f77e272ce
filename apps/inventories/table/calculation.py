"""From the rows to their document and its result, or to all that stands in the way."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from apps.inventories.table.budgets import VersionOf, current_version
from apps.inventories.table.parameters import Json, ParameterReader
from apps.inventories.table.rows import SHARED, Row
from labunc.metrology import inventory
from labunc.metrology.inventory.gases import gas_key
from labunc.notices import N_, Notice, Refusal

# The cell that holds a field of the document's parameters.
_CELLS = {
    "name": "parameter",
    "readings": "value",
    "value": "value",
    "unit": "unit",
    "certificate": "uncertainty",
    "U_percent": "uncertainty",
}
_MOST_CELLS = 100  # kept for one question
_FIGURES = {"value", "unit", "uncertainty", "coverage", "distribution"}


class Question(NamedTuple):
    """A warning that must be answered, and the `rows.N.cell` that it is about."""

    notice: Notice
    cells: list[str]

    def as_stored(self) -> Json:
        return replace(self.notice, field=self.cells[0]).as_stored() | {"cells": self.cells}


class Calculation(NamedTuple):
    """Either `problems`, at `rows.N.cell` where they have a place, or the others."""

    problems: list[Notice]
    document: Any = None
    result: Any = None
    questions: Sequence[Question] = ()


def calculate(
    rows: list[Row], settings: Json, version_of: VersionOf = current_version
) -> Calculation:
    """`settings` are the document's other fields. `version_of` finds a budget by its series."""
    reading = _Reading(rows, version_of)
    problems = reading.problems
    if reading.document["sources"]:
        document = {"type": "inventory", **settings, **reading.document}
        try:
            result = inventory.calculate(document)
        except Refusal as refusal:
            problems += map(reading.placed, refusal.notices)
        if not problems:
            asked = [reading.question(w) for w in result["warnings"] if "fields" in w]
            return Calculation([], document, result, asked)
    empty = Notice.of("no_data", N_("The inventory has no emission source yet."))
    distinct = {(problem.field, problem.template): problem for problem in problems}
    return Calculation(sorted(distinct.values(), key=lambda p: row_of(p) or 0) or [empty])


def row_of(problem: Notice) -> int | None:
    """The index of the row that a problem is in."""
    return int(problem.field.split(".")[1]) if problem.field.startswith("rows.") else None


class _Reading:
    """The document of the sources whose rows can all be read, and the row behind each part."""

    def __init__(self, rows: list[Row], version_of: VersionOf) -> None:
        self.rows, self.problems = rows, list[Notice]()
        self.document: Json = {"factors": [], "sources": []}
        self._places: dict[str, list[list[int]]] = {"factors": [], "sources": []}
        self._read = ParameterReader(version_of)
        self._shared: dict[str, bool] = {}  # whether it could be read
        self._definitions: dict[str, int] = {}
        groups = defaultdict(list)
        for index, row in enumerate(rows):
            is_shared = row.get("source") == SHARED
            needed = ("parameter",) if is_shared else ("facility", "source", "parameter")
            if missing := [key for key in needed if key not in row]:
                self._fault(index, missing[0], N_("This is required."))
            elif is_shared:
                self._define(index)
            else:
                groups[row["facility"], row["source"]].append(index)
        namesakes = Counter(name for _, name in groups)
        for (facility, name), indices in groups.items():
            self._add(facility, f"{facility} / {name}" if namesakes[name] > 1 else name, indices)

    def placed(self, notice: Notice) -> Notice:
        # A word that is not understood is wrong wherever it is used; a unit may misfit only here.
        return replace(notice, field=self._cell(notice.field, at_source="units" in notice.values))

    def question(self, warning: Json) -> Question:
        cells = dict.fromkeys(map(self._cell, warning["fields"]))
        return Question(Notice.from_warning(warning), list(cells)[:_MOST_CELLS])

    def _cell(self, field: str, *, at_source: bool = False) -> str:
        """The cell behind a field of the document. A shared factor's is where it is defined."""
        match field.split("."):
            case ["sources", n, "parameters", m, *rest]:
                index, cell = self._places["sources"][int(n)][int(m)], _cell_of(rest)
                row = self.rows[index]
                if cell != "parameter" and _FIGURES.isdisjoint(row):
                    defined = self._definitions[row["parameter"]]
                    index, cell = (index, "parameter") if at_source else (defined, cell)
            case ["sources", n, "gas"]:
                indices = self._places["sources"][int(n)]
                index = next((i for i in indices if "gas" in self.rows[i]), indices[-1])
                cell = "gas"
            case ["sources", n, *_]:
                index, cell = self._places["sources"][int(n)][0], "source"
            case ["factors", n, *rest]:
                index, cell = self._places["factors"][int(n)][0], _cell_of(rest)
            case _:
                return ""
        return f"rows.{index}.{cell}"

    def _define(self, index: int) -> None:
        name = self.rows[index]["parameter"]
        parameter = self._parameter(index)
        self._shared[name], self._definitions[name] = parameter is not None, index
        if parameter:
            self._add_factor(index, parameter)

    def _add_factor(self, index: int, parameter: Json) -> None:
        self.document["factors"].append(parameter)
        self._places["factors"].append([index])

    def _add(self, facility: str, name: str, indices: list[int]) -> None:
        """One source for each gas. The rows without a gas are common to them, and so shared."""
        found = {index: self._use(index) for index in indices}
        parameters = {index: parameter for index, parameter in found.items() if parameter}
        if not self._are_distinct(indices) or len(parameters) < len(indices):
            return
        keys = {index: gas_key(self.rows[index].get("gas", "")) for index in indices}
        gases = {key: self.rows[index]["gas"] for index, key in keys.items() if key}
        for index, parameter in parameters.items():
            if len(gases) > 1 and not keys[index] and "factor" not in parameter:
                common = f"{name}: {parameter['name']}"
                self._add_factor(index, parameter | {"name": common})
                parameters[index] = {"factor": common}
        for key, gas in (gases or {"": ""}).items():
            own = [index for index in indices if keys[index] in ("", key)]
            source = {"name": f"{name} ({gas})" if len(gases) > 1 else name, "facility": facility}
            source |= {"gas": gas} if gas else {}
            self.document["sources"].append(source | {"parameters": [parameters[i] for i in own]})
            self._places["sources"].append(own)

    def _are_distinct(self, indices: list[int]) -> bool:
        """A row that was pasted twice would square its value."""
        gases: dict[str, set[str]] = defaultdict(set)
        for index in indices:
            name, gas = self.rows[index]["parameter"], gas_key(self.rows[index].get("gas", ""))
            if gases[name] and (not gas or gases[name] & {"", gas}):
                self._fault(index, "parameter", N_("%(name)s is defined twice."), name=name)
                return False
            gases[name].add(gas)
        return True

    def _use(self, index: int) -> Json | None:
        row = self.rows[index]
        name = row["parameter"]
        if not _FIGURES.isdisjoint(row):
            return self._parameter(index)
        if name not in self._shared:
            message = N_("Give a value, or define “%(name)s” in a row whose source is “Shared”.")
            self._fault(index, "value", message, name=name)
        return {"factor": name} if self._shared.get(name) else None

    def _parameter(self, index: int) -> Json | None:
        try:
            return self._read(self.rows[index])
        except Refusal as refusal:
            self.problems += refusal.under(f"rows.{index}").notices
            return None

    def _fault(self, index: int, cell: str, message: str, **values: str) -> None:
        self.problems.append(Notice("invalid_value", message, values, f"rows.{index}.{cell}"))


def _cell_of(path: list[str]) -> str:
    if path in (["certificate", "k"], ["certificate", "confidence"]):
        return "coverage"
    return _CELLS.get(path[0], "parameter") if path else "parameter"
