"""What a reader sees in place of the names that flattening gives to other budgets' quantities."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from labunc.metrology.budget.validity import RANGED
from labunc.metrology.model.lexer import canonical
from labunc.metrology.model.names import sides

Data = Mapping[str, Any]

_INLINED = re.compile(r"([A-Z]+)([0-9]{4,})v([0-9]+)(?:p[0-9]+)?__([^\s,]+)")
# Equations that only hand a result over, and constants that carry its unit across.
_HANDOVERS = ("__taken", "__converted", RANGED)
_CONSTANTS = ("__from_unit", "__from_zero", "__to_unit", "__to_zero")
_OPERAND = re.compile(r"[^\s()*/+-]+")


def is_constant(name: str) -> bool:
    return name.endswith(_CONSTANTS)


class Names:
    """Where one input stands for a name that the model takes from elsewhere, it bears that name."""

    def __init__(self, document: Data | None) -> None:
        self._inputs = {item["name"]: item for item in (document or {}).get("inputs", [])}
        self._renamed: dict[str, tuple[str, str]] = {}
        self._takers: dict[str, list[str]] = defaultdict(list)
        self._same: dict[str, str] = {}
        if document and any(map(_INLINED.fullmatch, self._inputs)):
            self._follow(document["model"])

    def parts(self, name: str) -> tuple[str, str]:
        """(the name, the label of the budget or certificate that it comes from, if any)."""
        return self._renamed.get(name) or _split(name)

    def shown(self, name: str) -> str:
        own, label = self.parts(self._same.get(name, name))
        return f"{own} [{label}]" if label else own

    def origin(self, name: str) -> str:
        """Its label, with the model's names through which that source comes in."""
        label = self.parts(name)[1]
        takers = [] if name in self._renamed else self._takers.get(label)
        return f"{label} → {', '.join(takers)}" if takers else label

    def component(self, name: str, index: int) -> str:
        """An input's name, and which of its components this is if it has several."""
        if name not in self._inputs:
            return name
        components = self._inputs[name]["components"]
        if title := components[index].get("title"):
            return f"{self.shown(name)}: {title}"
        return f"{self.shown(name)} ({index + 1})" if len(components) > 1 else self.shown(name)

    def only_hands_over(self, name: str) -> bool:
        """Whether the equation of this name would tell a reader nothing."""
        return name in self._same

    def warning(self, warning: Data) -> dict[str, Any]:
        values = {
            key: _INLINED.sub(lambda found: self.shown(found[0]), v) if isinstance(v, str) else v
            for key, v in warning["values"].items()
        }
        return {**warning, "values": values}

    def _follow(self, model: list[str]) -> None:
        stands_for = {canonical(name): name for name in self._inputs if _split(name)[1]}
        candidates = []
        for name, operand, is_bare in _passings(model):
            source, label = self._same.get(operand, operand), _split(name)[1]
            found = stands_for.get(canonical(operand))
            if found:
                stands_for[canonical(name)] = found
            is_handover = name.endswith(_HANDOVERS)
            is_taker = not is_handover and _split(source)[1] not in ("", label)
            if is_bare and (is_handover or (found and label)):
                self._same[name] = source
            if is_taker and not label:
                self._takers[_split(source)[1]].append(name)
            if is_taker and found:
                candidates.append((name, found))
        # The model's own names come before those of the budgets in between.
        used = set(map(_split, self._inputs))
        for name, found in sorted(candidates, key=lambda pair: bool(_split(pair[0])[1])):
            own, between = _split(name)
            parts = own, ", ".join(filter(None, [between, _split(found)[1]]))
            if found not in self._renamed and (parts not in used or parts == _split(found)):
                self._renamed[found] = parts
                used.add(parts)


def _split(name: str) -> tuple[str, str]:
    match = _INLINED.fullmatch(name)
    return (match[4], f"{match[1]}-{match[2]} v{match[3]}") if match else (name, "")


def _passings(model: list[str]) -> Iterator[tuple[str, str, bool]]:
    """(name, operand, whether it stands alone) of each equation that at most changes a unit."""
    for text in model:
        name, expression = sides(text)
        operands = _OPERAND.findall(expression)
        if operands == [expression] or (operands[1:] and all(map(is_constant, operands[1:]))):
            yield name, operands[0], len(operands) == 1
