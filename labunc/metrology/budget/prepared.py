"""A budget made ready to evaluate, by the law of propagation or by Monte Carlo."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from labunc.metrology.budget import correlation
from labunc.metrology.budget.compiler import Given, Model, Wanted, compile_model
from labunc.metrology.budget.correlation import Matrix, Simultaneous
from labunc.metrology.budget.document import Budget, Output, read_budget
from labunc.metrology.budget.inputs import Input, input_warnings, resolve
from labunc.metrology.finite import finite_result
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.temperature import input_role
from labunc.notices import Notice, Refusal


@dataclass
class Prepared:
    """`declared` holds the correlations that the document states between whole inputs.

    `total` adds those of the `simultaneous` readings, and `root`·`root`ᵀ is `total`.
    """

    document: Budget
    model: Model
    inputs: tuple[Input, ...]
    declared: Matrix
    simultaneous: tuple[Simultaneous, ...]
    warnings: tuple[Notice, ...]
    total: Matrix = field(init=False)
    root: Matrix = field(init=False)

    def __post_init__(self) -> None:
        self.total = correlation.total_correlation(self.inputs, self.declared, self.simultaneous)
        self.root = correlation.square_root(self.total, self.inputs)

    def with_value(self, index: int, value: float) -> "Prepared":
        """With another value of one input. The components that depend on it follow."""
        given = self.document.inputs[index]
        return self._with(index, resolve(given, self.document.converts(given), value))

    def with_size(self, index: int, component: int, size: float) -> "Prepared":
        """With another size of one component, of the same shape and degrees of freedom."""
        components = list(self.inputs[index].components)
        components[component] = replace(components[component], size=size)
        return self._with(index, replace(self.inputs[index], components=tuple(components)))

    def _with(self, index: int, changed: Input) -> "Prepared":
        return replace(self, inputs=(*self.inputs[:index], changed, *self.inputs[index + 1 :]))


@finite_result
def prepare(document: Mapping[str, Any]) -> Prepared:
    budget = read_budget(document)
    inputs, givens, warnings = [], [], list[Notice]()
    for index, given in enumerate(budget.inputs):
        convert = budget.converts(given)
        unit = given.unit if convert else None
        try:
            resolved = resolve(given, convert)
            role = input_role(read_unit(unit), given.temperature, resolved.value)
        except Refusal as refusal:
            raise refusal.under(f"inputs.{index}") from None
        inputs.append(resolved)
        givens.append(Given(given.name, unit, role))
        warnings += input_warnings(given, resolved, convert)
    outputs, intermediates = (
        tuple(_wanted(item, budget.converts(item)) for item in items)
        for items in (budget.outputs, budget.intermediates)
    )
    model = compile_model(tuple(budget.model), tuple(givens), outputs, intermediates)
    groups = correlation.simultaneous_groups(budget)
    declared = correlation.declared_correlation(budget, groups)
    return Prepared(budget, model, tuple(inputs), declared, groups, (*model.warnings, *warnings))


def _wanted(item: Output, convert: bool) -> Wanted:
    return Wanted(item.name, item.unit if convert else None, item.temperature, not convert)
