"""The names in a model, which may be half typed."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from labunc.metrology.model.lexer import Token, canonical, narrowed, tokens
from labunc.metrology.model.parser import MOST_CHARACTERS, PI, UNNAMED, is_unnamed


class Names(NamedTuple):
    """In order of appearance: `inputs` are used but never defined, and `results` the reverse."""

    inputs: list[str]
    defined: list[str]
    results: list[str]


def names(model: Iterable[str], declared: Iterable[str] = ()) -> Names:
    """Never refuses. `pi` is an input only if it is among the `declared` names."""
    constants = set(PI) - set(declared)
    used: dict[str, str] = {}
    defined: dict[str, str] = {}
    for text in model:
        for token, following in _variables(with_name(text[:MOST_CHARACTERS])):
            found = defined if following.text == "=" else used
            found.setdefault(canonical(token.text), token.text)
    return Names(
        [name for key, name in used.items() if key not in defined and key not in constants],
        list(defined.values()),
        [name for key, name in defined.items() if key not in used],
    )


def with_name(equation: str) -> str:
    """The equation with the name that it defines, which a spreadsheet's formula leaves out."""
    return f"{UNNAMED} {equation}" if is_unnamed(equation) else equation


def sides(equation: str) -> tuple[str, str]:
    """The name and the expression of an equation that can be parsed."""
    name, *_, expression = narrowed(with_name(equation)).strip().removeprefix("=").split("=")
    return name.strip(), expression.strip()


def variables(text: str) -> list[str]:
    """The names in a formula, in order of appearance. Never refuses."""
    return [token.text for token, _ in _variables(text[:MOST_CHARACTERS])]


def renamed(text: str, rename: Callable[[str], str]) -> str:
    """The equation with each variable replaced, and all else as it was typed."""
    parts, at = [], 0
    for token, _ in _variables(text):
        parts += [text[at : token.start], rename(token.text)]
        at = token.end
    return "".join(parts) + text[at:]


def _variables(text: str) -> Iterator[tuple[Token, Token]]:
    for token, following in pairwise(tokens(text)):
        if token.kind == "name" and following.text != "(":
            yield token, following
