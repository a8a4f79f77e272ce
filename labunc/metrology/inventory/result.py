"""The product rule for a source and the sum rule above it (IPCC 2006, vol. 1, eqs. 3.1 and 3.2).

Each is also given with every shared factor counted once: its effects on the sources are then
added with their signs, before they are squared (GUM 5.2.2, note 1).
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from labunc.metrology.finite import finite_result
from labunc.metrology.inventory.gases import UNIT
from labunc.metrology.inventory.parameters import Evaluated
from labunc.metrology.inventory.prepared import Emitter, Prepared
from labunc.metrology.inventory.remarks import questions_of, warnings_of
from labunc.metrology.rounding import round_result

Data = dict[str, Any]


@finite_result
def evaluate(inventory: Prepared) -> Data:
    sources, factors = inventory.sources, inventory.factors
    facilities = defaultdict(list)
    for source in sources:
        facilities[source.given.facility].append(source)
    total = _sum(sources, factors)
    whole, reach = total["U_correlated"], _reach(sources)
    total["display"] = display(total, up=inventory.document.rounding == "up")
    return {
        "unit": UNIT,
        "total": total,
        "facilities": {name: _sum(members, factors) for name, members in facilities.items()},
        "sources": {source.given.name: _product(source, factors, whole) for source in sources},
        "factors": {
            name: _parameter(factor, _net(reach[name]), whole) | {"uses": len(reach[name])}
            for name, factor in factors.items()
        },
        "warnings": [
            *(notice.as_warning() | {"fields": at} for notice, at in questions_of(inventory)),
            *(notice.as_warning() for notice in warnings_of(inventory, reach, total)),
        ],
    }


def display(figures: Data, *, up: bool = False) -> dict[str, str | None]:
    """The figures of a source or a sum as rounded strings; None where one does not exist."""
    shown: dict[str, str | None] = {
        name: None if figures[name] is None else round_result(0, figures[name], up=up).U
        for name in ("U", "U_percent", "U_correlated", "U_percent_correlated")
    }
    return {"emission": round_result(figures["emission"], figures["U"], up=up).value, **shown}


def shares(result: Data) -> Iterator[tuple[str | None, str, float]]:
    """(source, parameter, percent of the total's variance). A shared factor has no source."""
    for name, factor in result["factors"].items():
        if factor["share_percent"]:
            yield None, name, factor["share_percent"]
    for name, source in result["sources"].items():
        for parameter in source["parameters"]:
            if parameter.get("share_percent"):
                yield name, parameter["name"], parameter["share_percent"]


def _product(source: Emitter, factors: dict[str, Evaluated], whole: float) -> Data:
    percent = correlated = _percent(source)
    if len(used := dict.fromkeys(source.shared)) < len(source.shared):
        powers = (source.shared.count(name) * factors[name].U_percent for name in used)
        correlated = math.hypot(*(p.U_percent for p in source.own), *powers)
    size = abs(source.emission) / 100
    return {
        "facility": source.given.facility,
        "gas": source.gas,
        "gwp": source.gwp,
        "conversion": source.mass and source.mass.tonnes,
        "emission": source.emission,
        "U": size * percent,
        "U_percent": percent,
        "U_correlated": size * correlated,
        "U_percent_correlated": correlated,
        "parameters": [
            {"factor": given.factor} if given.factor else _parameter(found, source.emission, whole)
            for given, found in zip(source.given.parameters, source.parameters, strict=True)
        ],
    }


def _parameter(found: Evaluated, emission: float, whole: float) -> Data:
    """`emission` is what the parameter multiplies, and `whole` the total's correlated U."""
    return {
        "name": found.name,
        "value": found.value,
        "U_percent": found.U_percent,
        **found.working,
        "share_percent": (emission * found.U_percent / whole) ** 2 / 100 if whole else None,
    }


def _sum(sources: Sequence[Emitter], factors: dict[str, Evaluated]) -> Data:
    emission = _net([source.emission for source in sources])
    U = math.hypot(*[source.emission * _percent(source) for source in sources]) / 100
    own = [source.emission * p.U_percent for source in sources for p in source.own]
    reach = _reach(sources)
    shared = [_net(emissions) * factors[name].U_percent for name, emissions in reach.items()]
    is_shared = any(len(emissions) > 1 for emissions in reach.values())
    correlated = math.hypot(*own, *shared) / 100 if is_shared else U
    return {
        "emission": emission,
        "U": U,
        "U_percent": 100 * U / abs(emission) if emission else None,
        "U_correlated": correlated,
        "U_percent_correlated": 100 * correlated / abs(emission) if emission else None,
    }


def _percent(source: Emitter) -> float:
    return math.hypot(*[parameter.U_percent for parameter in source.parameters])


def _reach(sources: Sequence[Emitter]) -> defaultdict[str, list[float]]:
    """For each shared factor, the emission behind each of its uses."""
    reach = defaultdict(list)
    for source in sources:
        for name in source.shared:
            reach[name].append(source.emission)
    return reach


def _net(emissions: list[float]) -> float:
    """What float error leaves of emissions and removals that cancel is zero."""
    net = math.fsum(emissions)
    return net if abs(net) > 1e-14 * math.fsum(map(abs, emissions)) else 0.0
