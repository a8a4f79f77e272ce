"""Which of a curve's columns a heading names, since sheets have them in several orders."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from labunc.tables.header_units import split_unit

_VARIABLES = ("x", "y")
_UNCERTAINTY = re.compile(
    r"u(?: ?\((?P<a>.+)\)|(?: of |[ _])(?P<b>.+)|(?P<c>[xy]))?|(?P<d>.+)의 u"
    r"|(?:std\.? |standard )?unc(?:\.|ertainty)?|(?:표준 ?)?불확도"
)


class Role(NamedTuple):
    variable: int  # 0 for x, and 1 for y
    is_uncertainty: bool


def sources(pasted: Sequence[str], own: Sequence[str]) -> list[int | None] | None:
    """For each of a grid's own columns, the pasted one that holds it.

    None unless the grid has x, y and an uncertainty, and the pasted headings say which is which.
    """
    wanted, given = _roles(own), _roles(pasted)
    if not (wanted and given and set(given) <= set(wanted)):
        return None
    if not any(role.is_uncertainty for role in wanted):
        return None
    last = max(map(wanted.index, given))
    return [given.index(role) if role in given else None for role in wanted[: last + 1]]


def _roles(headings: Sequence[str]) -> list[Role] | None:
    names = [split_unit(heading)[0].casefold() for heading in headings]
    values = [name for name in names if not _UNCERTAINTY.fullmatch(name)]
    if len(set(values)) != len(_VARIABLES):
        return None
    if values[0] == "y" or values[1] == "x":
        values.reverse()
    variables = {name: at for pair in (_VARIABLES, values) for at, name in enumerate(pair)}
    roles: list[Role] = []
    for name in names:
        match = _UNCERTAINTY.fullmatch(name)
        subject = next(filter(None, match.groups()), "") if match else name
        if subject in variables:
            roles.append(Role(variables[subject], bool(match)))
        elif roles:  # A bare "u" is that of the column before it.
            roles.append(Role(roles[-1].variable, True))
    return roles if len(set(roles)) == len(names) else None
