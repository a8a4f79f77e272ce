import pytest

from apps.decisions import services
from apps.decisions.characteristics import Characteristic, checked
from apps.decisions.models import SpecificationVersion
from tests.decisions.conftest import COLIFORMS
from tests.decisions.test_pages import specification_form
from tests.forms import sent_back
from tests.support import refused, resubmit


def test_only_the_listed_words_are_judged():
    item = Characteristic(**COLIFORMS)
    assert [item.conforms(word) for word in ("불검출", "NOT  detected", "검출")] == [1, 1, 0]
    for other in ("미검출", "detected", "불검출?", "", "0", 0.0, None):
        with refused("unknown_finding", "불검출, Not detected, 검출"):
            item.conforms(other)


@pytest.mark.parametrize(
    ("change", "saying"),
    [
        ({"nonconforming": []}, "List both"),
        ({"conforming": []}, "List both"),
        ({"upper": 0}, "not both"),
        ({"nonconforming": ["not Detected"]}, "listed twice"),
        ({"conforming": ["0"]}, "is a number"),
        ({"conforming": ["< 1"]}, "is a number"),
        ({"conforming": ["ND, absent"]}, "several findings"),
    ],
)
def test_faulty_findings(change, saying):
    with refused("invalid_value", saying):
        checked([COLIFORMS | change])


def test_findings_survive_the_form_and_are_shown(cast, browse):
    analyst = browse(cast.analyst)
    row = COLIFORMS | {"conforming": "불검출; Not detected,", "nonconforming": "검출"}
    refusal = analyst.post("/specifications/new/", specification_form(row | {"nonconforming": ""}))
    [message] = refusal.context["form"]["characteristics"].rows[0].messages
    assert message.column.key == "nonconforming"
    analyst.post("/specifications/new/", specification_form(row))
    record = SpecificationVersion.objects.get()
    assert analyst.post(
        record.url("edit"), sent_back(analyst.get(record.url("edit"))) | {"name": "Water"}
    ).url
    assert SpecificationVersion.objects.get().characteristics == [COLIFORMS]
    assert "불검출 / Not detected /100 mL" in analyst.get(record.get_absolute_url()).text
    explorer = analyst.get(f"/explorer/?specification={record.pk}&U=1").text
    assert ("every rule gives the same verdict" in explorer, "data-slides" in explorer) == (1, 0)


def test_findings_are_imported(cast, browse):
    client, head = browse(cast.analyst), "항목\tUnit\t상한\t적합\t부적합\n납\tmg/L\t0.01\t\t\n"
    table = head + "총대장균군\t/100 mL\t불검출\t\t\n냄새\t\t\t없음, 소독 냄새\t있음"
    resubmit(client, client.post("/specifications/import/", {"paste": table}), once="k")
    assert SpecificationVersion.objects.get().characteristics == [
        {"name": "납", "unit": "mg/L", "upper": 0.01},
        COLIFORMS | {"conforming": ["불검출"]},
        {"name": "냄새", "conforming": ["없음", "소독 냄새"], "nonconforming": ["있음"]},
    ]
    page = client.post("/specifications/import/", {"paste": head + "비소\tmg/L\t0.0l\t\t"})
    [fault] = page.context["attempt"].faults
    assert ("Row 3" in str(fault), "0.0l" in str(fault)) == (True, True)


def test_the_text_gives_findings_no_guard_band(cast, terms):
    text = services.propose(cast.analyst, **terms(COLIFORMS)).text("en")
    assert "passes if the result is 불검출 / Not detected, and fails if it is 검출" in text
    assert not any(words in text for words in ("− U", "Conditional", "illustration"))


@pytest.mark.parametrize(("limit", "r"), [("upper", 1), ("lower", -1)])
def test_a_limit_of_zero_gets_no_negative_acceptance_limit(cast, terms, limit, r):
    item = {"name": "Coliforms", "unit": "/100 mL", limit: 0}
    rule = {"guard_band": {"method": "multiple_of_U", "r": r}}
    agreement = services.propose(cast.analyst, **terms(item, rule))
    assert "−" not in agreement.text("en") + agreement.text("ko")
    assert ("result of 0 does not pass" in agreement.text("en")) == (limit == "upper")


def test_zero_degrees_is_a_limit_like_any_other(cast, terms):
    agreement = services.propose(cast.analyst, **terms({"name": "Ice", "unit": "°C", "upper": 0}))
    assert "at most 0 °C − U" in agreement.text("en")
