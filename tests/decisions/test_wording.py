import re

import pytest
from django.utils import translation

from apps.decisions import diagrams, guide
from apps.decisions.characteristics import Characteristic
from apps.decisions.library import LIBRARY
from apps.decisions.models import RuleVersion
from apps.decisions.wording import figures
from apps.decisions.wording.rules import documentation, risk_in_brief, summary, verdict_meanings
from labunc.metrology.decision import decide


@pytest.mark.parametrize(
    ("probability", "text"),
    [
        (0, "< 0.0001 %"),
        (9.9e-7, "< 0.0001 %"),
        (1e-6, "0.00010 %"),
        (0.02275, "2.3 %"),
        (0.0996, "10 %"),
        (0.9951, "99.5 %"),
        (0.999, "99.9 %"),
        (0.9996, "> 99.9 %"),
        (1, "> 99.9 %"),
    ],
)
def test_a_risk_is_never_a_certainty(probability, text):
    assert figures.percent(probability) == text


def test_an_upper_bound_is_rounded_up():
    assert figures.percent(0.000121, is_upper_bound=True) == "≤ 0.013 %"


@pytest.mark.parametrize(
    ("item", "text"),
    [
        ({"upper": 4.45}, "at most 4.45 V"),
        ({"lower": -1, "upper": 2, "upper_exclusive": True}, "at least −1 V and less than 2 V"),
        ({"applies_to": "error", "mpe": {"offset": 0.3}}, "within ±0.3 V"),
        (
            {"nominal": 10, "mpe": {"offset": 0.002, "percent_of_reading": 0.1}},
            "within 10 V ± (0.1 % of the reading + 0.002 V)",
        ),
        (
            {"applies_to": "error", "mpe": {"percent_of_reading": 2}},
            "within ±2 % of the nominal value",
        ),
    ],
)
def test_limits_in_words(item, text):
    assert figures.limits_text(Characteristic(name="x", unit="V", **item)) == text


@pytest.mark.parametrize(
    ("limits", "text"),
    [
        ({"lower": -0.3, "upper": 0.3}, "±0.3 V"),
        ({"lower": 1, "upper": 2}, "1 … 2 V"),
        ({"lower": 0, "lower_exclusive": True}, "> 0 V"),
        ({"lower": -1, "upper": 1, "upper_exclusive": True}, "≥ −1, < 1 V"),
    ],
)
def test_limits_in_symbols(limits, text):
    assert figures.range_text(limits, "V") == text


# The normal tails at 2r standard deviations, each within the bound in Table 1 of ILAC G8:09/2019.
@pytest.mark.parametrize(
    ("key", "accept", "reject"),
    [
        ("six_sigma", "< 0.0001", "> 99.9"),
        ("three_sigma", "0.13", "99.9"),
        ("g8_2009", "2.3", "98"),
        ("iso_14253", "4.8", "95"),
        ("shared_risk", "50", "50"),
        ("non_critical", "98", "2.3"),
        ("non_binary", "2.3", "2.3"),
    ],
)
def test_the_documented_risks(key, accept, reject):
    rule = LIBRARY[key].draft()
    assert re.findall(r"where it is (.+?) %", documentation(rule)["risk"].text) == [accept, reject]
    assert risk_in_brief(rule.parameters).endswith(
        f"{accept} % for a pass and {reject} % for a fail, "
        "assuming one tolerance limit, a normal distribution and k = 2."
    )


OTHERS = [
    {"guard_band": {"method": "specific_risk", "risk": 0.05}, "statement": "non_binary"},
    {"guard_band": {"method": "specific_risk", "risk": 0.001, "protects": "producer"}},
    {"guard_band": {"method": "global_risk", "risk": 0.001}},
    {"guard_band": {"method": "fixed", "w": 0.1}, "min_tur": 2, "when_tur_unmet": "fail"},
]


@pytest.mark.parametrize("document", [*(entry.document for entry in LIBRARY.values()), *OTHERS])
def test_words_and_diagram_follow_the_engine(document):
    rule = RuleVersion(document=document)
    case = {
        "specification": {"lower": -1, "upper": 1},
        "rule": document,
        "prior": {"kind": "in_tolerance", "probability": 0.8},
    }
    u = 0.2 if document["guard_band"]["method"] == "dobbert" else 0.05
    found = [decide({**case, "result": {"value": x, "u": u}}) for x in (0, 0.97, 1.03, 2)]
    verdicts = list(dict.fromkeys(outcome["verdict"] for outcome in found))
    assert verdicts == [
        verdict for verdict in verdict_meanings(rule.parameters) if verdict != "no_statement"
    ]
    diagram, w = diagrams.of_rule(rule), found[0]["guard_band"]["upper"]
    assert ", ".join(figures.verdict_text(verdict) for verdict in verdicts) + '"' in diagram
    assert ("Upper limit −" in diagram) == (w > 0)
    assert ("Upper limit +" in diagram) == (w < 0 or len(verdicts) == 4)
    with translation.override("ko"):
        texts = [summary(rule), *(part.text for part in documentation(rule).values())]
    assert not re.search(r"\b(the|is|of)\b", " ".join(texts))


def test_a_path_is_kept_only_while_the_rule_fits_it():
    rule = LIBRARY["non_binary"].draft()
    rule.guided_choice = "non_binary"
    answers = [step.answer for step in guide.guided_path(rule)]
    assert answers == ["Yes", "No", "No", "Four verdicts, with a guard band of U"]
    rule.document = LIBRARY["six_sigma"].document
    assert guide.guided_path(rule)[-1].answer == "A rule of the customer's own"
    assert [step.answer for step in guide.path_to("regulation")] == ["Yes", "Yes"]
