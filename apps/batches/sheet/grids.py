"""The grids of a data sheet. They ask only for what is measured."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from apps.batches.display.words import level_name, stage_name
from apps.batches.earlier import earlier_results
from apps.batches.observed import Point
from apps.batches.sheet.rows import REASON, UNADJUSTED, Key, cells_at, fingerprint
from apps.batches.sheet.state import RowResult, SheetState
from apps.core.grid import Column, GridField, Row
from apps.decisions.wording.figures import verdict_text
from apps.procedures.blanks import Blank
from labunc.notices import N_

_SIGNS = {
    "": N_("Result"),
    "error": N_("Error"),
    "correction": N_("Correction"),
    "deviation": N_("Deviation from nominal"),
}
_HIDDEN = [Column(key, "", "label", only_for="script") for key in ("key", "shown")]


@dataclass(frozen=True)
class _Grid:
    title: str
    columns: list[Column]
    keys: list[Key]


class SheetForm(forms.Form):
    """Only shown. What it sends is read by `posted_rows`, as the live updates are."""

    def __init__(self, state: SheetState, points: Sequence[Point]) -> None:
        super().__init__()
        self.state, self.points, self.layout = state, points, state.layout
        self.earlier = earlier_results(state.items.values(), self.layout)
        self.keys: list[Key] = []
        grids = [*self._of_the_batch(), *self._of_the_items(), *self._of_the_points()]
        for number, grid in enumerate(grids):
            name = f"grid{number}"
            self.fields[name] = GridField([*grid.columns, *_HIDDEN], label=grid.title)
            self.initial[name] = [self._row(key) for key in grid.keys]
            self.keys += (key for key in grid.keys if key.label)

    def _of_the_batch(self) -> Iterator[_Grid]:
        blanks = [b for b in self.layout.shared.values() if b.measured.per == "batch"]
        if blanks:
            yield _Grid(_("For the whole batch"), self._inputs(blanks, [Key(0)]), [Key(0)])

    def _of_the_items(self) -> Iterator[_Grid]:
        keys = [Key(pk) for pk in self.state.items]
        blanks = [b for b in self.layout.shared.values() if self._is_asked(b, keys, "item")]
        columns = self._inputs(blanks, keys)
        if self.layout.plan.has_stages:
            choices = {"": _("Measured after adjustment"), "yes": _("The same as found")}
            columns.append(
                Column(UNADJUSTED, _("As left"), "choice", choices=choices, width="wide")
            )
        if columns:
            yield _Grid(_("For each item"), [Column("item", _("Item"), "label"), *columns], keys)

    def _of_the_points(self) -> Iterator[_Grid]:
        alike = defaultdict(list)
        for pk in self.state.items:
            for point in self.points:
                asked = self.layout.asked[point.label]
                if not (point.stage == "after" and self.state.saved[pk].is_unadjusted):
                    shape = (self.layout.stages.index(point.stage), asked.index, *asked.blanks)
                    alike[shape].append(Key(pk, *point))
        for _shape, keys in sorted(alike.items()):
            asked = self.layout.asked[keys[0].label]
            names = dict.fromkeys(key.label for key in keys)
            title = asked.section.table.title or (", ".join(names) if len(names) <= 4 else "")
            title = " · ".join(filter(None, [title, stage_name(keys[0].stage)])) or _("Readings")
            yield _Grid(title, self._columns_of_points(keys), keys)

    def _columns_of_points(self, keys: list[Key]) -> list[Column]:
        asked = self.layout.asked[keys[0].label]
        blanks = [b for b in asked.blanks.values() if self._is_asked(b, keys, "point")]
        has_units = self._has_own_units(keys)
        has_earlier = any(key.point in self.earlier.get(key.item, {}) for key in keys)
        is_judged = self.layout.procedure.specification_id and not asked.section.table.statistic
        is_test = self.layout.procedure.kind == "test"
        return [
            *[Column("item", _("Item"), "label")] * (len(self.state.items) > 1),
            Column("point", _("Analyte") if is_test else _("Point"), "label"),
            *self._inputs(blanks, keys, with_units=not has_units),
            *[Column("unit", _("Unit"), "label")] * has_units,
            Column("value", _(_SIGNS[asked.section.table.sign]), "label", only_for="value"),
            Column("U", "U", "label", only_for="U"),
            *[Column("verdict", _("Verdict"), "label", only_for="verdict")] * bool(is_judged),
            *[Column("earlier", _("Last time"), "label", only_for="earlier")] * has_earlier,
            Column(REASON, _("Left out because"), width="wide"),
        ]

    def _has_own_units(self, keys: list[Key]) -> bool:
        return len({self.layout.asked[key.label].row.unit for key in keys}) > 1

    def _is_asked(self, blank: Blank, keys: list[Key], per: str) -> bool:
        """An input is also shown where a file gave one row its own value of it."""
        name = f"{blank.place.name}#0"
        return blank.measured.per == per or any(name in self.state.cells(key) for key in keys)

    def _inputs(
        self, blanks: Iterable[Blank], keys: list[Key], with_units: bool = True
    ) -> list[Column]:
        columns, filled = [], {column for key in keys for column in self.state.cells(key)}
        for blank in blanks:
            name, heading = blank.place.name, blank.heading or _("Reading")
            numbers = (int(c.partition("#")[2]) + 1 for c in filled if c.startswith(f"{name}#"))
            count = max(blank.measured.count, *numbers, 1)
            unit = self.layout.unit_of(keys[0].label, blank) if with_units else ""
            columns += [
                Column(
                    f"{name}#{n}",
                    f"{heading} {n + 1}" if count > 1 else heading,
                    "result",
                    unit=unit,
                )
                for n in range(count)
            ]
        return columns

    def _row(self, key: Key) -> Row:
        saved = cells_at(self.state.saved[key.item], key.point)
        earlier = self.earlier.get(key.item, {}).get(key.point)
        return self.state.cells(key) | {
            "key": str(key),
            "shown": fingerprint(saved),
            "item": self.state.items[key.item].identity if key.item else "",
            "point": key.label,
            "unit": self.layout.asked[key.label].row.unit if key.label else "",
            "earlier": earlier.text if earlier else "",
        }


def for_the_script(state: SheetState, keys: Iterable[Key]) -> dict[str, Any]:
    """What static/js/batch-sheet.js writes beside each row."""
    words = state.layout.procedure.verdict_words
    return {str(key): _beside(result, words) for key, result in state.results(keys).items()}


def _beside(result: RowResult, words: str) -> dict[str, Any]:
    shown: dict[str, Any] = {
        "messages": [
            {"level": each.level, "title": level_name(each.level), "text": each.notice.text(_)}
            for each in result.findings
        ]
    }
    if (outcome := result.outcome) and not outcome.omitted:
        shown["value"] = f"{outcome.value} {outcome.unit}".strip()
        shown["U"] = outcome.U and f"{outcome.U} {outcome.unit}".strip()
        if outcome.verdict:
            shown |= {
                "verdict": outcome.verdict,
                "words": verdict_text(outcome.verdict, words=words),
            }
    return shown
