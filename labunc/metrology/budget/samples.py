"""Apply a budget, as a method, to one sample or measurement point."""

from collections.abc import Mapping, Sequence
from typing import Any

from labunc.metrology.budget.document import Positions, read_budget
from labunc.metrology.budget.kinds import KINDS
from labunc.notices import N_, Refusal


def for_sample(
    document: Mapping[str, Any], measured: Mapping[str, float | Sequence[float]]
) -> dict[str, Any]:
    """A new document with this sample's readings or values. A refusal's field is an input's name.

    Exactly the `per_sample` inputs must be given: one left out would keep an old value.
    """
    budget = read_budget(document)
    positions, inputs = Positions(budget.inputs), list(document["inputs"])
    missing = {index for index, item in enumerate(budget.inputs) if item.per_sample}
    for name, given in measured.items():
        index = positions.of(name, name)
        if index not in missing:
            template = N_("%(name)s is not measured anew for each sample.")
            raise Refusal.of("invalid_value", template, field=name, name=name)
        missing.remove(index)
        readings = list(given) if isinstance(given, list | tuple) else [given]
        inputs[index] = _measured(inputs[index], readings, name)
    if missing:
        field = budget.inputs[min(missing)].name
        raise Refusal.of("invalid_value", N_("This is required."), field=field)
    return {**document, "inputs": inputs}


def _measured(item: Mapping[str, Any], readings: list[Any], name: str) -> dict[str, Any]:
    components = list(item.get("components", []))
    for index, component in enumerate(components):
        if field := KINDS[component["kind"]].measured:
            least = 2 if component["kind"] == "readings" else 1
            if len(readings) < least:
                template = N_("%(name)s needs at least %(least)s readings.")
                raise Refusal.of("invalid_value", template, field=name, name=name, least=least)
            components[index] = {**component, field: readings}
            return {key: item[key] for key in item if key != "value"} | {"components": components}
    if len(readings) != 1:
        template = N_("%(name)s takes one value: it has no component for repeated readings.")
        raise Refusal.of("invalid_value", template, field=name, name=name)
    return {**item, "value": readings[0]}
