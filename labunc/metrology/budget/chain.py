"""Take inputs from other budgets' outputs, by writing those budgets into one flat document."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from labunc.metrology.budget.document import Budget, Input, Positions, read_budget
from labunc.metrology.budget.prepared import Prepared, prepare
from labunc.metrology.budget.result import evaluate
from labunc.metrology.model.lexer import canonical, is_name
from labunc.metrology.model.names import names, renamed
from labunc.metrology.model.parser import PI
from labunc.metrology.units import convert_value
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.temperature import Role, input_role
from labunc.notices import N_, Refusal

MOST_DEPTH = 10
_PARTS = ("model", "inputs", "intermediates", "correlations", "simultaneous")


@dataclass(frozen=True)
class Source:
    """An output of another budget, given as it was written, with the `sources` of its own inputs.

    `key` identifies that budget and must be a valid name. Its quantities become `key__name`.
    """

    key: str
    document: Mapping[str, Any]
    output: str
    sources: Mapping[str, "Source"] = field(default_factory=dict)


def flatten(document: Mapping[str, Any], sources: Mapping[str, Source]) -> dict[str, Any]:
    """An ordinary budget document, in which each input named in `sources` is its source's output.

    Such an input keeps its unit and loses its value and components. A source that is reached
    twice is written once, so that what depends on it stays correlated.
    """
    return _Flat(document, {}, ()).written(sources)


class _Flat:
    def __init__(
        self,
        document: Mapping[str, Any],
        alone: dict[str, tuple[Source, Prepared]],
        above: tuple[str, ...],
    ) -> None:
        self.document, self.budget = document, read_budget(document)
        self.convert = self.budget.units == "convert"
        self.alone, self.above = alone, above
        self.parts: dict[str, list[Any]] = {part: [] for part in _PARTS}
        self.inlined: set[str] = set()

    def written(self, sources: Mapping[str, Source]) -> dict[str, Any]:
        self.add(self.budget, sources, "")
        parts = {name: part for name, part in self.parts.items() if part or name == "inputs"}
        return {**self.document, **parts}

    def prepared(self, source: Source) -> Prepared:
        """The source on its own, with all that it takes from others."""
        if source.key in self.above or len(self.above) >= MOST_DEPTH:
            template = N_("Budgets may not form a circle, or a chain of more than %(most)s.")
            raise Refusal.of("invalid_value", template, most=MOST_DEPTH)
        if source.key not in self.alone:
            flat = _Flat(source.document, self.alone, (*self.above, source.key))
            self.alone[source.key] = source, prepare(flat.written(source.sources))
        first, prepared = self.alone[source.key]
        if not is_name(source.key) or first.document != source.document:
            template = N_("%(key)s must be a name that stands for one budget only.")
            raise Refusal.of("invalid_value", template, key=source.key)
        return prepared

    def add(self, budget: Budget, sources: Mapping[str, Source], prefix: str) -> None:
        positions = Positions(budget.inputs)
        linked = {positions.of(name, "inputs"): source for name, source in sources.items()}
        for index, source in linked.items():
            try:
                self.link(budget, budget.inputs[index], source, prefix)
            except Refusal as refusal:
                raise refusal.under(f"inputs.{index}") from None
        # The units of a budget that only prints them must not start to count.
        bare = self.convert and budget.units == "labels"
        self.add_equations(budget, prefix, bare)
        for index, item in enumerate(budget.inputs):
            if index not in linked:
                self.parts["inputs"].append(_copied(item, prefix, bare))
        for pair in budget.correlations:
            between = [prefix + name for name in pair.between]
            self.parts["correlations"].append({"between": between, "r": pair.r})
        self.parts["simultaneous"] += [[prefix + n for n in group] for group in budget.simultaneous]

    def add_equations(self, budget: Budget, prefix: str, bare: bool) -> None:
        own, outer = _declared(budget), _declared(self.budget)

        def rename(name: str) -> str:
            if name in PI and name not in own:
                return repr(math.pi) if name in outer else name
            return prefix + name

        self.parts["model"] += [renamed(text, rename) for text in budget.model]
        for item in [] if bare else budget.intermediates:
            copy = item.model_dump(exclude_defaults=True)
            self.parts["intermediates"].append(copy | {"name": prefix + item.name})

    def link(self, budget: Budget, item: Input, source: Source, prefix: str) -> None:
        paired = [*(pair.between for pair in budget.correlations), *budget.simultaneous]
        if canonical(item.name) in {canonical(name) for group in paired for name in group}:
            template = N_("%(name)s comes from another budget, which settles its correlations.")
            raise Refusal.of("invalid_correlation", template, name=item.name)
        other = self.prepared(source)
        output = other.document.outputs[Positions(other.document.outputs).of(source.output)]
        result = evaluate(other)["outputs"][output.name]
        unit, name = result["unit"], f"{source.key}__{output.name}"
        gives, takes = other.document.units == "convert", budget.units == "convert"
        if not (takes and self.convert):
            self.check_labels(item, other, unit)
        if source.key not in self.inlined:
            self.inlined.add(source.key)
            self.add(read_budget(source.document), source.sources, f"{source.key}__")

        target, expression = prefix + item.name, name
        temperature = output.temperature or item.temperature
        if self.convert and gives:
            expression = self.define(f"{target}__taken", name, unit, temperature)
        if self.convert and unit and gives != takes:
            is_difference = "difference" in (temperature, result["temperature"])
            one, zero = self.unit_constants(target, unit, result["value"], is_difference)
            if takes:
                expression = f"{expression} * {one}" + (zero and f" + {zero}")
            else:
                expression = f"({expression}{zero and f' - {zero}'}) / {one}"
        if self.convert and takes:
            self.define(target, expression, item.unit, item.temperature or temperature)
        else:
            self.parts["model"].append(f"{target} = {expression}")

    def define(self, name: str, expression: str, unit: str | None, temperature: str | None) -> str:
        self.parts["model"].append(f"{name} = {expression}")
        self.parts["intermediates"].append({"name": name, "unit": unit, "temperature": temperature})
        return name

    def unit_constants(
        self, name: str, unit: str, value: float, is_difference: bool
    ) -> tuple[str, str]:
        """Exact inputs that give a plain number its unit, or take it off: 1, and a scale's 0."""
        one, zero = f"{name}__unit", f"{name}__zero"
        role = input_role(read_unit(unit), None, value)
        step = {"name": one, "value": 1, "unit": unit, "temperature": role and "difference"}
        self.parts["inputs"].append(step)
        if is_difference or role not in (Role.CELSIUS, Role.KELVIN):
            return one, ""
        declared = "absolute" if role is Role.KELVIN else None
        self.parts["inputs"].append(step | {"name": zero, "value": 0, "temperature": declared})
        return one, zero

    def check_labels(self, item: Input, other: Prepared, unit: str | None) -> None:
        """Where nothing will be converted, nothing may need it."""
        inputs = other.document.inputs
        own_units = any(c.unit and c.unit != i.unit for i in inputs for c in i.components)
        converts = other.document.units == "convert" and (other.model.converted or own_units)
        differs = item.unit and unit and any(convert_value(x, unit, item.unit) != x for x in (0, 1))
        if differs or (converts and not self.convert):
            template = N_(
                "%(name)s comes from another budget and needs a conversion of units, but units "
                "are only labels here."
            )
            raise Refusal.of("unit_mismatch", template, name=item.name)


def _declared(budget: Budget) -> set[str]:
    return {item.name for item in budget.inputs} | set(names(budget.model).defined)


def _copied(item: Input, prefix: str, bare: bool) -> dict[str, Any]:
    copy = item.model_dump(exclude_unset=True) | {"name": prefix + item.name}
    if prefix:
        copy.pop("per_sample", None)
    for part in [copy, *copy.get("components", [])] if bare else []:
        part.pop("unit", None)
    return copy
