"""Inputs that are read from one curve: what they share, and giving that curve new points."""

from collections.abc import Mapping, Sequence
from typing import Any

from labunc.metrology.budget.document import Positions, read_budget
from labunc.metrology.budget.kinds.curve import DEFINITION
from labunc.metrology.model.lexer import canonical
from labunc.notices import N_, Refusal

Data = Mapping[str, Any]
_FITTED = ("curve", "calibration_line")


def curve_of(item: Data) -> Data | None:
    """The component by which an input of a document is read from a curve or a line."""
    return next((each for each in item.get("components", ()) if each["kind"] in _FITTED), None)


def with_own_curves(inputs: Sequence[Data]) -> list[Data]:
    """A document's inputs, with the curve that each `same_as` names written in its place."""
    written, by_name = list(inputs), dict[str, Data]()
    for index, item in enumerate(inputs):
        if (curve_of(item) or {}).get("same_as"):
            by_name = by_name or {canonical(other["name"]): other for other in inputs}
            try:
                written[index] = with_own_curve(item, by_name)
            except Refusal as refusal:
                raise refusal.under(f"inputs.{index}") from None
    return written


def with_own_curve(item: Data, others: Mapping[str, Data]) -> Data:
    """The same for one input that has a `same_as`. `others` are by canonical name."""
    component = curve_of(item) or {}
    owner = others.get(canonical(component["same_as"]), {})
    curve = curve_of(owner) or {}
    if curve.get("kind") != "curve" or curve.get("same_as"):
        template = N_("%(name)s is not an input that holds a curve of its own.")
        field = f"components.{item['components'].index(component)}.same_as"
        raise Refusal.of("unknown_name", template, field=field, name=component["same_as"])
    # The points are in the owner's units, whichever this input is wanted in.
    units = [curve.get("unit") or owner.get("unit"), curve.get("response_unit")]
    if (curve.get("read") or "x") != (component.get("read") or "x"):
        units.reverse()
    shared = {field: curve[field] for field in DEFINITION if field in curve}
    shared |= {
        key: unit for key, unit in zip(("unit", "response_unit"), units, strict=True) if unit
    }
    own = {key: value for key, value in component.items() if key != "same_as"}
    wanted = {"unit": units[0]} if units[0] and not item.get("unit") else {}
    return _replaced({**item, **wanted}, component, own | shared)


def with_standards(
    document: Data,
    name: str,
    x: Sequence[float],
    y: Sequence[float],
    u_x: Sequence[float] | None = None,
    u_y: Sequence[float] | None = None,
) -> dict[str, Any]:
    """A new document with other points on the curve or line of an input.

    Every input that shares the curve gets them. A refusal's field is `name`.
    """
    inputs = document["inputs"]
    # This is done for each row of a batch, so the document is parsed only to refuse a name.
    names = [item["name"] for item in inputs]
    at = (
        names.index(name)
        if name in names
        else Positions(read_budget(document).inputs).of(name, name)
    )
    old = curve_of(with_own_curves(inputs)[at])
    if old is None:
        template = N_("%(name)s is not read from a curve.")
        raise Refusal.of("invalid_value", template, field=name, name=name)
    columns = {"x": x, "y": y, "u_x": u_x, "u_y": u_y}
    for field, column in columns.items():
        if (column is None) != (old.get(field) is None):
            template = N_("New points for %(name)s need the same columns as the old: %(columns)s.")
            needed = ", ".join(each for each in columns if old.get(each) is not None)
            raise Refusal.of("invalid_value", template, field=name, name=name, columns=needed)
    points = {field: list(column) for field, column in columns.items() if column is not None}

    def renewed(item: Data) -> Data:
        curve = curve_of(item)
        if curve is None or any(curve.get(field) != old[field] for field in points):
            return item
        return _replaced(item, curve, {**curve, **points})

    return {**document, "inputs": list(map(renewed, inputs))}


def _replaced(item: Data, old: Data, new: Data) -> Data:
    return {**item, "components": [new if each is old else each for each in item["components"]]}
