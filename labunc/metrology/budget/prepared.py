"""A budget made ready to evaluate, by the law of propagation or by Monte Carlo."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from labunc.metrology.budget import correlation
from labunc.metrology.budget.compiler import Given, Model, Wanted, compile_model
from labunc.metrology.budget.correlation import Group, Matrix
from labunc.metrology.budget.curves import with_own_curves
from labunc.metrology.budget.document import Budget, Output, read_budget
from labunc.metrology.budget.formulas import Estimates, names_in
from labunc.metrology.budget.inputs import Input, input_warnings, quantity_of, resolve, value_of
from labunc.metrology.finite import finite_result
from labunc.metrology.model.lexer import canonical
from labunc.notices import Notice, Refusal


@dataclass
class Prepared:
    """`declared` holds the correlations that the document states between whole inputs.

    `groups` are the `simultaneous` readings and the values that share a curve. `total` adds their
    correlations, and `root`·`root`ᵀ is `total`.
    """

    document: Budget
    model: Model
    inputs: tuple[Input, ...]
    declared: Matrix
    simultaneous: tuple[Group, ...]
    warnings: tuple[Notice, ...]
    groups: tuple[Group, ...] = field(init=False)
    total: Matrix = field(init=False)
    root: Matrix = field(init=False)

    def __post_init__(self) -> None:
        self.groups = *self.simultaneous, *correlation.curve_groups(self.document, self.inputs)
        self.total = correlation.total_correlation(self.inputs, self.declared, self.groups)
        self.root = correlation.square_root(self.total, self.inputs)

    def with_value(self, index: int, value: float) -> "Prepared":
        """With another value of one input. The components that depend on it follow."""
        document, inputs = self.document, list(self.inputs)
        values = [value if n == index else item.value for n, item in enumerate(inputs)]
        estimates = _estimates(document, self.model, values)
        for n, given in enumerate(document.inputs):
            if n == index or given.formulas:
                inputs[n] = resolve(given, document.converts(given), values[n], estimates)
        return replace(self, inputs=tuple(inputs))

    def with_size(self, index: int, component: int, size: float) -> "Prepared":
        """With another size of one component, of the same shape and degrees of freedom."""
        inputs, components = list(self.inputs), list(self.inputs[index].components)
        components[component] = replace(components[component], size=size)
        inputs[index] = replace(inputs[index], components=tuple(components))
        return replace(self, inputs=tuple(inputs))


@finite_result
def prepare(document: Mapping[str, Any]) -> Prepared:
    budget = read_budget(document)
    if any(getattr(c, "same_as", None) for item in budget.inputs for c in item.components):
        budget = read_budget({**document, "inputs": with_own_curves(document["inputs"])})
    values, givens = [], []
    for index, given in enumerate(budget.inputs):
        try:
            values.append(value_of(given, budget.converts(given)))
            givens.append(quantity_of(given, budget.converts(given), values[-1]))
        except Refusal as refusal:
            raise refusal.under(f"inputs.{index}") from None
    model = _compiled(budget, tuple(givens))
    estimates, inputs, warnings = _estimates(budget, model, values), [], list(model.warnings)
    for index, (given, value) in enumerate(zip(budget.inputs, values, strict=True)):
        try:
            inputs.append(resolve(given, budget.converts(given), value, estimates))
        except Refusal as refusal:
            raise refusal.under(f"inputs.{index}") from None
        warnings += input_warnings(given, inputs[-1], budget.converts(given), estimates)
    groups = correlation.simultaneous_groups(budget)
    declared = correlation.declared_correlation(budget, groups)
    return Prepared(budget, model, tuple(inputs), declared, groups, tuple(warnings))


def _compiled(budget: Budget, givens: tuple[Given, ...]) -> Model:
    outputs, intermediates = (
        tuple(_wanted(item, budget.converts(item)) for item in items)
        for items in (budget.outputs, budget.intermediates)
    )
    used = frozenset(n for item in budget.inputs for text in item.formulas for n in names_in(text))
    used |= {canonical(item.at) for item in budget.inputs if item.at}
    all_labels = budget.units == "labels"
    return compile_model(tuple(budget.model), givens, outputs, intermediates, used, all_labels)


def _estimates(budget: Budget, model: Model, values: list[float]) -> Estimates:
    is_needed = any(item.formulas for item in budget.inputs)
    return Estimates(model.quantities, model.tape.run(values) if is_needed else values)


def _wanted(item: Output, convert: bool) -> Wanted:
    return Wanted(item.name, item.unit if convert else None, item.temperature, not convert)
