"""The decimal mark, between the editor's fields and the worksheet that is kept."""

from collections.abc import Callable, Iterator
from typing import Any

from apps.budgets.worksheet.schema import Worksheet
from apps.core import decimal_mark
from labunc.metrology.budget.kinds import KINDS
from labunc.notices import Refusal
from labunc.tables import to_edit, to_keep

_FORMS = {entry.name: entry.form for kind in KINDS.values() for entry in kind.all_entries}
_LISTS = {name for name, form in _FORMS.items() if form == "list"}
_NUMBERS = {
    *(name for name, form in _FORMS.items() if form not in ("text", "choice", "flag", "pairs")),
    *("value", "low", "high", "dof", "reliability_percent", "probability", "k", "trials", "seed"),
}


def as_kept(typed: Any) -> Worksheet:
    """What the editor sent, spelled so that it means the same whatever the mark becomes."""
    return Worksheet.read(_respelled(Worksheet.read(typed), to_keep))


def as_edited(kept: Any) -> dict[str, Any]:
    return _respelled(Worksheet.read(kept), to_edit)


def _respelled(sheet: Worksheet, respell: Callable[..., str]) -> dict[str, Any]:
    stored, mark = sheet.stored(), decimal_mark.of_page()
    for path, part in _parts(stored, ""):
        for name in part.keys() & _NUMBERS:
            try:
                part[name] = respell(part[name], mark, is_list=name in _LISTS)
            except Refusal as refusal:
                raise refusal.under(path + name) from None
    return stored


def _parts(part: Any, path: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each object within the worksheet, after the path that leads to its fields."""
    if isinstance(part, dict):
        yield path, part
    if isinstance(part, dict | list):
        for step, inner in part.items() if isinstance(part, dict) else enumerate(part):
            yield from _parts(inner, f"{path}{step}.")
