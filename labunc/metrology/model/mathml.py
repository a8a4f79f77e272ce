"""Typeset an equation as presentation MathML. All of the user's text is escaped."""

import math
import re
import unicodedata
from html import escape
from typing import NamedTuple

from labunc.metrology.model.parser import ARITY, Step, parse_equation

_LETTERS = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma "
    "tau upsilon phi chi psi omega"
)
_GREEK = {
    spelling: unicodedata.lookup(f"GREEK {case} LETTER {name.replace('lambda', 'lamda')}")
    for name in _LETTERS.split()
    for spelling, case in ((name, "SMALL"), (name.title(), "CAPITAL"))
}
_SUBSCRIPTED = re.compile(r"([^_]+)_+(.+)|(\D+)([0-9]+)")
_LAST_GREEK = 0x3FF
_SIGNS = {"add": "+", "sub": "−", "mul": "⋅"}


class _Tags(NamedTuple):
    """How the parts of a name are marked up. A single letter is italic, and a word upright."""

    digits: str
    letter: str
    word: str
    comma: str
    row: str
    subscripted: str


_MATHML = _Tags(
    *("<mn>{}</mn>", "<mi>{}</mi>", "<mi>{}</mi>", "<mo>,</mo>", "<mrow>{}</mrow>"),
    "<msub>{}<mrow>{}</mrow></msub>",
)
_HTML = _Tags("{}", "<i>{}</i>", "{}", ",", "{}", "{}<sub>{}</sub>")


class _Box(NamedTuple):
    markup: str
    op: str
    # Without its outer brackets, for under a root, in an exponent or in a fraction.
    bare: str


def mathml(equation: str) -> str:
    """A `<math>` element for the equation, or a `Refusal` if it cannot be parsed."""
    parsed = parse_equation(equation)
    stack: list[_Box] = []
    for step in parsed.steps:
        operands = [stack.pop() for _ in range(ARITY[step.op])][::-1]
        markup = _markup(step, operands)
        stack.append(_Box(markup, step.op, operands[0].bare if step.op == "group" else markup))
    return _math(f"{_name(parsed.name)}<mo>=</mo>{stack[0].markup}", "block")


def name_mathml(name: str) -> str:
    """An inline `<math>` element for one name: `rho_w` is a rho with the subscript w."""
    return _math(_name(name), "inline")


def name_html(name: str) -> str:
    """The name as `mathml` sets it, in HTML that a table and a PDF can hold."""
    return _name(name, _HTML)


def _math(markup: str, display: str) -> str:
    namespace = "http://www.w3.org/1998/Math/MathML"
    return f'<math xmlns="{namespace}" display="{display}">{_row(markup)}</math>'


def _markup(step: Step, operands: list[_Box]) -> str:
    match step.op, operands:
        case "number", _ if step.text == repr(math.pi):
            return _name("pi")
        case "number", _:
            return _number(step.text)
        case "name", _:
            return _name(step.text)
        case "group", [inner]:
            return _fenced(inner.markup)
        case "neg", [inner]:
            return _row(f"<mo>−</mo>{inner.markup}")
        case "div", [top, bottom]:
            return f"<mfrac>{_row(top.bare)}{_row(bottom.bare)}</mfrac>"
        case "pow", [base, exponent]:
            raised = base.op == "number" and "<msup>" in base.markup
            shown = _fenced(base.markup) if raised else _row(base.markup)
            return f"<msup>{shown}{_row(exponent.bare)}</msup>"
        case "sqrt", [inner]:
            return f"<msqrt>{inner.bare}</msqrt>"
        case "abs", [inner]:
            return _fenced(inner.bare, "||")
        case op, [left, right] if op in _SIGNS:
            shown = _fenced(right.markup) if right.op == "neg" else right.markup
            return f"{left.markup}<mo>{_SIGNS[op]}</mo>{shown}"
    name = "<msub><mi>log</mi><mn>10</mn></msub>" if step.op == "log10" else f"<mi>{step.op}</mi>"
    return _row(name + _fenced("<mo>,</mo>".join(operand.bare for operand in operands)))


def _number(text: str) -> str:
    digits, _, exponent = text.lower().replace("-", "−").partition("e")
    if not exponent:
        return f"<mn>{digits}</mn>"
    return _row(f"<mn>{digits}</mn><mo>×</mo><msup><mn>10</mn><mn>{exponent}</mn></msup>")


def _name(name: str, tags: _Tags = _MATHML) -> str:
    match = _SUBSCRIPTED.fullmatch(name)
    if not match:
        return _symbol(name, tags)
    base, subscript = filter(None, match.groups())
    if base in ("delta", "Delta") and subscript[0].isalpha():
        return tags.row.format(_symbol(base, tags) + _name(subscript, tags))
    parts = tags.comma.join(_symbol(part, tags) for part in subscript.split("_") if part)
    return tags.subscripted.format(_symbol(base, tags), parts)


def _symbol(text: str, tags: _Tags) -> str:
    shown = _GREEK.get(text, text)
    is_letter = len(shown) == 1 and ord(shown) <= _LAST_GREEK
    tag = tags.digits if text.isdigit() else tags.letter if is_letter else tags.word
    return tag.format(escape(shown))


def _fenced(markup: str, fences: str = "()") -> str:
    return _row(f"<mo>{fences[0]}</mo>{markup}<mo>{fences[1]}</mo>")


def _row(markup: str) -> str:
    return f"<mrow>{markup}</mrow>"
