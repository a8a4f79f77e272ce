"""Parse `name = expression` into postfix steps, so that a long sum needs no deep recursion."""

import math
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, NoReturn

from labunc.metrology.model.lexer import Token, tokens
from labunc.metrology.model.reference import REFERENCE
from labunc.metrology.schema import did_you_mean
from labunc.notices import N_, Notice, Refusal

MOST_DEPTH = 100
MOST_CHARACTERS = 20_000

_OF_ONE = "sqrt exp ln log10 sin cos tan asin acos atan sinh cosh tanh abs"
_OF_SIZES = {"min": 2, "max": 2, "sign": 1}
FUNCTIONS = dict.fromkeys(_OF_ONE.split(), 1) | {"atan2": 2} | _OF_SIZES
FUNCTIONS |= {name: len(function.parameters) for name, function in REFERENCE.items()}
PI = ("pi", "π")
# What a spreadsheet's formula defines, as it has no name before its "=".
UNNAMED = "y"

# Spreadsheets' functions that are written out as operators, with their number of arguments.
_WRITTEN_OUT = {"pi": 0, "power": 2}
# Those of any number of arguments, with the operation that joins them.
_JOINED = {"min": "min", "max": "max", "sum": "add", "sumsq": "add", "average": "add"}
_SPELLINGS = {name.lower(): name for name in (*FUNCTIONS, *_WRITTEN_OUT, *_JOINED)}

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
    return _Parser(text, is_size=False).equation(is_unnamed(text))


@lru_cache(maxsize=2048)
def parse_formula(text: str) -> tuple[Step, ...]:
    """The formula of a size: an expression alone, which may also use min, max and sign."""
    return _Parser(text, is_size=True).right_side()


def is_unnamed(text: str) -> bool:
    """Whether the equation starts with "=", and goes on with no name and "=" of its own."""
    opening = [token.text for token in islice(tokens(text), 3)]
    return opening[0] == "=" and opening[2:] != ["="]


class _Parser:
    def __init__(self, text: str, is_size: bool) -> None:
        if len(text) > MOST_CHARACTERS:
            template = N_("At most %(max_length)s characters are allowed.")
            raise Refusal.of("invalid_value", template, max_length=MOST_CHARACTERS)
        self.is_size = is_size
        self.rest = tokens(text)
        self.next = next(self.rest)
        self.steps: list[Step] = []

    def equation(self, is_unnamed: bool) -> Equation:
        if is_unnamed:
            return Equation(UNNAMED, self.right_side())
        self.skip_equals()
        name = self.take()
        if name.kind != "name" or self.next.text != "=":
            at = self.next if name.kind == "name" else name
            _refuse(N_("An equation starts with a name and “=”, as in y = a + b."), at)
        self.take()
        return Equation(name.text, self.right_side())

    def right_side(self) -> tuple[Step, ...]:
        self.skip_equals()
        self.expression(0, 0)
        if self.next.kind != "end":
            self.unexpected()
        return tuple(self.steps)

    def skip_equals(self) -> None:
        """The one that comes along with a formula that is pasted from a spreadsheet."""
        if self.next.text == "=":
            self.take()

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
        function, opening, count = _SPELLINGS.get(name.text.lower(), ""), self.take(), 0
        while self.next.text == "," if count else function != "pi":
            if count:
                self.take()
            self.argument(function, name, depth)
            if count and function in _JOINED:
                self.emit(_JOINED[function], name)
            count += 1
        self.close(opening)
        # Only now, so that text which is no equation at all is a fault of syntax.
        self.check_function(function, name, count)
        if function == "pi":
            self.constant(math.pi, name)
        elif function == "power":
            self.emit("pow", name)
        elif function not in _JOINED:
            self.emit(function, name)
        if _JOINED.get(function) == "add":
            self.emit("group", name)
        if function == "average":
            self.constant(count, name)
            self.emit("div", name)

    def argument(self, function: str, name: Token, depth: int) -> None:
        self.expression(0, depth + 1)
        if function in ("power", "sumsq") and self.steps[-1].op not in ("name", "number", "group"):
            self.emit("group", name)
        if function == "sumsq":
            self.constant(2, name)
            self.emit("pow", name)

    def constant(self, number: float, token: Token) -> None:
        self.steps.append(Step("number", repr(number), token.start))

    def check_function(self, function: str, name: Token, count: int) -> None:
        if not function:
            _unknown_function(name)
        if function in _OF_SIZES and not self.is_size:
            template = N_("%(name)s has no derivative, so only the formula of a size may use it.")
            _refuse(template, name, "unknown_name", name=name.text)
        if function == "atan2" and name.text != function:
            template = N_("A spreadsheet's ATAN2 takes x first, and ours y. Write atan2(y, x).")
            _refuse(template, name, "unknown_name")
        if function not in _JOINED and count != (wanted := (FUNCTIONS | _WRITTEN_OUT)[function]):
            template = N_("The number of arguments of %(name)s must be %(count)s.")
            _refuse(template, name, name=name.text, count=wanted)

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
