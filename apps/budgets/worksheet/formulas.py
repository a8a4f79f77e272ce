"""Tell a formula from a number in a size's field, and find the inputs that formulas call for."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache

from labunc.metrology.budget.kinds.base import MOST_FORMULA_CHARACTERS
from labunc.metrology.model.lexer import canonical, tokens
from labunc.metrology.model.names import variables
from labunc.notices import Refusal
from labunc.tables import read_number

_PLAIN = re.compile(r"[0-9.]*")
_OPERATORS = set("=+-*/^(")


def unsigned(text: str) -> str:
    return text.strip().removeprefix("±")


def is_formula(text: str) -> bool:
    """Whatever is neither, such as "5 mg/L" or "1,5,", is taken for a mistyped number."""
    return not _PLAIN.fullmatch(text) and _is_formula(unsigned(text)[: 2 * MOST_FORMULA_CHARACTERS])


@lru_cache(maxsize=2048)
def _is_formula(text: str) -> bool:
    try:
        read_number(text)
    except Refusal:
        first, *others = tokens(text)
        if first.kind == "number":
            return others[0].kind != "name" and any(token.text in _OPERATORS for token in others)
        return first.kind == "name" or first.text in _OPERATORS
    return False


def with_those_of_formulas(
    names: Iterable[str], formulas: Mapping[str, Iterable[str]], but: set[str]
) -> list[str]:
    """These inputs, then those that their formulas use. The other arguments are canonical."""
    reached = list(names)
    seen = but | set(map(canonical, reached))
    for name in reached:
        for text in formulas.get(canonical(name), ()):
            for used in variables(text):
                if canonical(used) not in seen:
                    seen.add(canonical(used))
                    reached.append(used)
    return reached
