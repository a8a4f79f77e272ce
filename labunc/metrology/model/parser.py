"""Parse `name = expression` into postfix steps, so that a long sum needs no deep recursion."""

import math
from functools import lru_cache
from typing import NamedTuple, NoReturn

from labunc.metrology.model.lexer import Token, tokens
from labunc.metrology.schema import did_you_mean
from labunc.notices import N_, Notice, Refusal

MOST_DEPTH = 100
MOST_CHARACTERS = 20_000

_OF_ONE = "sqrt exp ln log10 sin cos tan asin acos atan sinh cosh tanh abs"
FUNCTIONS = dict.fromkeys(_OF_ONE.split(), 1) | {"atan2": 2}
PI = ("pi", "π")

# Each operator, with how tightly it binds to its left and to its right.
_INFIX = {
    "+": ("add", 1, 2),
    "-": ("sub", 1, 2),
    "*": ("mul", 3, 4),
    "/": ("div", 3, 4),
    "^": ("pow", 6, 5),
}
_SIGN = 5
ARITY = {"number": 0, "name": 0, "group": 1, "neg": 1}
ARITY |= FUNCTIONS | {op: 2 for op, _, _ in _INFIX.values()}


class Step(NamedTuple):
    """Takes `ARITY[op]` values from the stack and leaves one. A `group` is a pair of brackets."""

    op: str
    text: str
    position: int


class Equation(NamedTuple):
    name: str
    steps: tuple[Step, ...]


@lru_cache(maxsize=2048)
def parse_equation(text: str) -> Equation:
    """The parsed equation, or a `Refusal` whose position is the character at fault."""
    if len(text) > MOST_CHARACTERS:
        raise Refusal.of(
            "invalid_value",
            N_("At most %(max_length)s characters are allowed."),
            max_length=MOST_CHARACTERS,
        )
    return _Parser(text).equation()


class _Parser:
    def __init__(self, text: str) -> None:
        self.rest = tokens(text)
        self.next = next(self.rest)
        self.steps: list[Step] = []

    def equation(self) -> Equation:
        name = self.take()
        if name.kind != "name" or self.next.text != "=":
            at = self.next if name.kind == "name" else name
            _refuse(N_("An equation starts with a name and “=”, as in y = a + b."), at)
        self.take()
        self.expression(0, 0)
        if self.next.kind != "end":
            self.unexpected()
        return Equation(name.text, tuple(self.steps))

    def take(self) -> Token:
        token = self.next
        self.next = next(self.rest, token)
        return token

    def emit(self, op: str, token: Token) -> None:
        self.steps.append(Step(op, token.text, token.start))

    def expression(self, binding: int, depth: int) -> None:
        if depth > MOST_DEPTH:
            _refuse(
                N_("The expression is nested more than %(most)s deep."),
                self.next,
                "invalid_value",
                most=MOST_DEPTH,
            )
        self.operand(depth)
        if self.next.kind == "superscript":
            exponent = self.take()
            self.number(exponent)
            self.emit("pow", exponent)
            if self.next.text == "^":
                self.unexpected()
        while self.next.text in _INFIX and _INFIX[self.next.text][1] >= binding:
            operator = self.take()
            op, _, right = _INFIX[operator.text]
            self.expression(right, depth + (op == "pow"))
            self.emit(op, operator)

    def operand(self, depth: int) -> None:
        token = self.take()
        if token.kind == "number":
            self.number(token)
        elif token.kind == "name" and self.next.text == "(":
            self.call(token, depth)
        elif token.kind == "name":
            self.emit("name", token)
        elif token.text in ("+", "-"):
            self.expression(_SIGN, depth + 1)
            if token.text == "-":
                self.emit("neg", token)
        elif token.text == "(":
            self.expression(0, depth + 1)
            self.close(token)
            self.emit("group", token)
        else:
            _refuse(N_("A number, a name or “(” is needed here."), token)

    def number(self, token: Token) -> None:
        if math.isinf(float(token.text)):
            _refuse(N_("This must be a finite number."), token, "invalid_value")
        self.emit("number", token)

    def call(self, name: Token, depth: int) -> None:
        opening = self.take()
        self.expression(0, depth + 1)
        count = 1
        while self.next.text == ",":
            self.take()
            self.expression(0, depth + 1)
            count += 1
        self.close(opening)
        # Only now, so that text which is no equation at all is a fault of syntax.
        if name.text not in FUNCTIONS:
            _unknown_function(name)
        if count != FUNCTIONS[name.text]:
            _refuse(
                N_("The number of arguments of %(name)s must be %(count)s."),
                name,
                name=name.text,
                count=FUNCTIONS[name.text],
            )
        self.emit(name.text, name)

    def close(self, opening: Token) -> None:
        if self.next.kind == "end":
            _refuse(N_("This bracket is never closed."), opening)
        if self.next.text != ")":
            self.unexpected()
        self.take()

    def unexpected(self) -> NoReturn:
        token = self.next
        if token.kind in ("name", "number") or token.text == "(":
            _refuse(
                N_("An operator such as * is missing before “%(text)s”."), token, text=token.text
            )
        _refuse(N_("“%(text)s” cannot stand here."), token, text=token.text)


def _unknown_function(token: Token) -> NoReturn:
    if token.text.lower() == "log":
        _refuse(
            N_("log means base 10 to some and base e to others. Write log10 or ln."),
            token,
            "ambiguous_log",
        )
    nearest = did_you_mean(token.text, list(FUNCTIONS)) if len(token.text) > 1 else None
    if nearest:
        template = N_("There is no function %(name)s. Did you mean %(nearest)s?")
        _refuse(template, token, "unknown_name", name=token.text, nearest=nearest)
    template = N_("There is no function %(name)s. To multiply, write * before the bracket.")
    _refuse(template, token, "unknown_name", name=token.text)


def _refuse(template: str, token: Token, code: str = "syntax", **values: str | int) -> NoReturn:
    raise Refusal([Notice(code, template, values, position=token.start)])
