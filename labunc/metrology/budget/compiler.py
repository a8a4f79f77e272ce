"""Turn equations and units into a tape, once for all the values that they are used with."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from labunc.metrology.budget.expressions import Argument, Writer, unknown_name
from labunc.metrology.model.lexer import canonical
from labunc.metrology.model.parser import Equation, Step, parse_equation
from labunc.metrology.model.tape import Tape
from labunc.metrology.units.algebra import Algebra, Quantity
from labunc.metrology.units.reader import read_unit
from labunc.metrology.units.temperature import Declared, Role, Thermal
from labunc.metrology.units.unit import Unit
from labunc.notices import N_, Notice, Refusal

MOST_STEPS = 10_000
# The second order is a pass over the model for each output.
MOST_WORK = 100_000


class Given(NamedTuple):
    name: str
    unit: str | None
    role: Role | None

    def quantity(self, slot: int) -> Quantity:
        return Quantity(slot, read_unit(self.unit), self.role and Thermal(self.role, self.name))


class Wanted(NamedTuple):
    name: str
    unit: str | None
    temperature: Declared
    is_label: bool = False


class Result(NamedTuple):
    """Where on the tape a named quantity is, in `unit`."""

    name: str
    slot: int
    unit: str | None
    temperature: Declared


@dataclass(frozen=True)
class Model:
    """The tape takes each input in its own unit, in the document's order.

    `quantities` are the inputs and what the equations define, by canonical name.
    """

    tape: Tape
    outputs: tuple[Result, ...]
    equations: tuple[Result, ...]
    quantities: Mapping[str, Quantity]
    arguments: tuple[Argument, ...]
    warnings: tuple[Notice, ...]


@lru_cache(maxsize=64)
def compile_model(
    texts: tuple[str, ...],
    inputs: tuple[Given, ...],
    outputs: tuple[Wanted, ...],
    intermediates: tuple[Wanted, ...],
    in_formulas: frozenset[str],
    all_labels: bool,
) -> Model:
    equations = _parsed(texts, min(MOST_STEPS, MOST_WORK // len(outputs)))
    scope = {canonical(given.name): given.quantity(slot) for slot, given in enumerate(inputs)}
    defined = _defined(equations, set(scope))
    places = dict.fromkeys(scope, 0) | defined
    settled = {canonical(wanted.name): number for number, wanted in enumerate(intermediates)}
    for key, number in settled.items():
        if key not in defined:
            raise unknown_name(key, list(defined)).under(f"intermediates.{number}.name")
    writer = Writer(Tape(len(inputs)), scope, places)
    algebra = writer.algebra
    for index, equation in enumerate(equations):
        key = canonical(equation.name)
        is_label = all_labels or (key in settled and intermediates[settled[key]].is_label)
        try:
            scope[key] = writer.write(equation.steps, index, is_label)
        except Refusal as refusal:
            raise refusal.under(f"model.{index}") from None
        if key in settled:
            name, unit, temperature, _ = intermediates[settled[key]]
            try:
                scope[key] = algebra.settled(scope[key], name, _optional(unit), temperature)
            except Refusal as refusal:
                raise refusal.under(f"intermediates.{settled[key]}.unit") from None

    results: dict[str, Result] = {}
    for index, wanted in enumerate(outputs):
        key = canonical(wanted.name)
        if key not in places:
            raise unknown_name(wanted.name, list(places)).under(f"outputs.{index}.name")
        try:
            results[key] = _result(wanted, algebra, scope[key], places[key])
        except Refusal as refusal:
            raise refusal.under(f"outputs.{index}.unit") from None
    used = in_formulas | {canonical(output.name) for output in outputs}
    warnings = tuple(_warnings(equations, inputs, used, intermediates, algebra))
    shown = []
    for index, equation in enumerate(equations):
        key = canonical(equation.name)
        plain = Wanted(equation.name, None, None)
        if key in settled:
            plain = plain._replace(unit=intermediates[settled[key]].unit)
        shown.append(results.get(key) or _result(plain, algebra, scope[key], index))
    return Model(
        algebra.tape,
        tuple(results.values()),
        tuple(shown),
        scope,
        tuple(writer.arguments),
        warnings,
    )


def _parsed(texts: tuple[str, ...], most: int) -> list[Equation]:
    equations, steps = [], 0
    for index, text in enumerate(texts):
        try:
            equations.append(parse_equation(text))
        except Refusal as refusal:
            raise refusal.under(f"model.{index}") from None
        steps += len(equations[-1].steps)
        if steps > most:
            template = N_("A model may hold at most %(most)s names, numbers and operations.")
            raise Refusal.of("invalid_value", template, field="model", most=most)
    return equations


def _defined(equations: list[Equation], inputs: set[str]) -> dict[str, int]:
    places: dict[str, int] = {}
    for index, (name, _) in enumerate(equations):
        if canonical(name) in inputs or places.setdefault(canonical(name), index) != index:
            template = N_("%(name)s is defined twice.")
            raise Refusal.of("invalid_value", template, field=f"model.{index}", name=name)
    return places


def _optional(unit: str | None) -> Unit | None:
    return read_unit(unit) if unit else None


def _result(wanted: Wanted, algebra: Algebra, quantity: Quantity, equation: int) -> Result:
    algebra.place = equation, 0
    shown = algebra.expressed(quantity, _optional(wanted.unit), wanted.temperature)
    temperature: Declared = None
    if shown.thermal:
        temperature = "difference" if shown.thermal.is_difference else "absolute"
    text = wanted.unit or (str(shown.unit) if shown.unit.powers else None)
    return Result(wanted.name, shown.slot, text, temperature)


def _warnings(
    equations: list[Equation],
    inputs: tuple[Given, ...],
    used: frozenset[str],
    intermediates: tuple[Wanted, ...],
    algebra: Algebra,
) -> Iterator[Notice]:
    # An equation whose units are labels has to hold its own factors.
    labelled = {item.name for item in intermediates if item.is_label}
    steps = [step for name, steps in equations if name not in labelled for step in steps]
    if algebra.converted and (tens := [step.text for step in steps if _is_power_of_ten(step)]):
        yield Notice.of(
            "double_conversion",
            N_(
                "The model holds the number %(number)s, and units are also converted "
                "automatically. If that number converts a unit, remove it."
            ),
            number=tens[0],
        )
    yield from algebra.warnings([read_unit(given.unit) for given in inputs])
    for index in dict.fromkeys(algebra.guessed_in):
        yield Notice.of(
            "assumed_temperature",
            N_(
                "In the equation of %(name)s, what is a temperature and what is a difference had "
                "to be assumed. Say which each one is."
            ),
            name=equations[index].name,
        )
    used |= {canonical(step.text) for _, steps in equations for step in steps if step.op == "name"}
    if unused := [given.name for given in inputs if canonical(given.name) not in used]:
        template = N_("The model does not use these inputs: %(names)s.")
        yield Notice.of("unused_input", template, names=", ".join(unused))


def _is_power_of_ten(step: Step) -> bool:
    if step.op != "number":
        return False
    number = float(step.text)
    return number > 0 and number != 1 and number == float(f"1e{round(math.log10(number))}")
