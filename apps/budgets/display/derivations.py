"""How one component's standard uncertainty and degrees of freedom follow from what was stated."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from django.utils.translation import gettext

from apps.budgets.display.numbers import estimate, with_unit, worked
from labunc.metrology.budget.kinds import KINDS, InstrumentSpec, Kind, Readings, read_kind
from labunc.metrology.budget.kinds.base import Working

Data = Mapping[str, Any]


def divisor_text(kind: str, divisor: float) -> str:
    """Such as "√3", or the number itself where it has no short form."""
    formula = KINDS[kind].divisor
    if formula == "√n":
        return f"√{round(divisor**2)}"
    return formula if formula[1:].isdigit() else worked(divisor)


def derivation(component: Data, row: Data, spelt_out: Callable[[str], list[str]]) -> list[str]:
    """`component` is the document's, and `row` the result's.

    `spelt_out` gives a formula with its names, and then with their values.
    """
    sizes = row.get("formulas", {})
    kind = read_kind({**component, **sizes})
    unit = kind.unit or (None if kind.relative else row["unit"])
    formulas = [
        " = ".join(
            dict.fromkeys(
                [_symbol(kind, field), *spelt_out(component[field]), with_unit(worked(size), unit)]
            )
        )
        for field, size in sizes.items()
    ]
    about, u = kind.about, with_unit(worked(row["u"]), row["unit"])
    if about.divisor:
        numbers = f"{worked(row['size'])} / {divisor_text(row['kind'], row['divisor'])}"
        u = f"{about.symbol} / {about.divisor} = {numbers} = {u}"
    counted = kind.dof_working()
    dof = (f"{_filled(counted)} = " if counted else "") + worked(row["dof"])
    return [*formulas, *_size(kind, row), *map(_filled, kind.working()), f"u = {u}", f"ν = {dof}"]


def _symbol(kind: Kind, field: str) -> str:
    if field == kind.about.size_field:
        return f"{kind.about.symbol}/|x|" if kind.relative else kind.about.symbol
    label = next(entry.label for entry in kind.about.entries if entry.name == field)
    return field if len(field) == 1 else gettext(label)


def _filled(working: Working) -> str:
    text, *numbers = working
    return text.format(*(worked(x if math.isfinite(x) else None) for x in numbers))


def _size(kind: Kind, row: Data) -> Iterator[str]:
    symbol, own = kind.about.symbol, kind.unit
    size = with_unit(worked(row["size"]), row["unit"])
    value = f"|{with_unit(estimate(row['value'], row['u'] / 1000), row['unit'])}|"
    if isinstance(kind, Readings):
        sample, n = kind.sample, len(kind.values)
        mean = with_unit(estimate(sample.mean, sample.s / 1000), own or row["unit"])
        yield f"x̄ = Σx / n = {mean}, n = {n}"
        root = with_unit(f"√({_squared(sample.norm)} / {n - 1})", own)
        yield f"s = √(Σ(x − x̄)² / (n − 1)) = {root} = {size}"
    elif isinstance(kind, InstrumentSpec):
        yield f"a = {' + '.join(_specified(kind, value)) or 0} = {size}"
    elif kind.relative:
        yield f"{symbol} = {with_unit(worked(kind.size), own)} × {value} = {size}"
    elif own and own != row["unit"] and kind.about.is_scalable:
        yield f"{symbol} = {worked(kind.size)} {own} → {size}"


def _specified(kind: InstrumentSpec, value: str) -> Iterator[str]:
    if kind.percent_of_reading:
        yield f"{worked(kind.percent_of_reading)} % × {value}"
    if kind.percent_of_range:
        full_scale = with_unit(worked(kind.number("range")), kind.unit)
        yield f"{worked(kind.percent_of_range)} % × {full_scale}"
    if kind.offset:
        yield with_unit(worked(kind.number("offset")), kind.unit)


def _squared(number: float) -> str:
    """The square worked out, unless no float can hold it."""
    square = number * number
    return worked(square) if 0 < square < math.inf or not number else f"({worked(number)})²"
