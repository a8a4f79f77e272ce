"""Short ways to write the parts of a budget document."""

from collections.abc import Sequence
from typing import Any

Part = dict[str, Any]


def budget(model: list[str], output: Part, *inputs: Part) -> Part:
    return {
        "type": "budget",
        "model": model,
        "outputs": [output],
        "inputs": list(inputs),
        "coverage": {"probability": 0.95},
    }


def quantity(
    name: str, title: str, value: float | None, unit: str | None, *components: Part, **more: Any
) -> Part:
    given = {"name": name, "title": title, "value": value, "unit": unit, **more}
    filled = {key: field for key, field in given.items() if field is not None}
    return filled | {"components": list(components)}


def part(kind: str, **fields: Any) -> Part:
    return {"kind": kind, **fields}


def readings(values: Sequence[float], **more: Any) -> Part:
    return part("readings", values=list(values), **more)


def limits(half_width: float | str, kind: str = "rectangular", **more: Any) -> Part:
    return part(kind, half_width=half_width, **more)


def certificate(U: float | str, **more: Any) -> Part:
    return part("certificate", U=U, k=2, **more)
