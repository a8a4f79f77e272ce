"""What a file's headings and words mean: by the mapping, or else by their names."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from apps.batches.files import words
from apps.batches.layout import Layout
from apps.decisions.characteristics import folded
from apps.procedures.mapping import FileMapping, Use
from labunc.tables import Column, Table
from labunc.tables.labels import fold

# The parts of a mapping.
Topic = Literal["columns", "points", "stages", "kinds", "controls"]


def heading_of(column: Column) -> str:
    heading = f"{column.name} ({column.unit})" if column.unit else column.name
    return " ".join(heading.split())[:300]


@dataclass(frozen=True)
class Names:
    """Each method gives None where it cannot tell."""

    layout: Layout
    mapping: FileMapping

    def columns(self, table: Table) -> dict[str, Use | None]:
        """By the column's letter."""
        uses: dict[str, Use | None] = {}
        series: dict[str, list[tuple[int, Column]]] = defaultdict(list)
        proposed: dict[Use | None, list[Column]] = defaultdict(list)
        for column in table.columns:
            use = self._mapped("columns", heading_of(column))
            if use is None:
                use = self._by_name(heading_of(column)) or self._by_name(column.name)
                proposed[use].append(column)
            if use is None and (number := words.numbered(column.name)):
                series[number[0]].append((number[1], column))
            uses[column.letter] = use
        for use, columns in proposed.items():
            # "Pb (cps)" beside "Pb (µg/L)" are no replicates, and only one can be the sample's.
            if use and use.role != "ignored" and len(set(map(heading_of, columns))) > 1:
                uses.update(dict.fromkeys((column.letter for column in columns), None))
        taken = set(uses.values())
        for stem, members in series.items():
            # Replicates count from 1, which isotopes and wavelengths do not.
            use = self._by_name(stem)
            is_counted = sorted(number for number, _ in members) == list(range(1, len(members) + 1))
            if use and use.role == "reading" and is_counted and use not in taken:
                uses.update(dict.fromkeys((column.letter for _, column in members), use))
                taken.add(use)
        empty = (c.letter for c in table.columns if c.kind == "empty" and not uses[c.letter])
        return uses | dict.fromkeys(empty, Use(role="ignored"))

    def word(self, topic: Topic, text: str) -> Any:
        if (mapped := self._mapped(topic, text)) is not None:
            return mapped
        match topic:
            case "points":
                return self._point(text) or self._part(text)
            case "stages":
                return words.STAGES.get(fold(text))
            case "kinds":
                return words.KINDS.get(fold(text))
        return self.controls.get(folded(text))

    @cached_property
    def controls(self) -> dict[str, str]:
        return {folded(control.name): control.name for control in self.layout.plan.controls}

    def _mapped(self, topic: Topic, text: str) -> Any:
        """An entry that names what the procedure does not have counts for nothing."""
        entry = self._entries[topic].get(folded(text))
        if isinstance(entry, Use):
            return entry if self._exists(entry) else None
        is_stale = topic == "controls" and entry and entry not in self.controls.values()
        return None if is_stale else entry

    def _exists(self, use: Use) -> bool:
        asked = self.layout.asked
        if use.point and use.point not in asked:
            return False
        names = asked[use.point].blanks if use.point else self._points_of_input
        return (not use.name or use.name in names) and use.stage in ("", *self.layout.stages)

    def _by_name(self, heading: str) -> Use | None:
        if use := self._reading(heading):
            return use
        role = words.ROLES.get(fold(heading))
        # In a calibration, "Standard" and "Instrument" mean other things than in a run of samples.
        if role in ("amount", "instrument") and not self._is_a_run:
            return None
        if role:
            return Use(role=role)
        return self._with_stage(heading) if self.layout.plan.has_stages else None

    def _reading(self, heading: str) -> Use | None:
        if use := self._point(heading) or self._part(heading):
            return use
        if name := self._input(heading):
            return Use(name=name)
        parts = heading.split()
        for cut in range(1, min(len(parts), 12)):  # such as "Pb dilution" or "50 °C Reference"
            point, rest = self._point(" ".join(parts[:cut])), " ".join(parts[cut:])
            name, role = self._input(rest), words.ROLES.get(fold(rest))
            if point and name in self.layout.asked[point.point].blanks:
                return Use(point=point.point, name=name)
            if point and role in ("reading", "amount"):
                return Use(role=role, point=point.point)
        return None

    def _with_stage(self, heading: str) -> Use | None:
        parts = heading.replace("(", " ").replace(")", " ").replace(",", " ").split()
        for size in (2, 1):
            for word, rest in ((parts[:size], parts[size:]), (parts[-size:], parts[:-size])):
                stage = words.STAGES.get(fold("".join(word)))
                use = stage and (self._by_name(" ".join(rest)) if rest else Use())
                if use and use.role == "reading" and stage != "both":
                    return use.model_copy(update={"stage": stage})
        return None

    def _point(self, text: str) -> Use | None:
        """1 mV is not 1 MV, so a name that differs in case serves only if it is the only one."""
        labels = self._labels.get(folded(text), {})
        exact = [label for name, label in labels.items() if name.split() == text.split()]
        chosen = set(exact or labels.values())
        return Use(point=chosen.pop()) if len(chosen) == 1 else None

    def _part(self, text: str) -> Use | None:
        """An input that only one point has, such as a part of a sum."""
        name = self._input(text)
        points = self._points_of_input.get(name, [])
        is_part = len(points) == 1 and name in self.layout.asked[points[0]].row.part_loqs
        return Use(point=points[0], name=name) if is_part else None

    def _input(self, text: str) -> str:
        if text in self._points_of_input and fold(text) not in words.ROLES:
            return text
        names = self._inputs.get(folded(text), set())
        # A general word, such as "Reading", means whatever the row's point asks for.
        is_general = words.ROLES.get(fold(text)) == "reading" and not self._is_everywhere(names)
        return next(iter(names)) if len(names) == 1 and not is_general else ""

    def _is_everywhere(self, names: set[str]) -> bool:
        return all(names & asked.blanks.keys() for asked in self.layout.asked.values())

    @cached_property
    def _is_a_run(self) -> bool:
        has_lines = any(b.measured.is_calibrated_daily for b in self.layout.blanks.values())
        return has_lines or self.layout.procedure.kind == "test"

    @cached_property
    def _entries(self) -> dict[str, Mapping[str, Any]]:
        return {
            topic: {folded(text): entry for text, entry in entries.items()}
            for topic, entries in self.mapping
        }

    @cached_property
    def _labels(self) -> dict[str, dict[str, str]]:
        labels: dict[str, dict[str, str]] = defaultdict(dict)
        for label, asked in self.layout.asked.items():
            for name in (label, *asked.section.notes_on(asked.row).aliases):
                labels[folded(name)][name] = label
        return labels

    @cached_property
    def _inputs(self) -> dict[str, set[str]]:
        names = defaultdict(set)
        for place, blank in self.layout.blanks.items():
            for text in filter(None, (place.name, blank.heading)):
                names[folded(text)].add(place.name)
        return names

    @cached_property
    def _points_of_input(self) -> dict[str, list[str]]:
        points = defaultdict(list)
        for label, asked in self.layout.asked.items():
            for name in asked.blanks:
                points[name].append(label)
        return dict(points)
