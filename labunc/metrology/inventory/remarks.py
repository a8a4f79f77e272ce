"""An inventory's warnings: one of each kind, however many sources it concerns."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from labunc.metrology.inventory import questions
from labunc.metrology.inventory.prepared import Prepared
from labunc.notices import N_, Notice

_MOST_NAMED = 5
_TEMPLATES = {
    "shared_factor": N_(
        "Some parameters are used more than once: %(names)s. The scheme's figure takes each use "
        "as independent; the correlated figure counts each of them once."
    ),
    "repeated_factor": N_("A source is multiplied by the same shared factor twice: %(names)s."),
    "unused_factor": N_("No source uses these shared factors: %(names)s."),
    "large_uncertainty": N_(
        "U is over 60 %% for %(names)s, and there the product rule is only a rough guide. "
        "Choose the lognormal distribution and run Monte Carlo."
    ),
    "zero_scatter": N_(
        "The readings are all equal for %(names)s, so U is zero: the resolution is hiding the "
        "scatter."
    ),
    "outlier": N_("Grubbs' test finds an outlier in the readings of %(names)s. It has been kept."),
    "unusual_k": N_(
        "U was scaled down to k = 2 for %(names)s. If the certificate states a level of "
        "confidence, give that level instead of k."
    ),
    "units_not_checked": N_("These sources have no units, and are taken as tonnes: %(names)s."),
}


def warnings_of(
    inventory: Prepared, reach: Mapping[str, list[float]], total: Mapping[str, Any]
) -> Iterator[Notice]:
    names = defaultdict(list)
    for name, factor in inventory.factors.items():
        if len(reach[name]) != 1:
            names["shared_factor" if reach[name] else "unused_factor"].append(name)
        for code in factor.doubts:
            names[code].append(name)
    for source in inventory.sources:
        if source.mass is None:
            names["units_not_checked"].append(source.given.name)
        if len(set(source.shared)) < len(source.shared):
            names["repeated_factor"].append(source.given.name)
        for parameter in source.own:
            for code in parameter.doubts:
                names[code].append(f"{source.given.name}: {parameter.name}")
    for code, template in _TEMPLATES.items():
        if names[code]:
            yield Notice.of(code, template, names=_listed(names[code]))
    if not total["emission"]:
        yield Notice.of("zero_total", N_("The total is zero, so only its absolute U exists."))


def questions_of(inventory: Prepared) -> Iterator[tuple[Notice, list[str]]]:
    """The warnings that must be answered, each with all the fields that it is about."""
    names, fields = defaultdict(list), defaultdict(list)
    for index, source in enumerate(inventory.sources):
        for code, field, detail in questions.slips_of(source):
            names[code].append(source.given.name + (detail and f": {detail}"))
            fields[code].append(f"sources.{index}.{field}")
    for code, template in questions.TEMPLATES.items():
        if names[code]:
            yield Notice.of(code, template, names=_listed(names[code])), fields[code]


def _listed(names: list[str]) -> str:
    more = f" (+{len(names) - _MOST_NAMED})" if len(names) > _MOST_NAMED else ""
    return ", ".join(names[:_MOST_NAMED]) + more
