from xml.etree.ElementTree import fromstring

import pytest

from labunc.metrology.model import mathml, name_mathml


def outline(element):
    tag, inner = element.tag.split("}")[1], [outline(child) for child in element]
    if tag in ("math", "mrow"):
        return "".join(inner)
    return element.text or f"{tag}[{'|'.join(inner)}]"


@pytest.mark.parametrize(
    ("equation", "expected"),
    [
        ("rho_w = lambda * R1", "msub[ρ|w]=λ⋅msub[R|1]"),
        ("y = (a + b) / (c - Delta_t)", "y=mfrac[a+b|c−Δt]"),
        ("y = -(a + b)^(n - 1)", "y=−msup[(a+b)|n−1]"),
        ("y = a - (b - c) * -d", "y=a−(b−c)⋅(−d)"),
        ("y = sqrt(abs(x)) + log10(2e-3)", "y=msqrt[|x|]+msub[log|10](2×msup[10|−3])"),
    ],
)
def test_typesetting(equation, expected):
    assert outline(fromstring(mathml(equation))) == expected


def test_a_name_stays_text():
    assert outline(fromstring(name_mathml("<b>&"))) == "<b>&"
