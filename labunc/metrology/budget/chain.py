"""Take inputs from other budgets' outputs, by writing those budgets into one flat document."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from labunc.metrology.budget.document import Budget, Input, Output, Positions, read_budget
from labunc.metrology.budget.prepared import Prepared, prepare
from labunc.metrology.budget.result import evaluate
from labunc.metrology.budget.validity import RANGED
from labunc.metrology.model.lexer import canonical, is_name
from labunc.metrology.model.names import names, renamed, with_name
from labunc.metrology.model.parser import PI
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.temperature import Declared, Role, input_role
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
        self.alone, self.above = alone, above
        self.parts: dict[str, list[Any]] = {part: [] for part in _PARTS}
        self.inlined: set[str] = set()

    def written(self, sources: Mapping[str, Source]) -> dict[str, Any]:
        if not sources:
            return dict(self.document)
        self.add(self.budget, sources, "")
        outputs = [_copied(self.budget, item, "") for item in self.budget.outputs]
        return {**self.document, **self.parts, "outputs": outputs, "units": "convert"}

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
        rename = self.renaming(budget, prefix)
        self.add_equations(budget, prefix, rename)
        for index, item in enumerate(budget.inputs):
            if index not in linked:
                copy = _copied(budget, item, prefix)
                for kind, written in zip(item.components, copy.get("components", []), strict=True):
                    written |= kind.renamed(rename)
                self.parts["inputs"].append(copy | ({"at": prefix + item.at} if item.at else {}))
        for pair in budget.correlations:
            between = [prefix + name for name in pair.between]
            self.parts["correlations"].append({"between": between, "r": pair.r})
        self.parts["simultaneous"] += [[prefix + n for n in group] for group in budget.simultaneous]

    def renaming(self, budget: Budget, prefix: str) -> Callable[[str], str]:
        own, outer = _declared(budget), _declared(self.budget)

        def rename(name: str) -> str:
            if name in PI and name not in own:
                return repr(math.pi) if name in outer else name
            return prefix + name

        return rename

    def add_equations(self, budget: Budget, prefix: str, rename: Callable[[str], str]) -> None:
        self.parts["model"] += [renamed(with_name(text), rename) for text in budget.model]
        items = {canonical(item.name): item for item in budget.intermediates}
        for name in names(budget.model).defined if budget.units == "labels" else []:
            items.setdefault(canonical(name), Output(name=name))
        self.parts["intermediates"] += [_copied(budget, item, prefix) for item in items.values()]

    def link(self, budget: Budget, item: Input, source: Source, prefix: str) -> None:
        paired = [*(pair.between for pair in budget.correlations), *budget.simultaneous]
        if canonical(item.name) in {canonical(name) for group in paired for name in group}:
            template = N_("%(name)s comes from another budget, which settles its correlations.")
            raise Refusal.of("invalid_correlation", template, name=item.name)
        other = self.prepared(source)
        output = other.document.outputs[Positions(other.document.outputs).of(source.output)]
        if source.key not in self.inlined:
            self.inlined.add(source.key)
            self.add(read_budget(source.document), source.sources, f"{source.key}__")
        result = evaluate(other)["outputs"][output.name]
        difference = "difference" if result["temperature"] == "difference" else None
        taken = output.model_copy(
            update={
                "name": f"{source.key}__{output.name}",
                "unit": result["unit"],
                "unit_is_label": not other.document.converts(output),
                "temperature": difference or output.temperature or item.temperature,
            }
        )
        linked = Input(**_copied(budget, item, prefix))
        self.keep_range(taken)
        self.connect(taken, linked, result["value"])
        self.keep_range(linked.model_copy(update={"unit": linked.unit or taken.unit}))

    def keep_range(self, item: Output) -> None:
        """Keep the valid range of a quantity that is neither an input nor an output any more."""
        if not item.valid:
            return
        # A copy is checked, since settling the unit of the original would change later equations.
        name = item.name + RANGED
        if (equation := f"{name} = {item.name}") not in self.parts["model"]:
            fields = {"unit", "temperature", "unit_is_label", "valid"}
            self.parts["model"].append(equation)
            self.parts["intermediates"].append(
                {"name": name, **item.model_dump(include=fields, exclude_defaults=True)}
            )

    def connect(self, taken: Output, item: Input, value: float) -> None:
        """Define `item` from `taken`. A label becomes a unit, or the reverse, by exact inputs."""
        name, expression, unit = item.name, taken.name, item.unit or taken.unit
        temperature = item.temperature or taken.temperature
        if taken.unit_is_label and item.unit_is_label and taken.unit in (None, unit):
            self.parts["model"].append(f"{name} = {expression}")
            return
        if taken.unit_is_label and taken.unit:
            one, zero = self.unit_constants(f"{name}__from", taken.unit, value, taken.temperature)
            expression = f"{expression} * {one}" + (zero and f" + {zero}")
        elif taken.unit:
            expression = self.define(f"{name}__taken", expression, taken.unit, taken.temperature)
        if item.unit_is_label and taken.unit and unit:
            expression = self.define(f"{name}__converted", expression, unit, temperature)
            one, zero = self.unit_constants(f"{name}__to", unit, value, temperature)
            self.parts["model"].append(f"{name} = ({expression}{zero and f' - {zero}'}) / {one}")
        else:
            self.define(name, expression, None if item.unit_is_label else unit, temperature)

    def define(self, name: str, expression: str, unit: str | None, temperature: Declared) -> str:
        self.parts["model"].append(f"{name} = {expression}")
        self.parts["intermediates"].append({"name": name, "unit": unit, "temperature": temperature})
        return name

    def unit_constants(
        self, name: str, unit: str, value: float, temperature: Declared
    ) -> tuple[str, str]:
        """The names of 1 in this unit and, for a temperature, of its scale's 0."""
        one, zero = f"{name}_unit", f"{name}_zero"
        role = input_role(read_unit(unit), temperature, value)
        step = {"name": one, "value": 1, "unit": unit, "temperature": role and "difference"}
        self.parts["inputs"].append(step)
        if role not in (Role.ABSOLUTE, Role.CELSIUS, Role.KELVIN):
            return one, ""
        declared = None if role is Role.CELSIUS else "absolute"
        self.parts["inputs"].append(step | {"name": zero, "value": 0, "temperature": declared})
        return one, zero


def _declared(budget: Budget) -> set[str]:
    return {item.name for item in budget.inputs} | set(names(budget.model).defined)


def _copied(budget: Budget, item: Output, prefix: str) -> dict[str, Any]:
    copy = item.model_dump(exclude_unset=True) | {"name": prefix + item.name}
    if prefix:
        copy.pop("per_sample", None)
    return copy if budget.converts(item) else copy | {"unit_is_label": True}
