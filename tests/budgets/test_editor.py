import random

import pytest

from apps.budgets.models import BudgetVersion
from apps.budgets.starters import starter
from apps.budgets.worksheet.from_document import from_document
from apps.versions.reviews import outline
from labunc.metrology.budget.kinds import KINDS


def row(name, value="1", *components, **more):
    return {"name": name, "value": value, "components": list(components), **more}


def normal(u="0.1", **more):
    return {"kind": "normal", "u": u, **more}


def faults(answer):
    return {error["field"]: error["message"] for error in answer["errors"]}


METHANE = {
    "model": "Cx = Rx / R1 * C1",
    "inputs": [
        row("Rx", "", {"kind": "readings", "values": "Area\n1175\n1155\n1160\n1174\n1142\n1144\n"}),
        row("R1", "", {"kind": "readings", "values": "2543\t2570\t2582\t2559"}),
        row("C1", "9,79", {"kind": "rectangular", "half_width": "±0.07"}, unit="µmol/mol"),
    ],
}


def test_methane_as_it_is_typed(editor):
    answer = editor.preview(METHANE)

    assert answer["statement"] == "Cx = 4.424 ± 0.068 µmol/mol, k = 2.11, 17 degrees of freedom"
    assert "<mfrac>" in answer["equations"]
    assert answer["results"][0]["unit"] == "µmol/mol"
    assert "divisor √3: <b>u = 0.0404 µmol/mol" in answer["inputs"][2]["components"][0]["figures"]
    assert answer["inputs"][1]["components"][0]["series"].count("<circle") == 4


def test_a_row_appears_for_each_new_name_and_a_blank_one_goes(editor):
    answer = editor.preview({"model": "y = ab * pi + sqrt(c)", "inputs": [{"name": "a"}]})

    assert [(r["name"], r["state"]) for r in answer["inputs"]] == [
        ("a", "gone"),
        ("ab", "used"),
        ("c", "used"),
    ]
    assert all(error["missing"] for error in answer["errors"])
    assert answer["statement"] == ""


def test_a_misspelt_name_keeps_its_row_and_suggests_it(editor):
    rows = editor.preview(METHANE | {"model": "Cx = Rxx / R1 * C1"})["inputs"]

    assert rows[0]["state"] == "waiting"
    assert rows[3]["meant"]["message"] == "Rxx is not known. Did you mean Rx?"
    assert "u = 8.29" in rows[1]["components"][0]["figures"]


def test_a_waiting_row_does_not_stand_in_the_way(editor):
    sheet = {"model": "y = b", "inputs": [row("a", "nonsense"), row("b", "2", normal())]}
    assert editor.preview(sheet)["statement"].startswith("y = 2.00 ± 0.20,")


@pytest.mark.parametrize(
    ("model", "marked", "place"),
    [
        ("x = a\n\ny = x + * b", "y = x + <mark>*</mark> b", "Line 3, character 9"),
        ("y = a / (b - 1)", "y = a <mark>/</mark>", "Line 1, character 7"),
        ("y = a <b", "y = a <mark>&lt;</mark>b", "Line 1, character 7"),
    ],
)
def test_a_fault_in_an_equation_points_at_its_character(editor, model, marked, place):
    answer = editor.preview({"model": model, "inputs": [row("a"), row("b")]})
    assert marked in answer["equations"]
    assert place in answer["panel"]


def test_every_fault_is_reported_at_its_own_field(editor):
    sheet = {
        "model": "y = a + b + c",
        "probability": "100",
        "inputs": [
            row("waiting"),
            row("a", "NaN", normal("1e999")),
            row("b", "1", normal(), normal("-1")),
            row("c", "", {"kind": "readings", "values": "1\n2\nx\n4"}),
        ],
    }
    assert set(faults(editor.preview(sheet))) == {
        "inputs.1.value",
        "inputs.1.components.0.u",
        "inputs.2.components.1.u",
        "inputs.3.components.0.values",
        "probability",
    }


@pytest.mark.parametrize(
    ("more", "field"),
    [
        ({"results": [{"name": "old", "unit": "g"}, {"name": "y", "unit": "s"}]}, "results.1.unit"),
        ({"correlations": [{}, {"a": "a", "b": "b", "r": "1.5"}]}, "correlations.1.r"),
        ({"correlations": [{"a": "a", "b": "c", "r": "0.5"}]}, "correlations.0"),
        ({"simultaneous": [{"names": " "}, {"names": "a b"}]}, "simultaneous.1"),
        ({"coverage": "k", "k": "0"}, "k"),
        ({"results": [{"name": "y", "role": "intermediate"}]}, "results.0.role"),
    ],
)
def test_the_engines_refusals_find_their_fields(editor, more, field):
    inputs = [row("a", "1", normal()), row("b", "1", normal())]
    assert list(faults(editor.preview({"model": "y = a + b", "inputs": inputs} | more))) == [field]


def test_a_temperature_in_a_product_opens_the_question(editor):
    sheet = {"model": "y = 2 * t * t", "inputs": [row("t", "20", unit="°C")]}
    assert editor.preview(sheet)["inputs"][0]["ask_temperature"]


def test_a_size_in_percent_follows_the_value(editor):
    sheet = {"model": "y = a", "inputs": [row("a", "-200", normal("1.5", scale="percent"))]}
    answer = editor.preview(sheet | {"coverage": "k", "k": "2"})
    assert answer["statement"] == "y = −200.0 ± 6.0, k = 2, infinite degrees of freedom"


def test_too_many_names_are_refused_without_a_row_for_each(editor):
    answer = editor.preview({"model": "y = " + " + ".join(f"x{n}" for n in range(501))})
    assert "at most 500 inputs" in faults(answer)["model"]
    assert answer["inputs"] == []


def test_no_odd_text_in_any_field_breaks_the_update(editor):
    texts = ["", "0", "1", "2", "0.5", "-1", "1e308", "1e-320", "1e200", "inf", "<b>", "50", "3"]
    lists = ["1 2 3", "5 5 5", "1e308 -1e308 0", "1e-320 2e-320 0", "1", "1 1 1.0000000000000002"]
    chance, results = random.Random(1), 0
    for _ in range(180):
        key = chance.choice(list(KINDS))
        fields = {
            entry.name: chance.choice(lists if entry.form == "list" else texts)
            for entry in KINDS[key].all_entries
            if entry.required or chance.random() < 0.4
        }
        component = {"kind": key, "scale": chance.choice(["", "percent"]), **fields}
        value = "" if KINDS[key].gives_value else chance.choice(texts)
        sheet = {"model": "y = a", "inputs": [row("a", value, component)]}
        answer = editor.preview(sheet, view="working")
        assert bool(answer["statement"]) != bool(answer["errors"]), sheet
        assert "<b>”" not in answer["panel"]
        results += bool(answer["statement"])
    assert results > 30


def test_users_text_stays_text(editor, everything):
    everything["inputs"][1]["components"][0]["title"] = "<script>"
    everything["inputs"][4]["unit"] = "<script>"
    for view in ("budget", "working"):
        answer = editor.preview(from_document(everything).stored(), view=view, output="질량")
        assert answer["statement"].startswith("질량 = ")
        assert "&lt;script&gt;" in answer["panel"]
        assert "<script>" not in str(answer)


def test_an_unfinished_draft_keeps_exactly_what_was_typed(editor):
    typed = {
        "model": "y = (a +\n\n  ",
        "inputs": [row("a", " 1..2\0", {"kind": "readings", "values": "3\t?", "u": "earlier"})],
        "k": "two",
    }
    url = editor.save("/budgets/new/", typed).url

    assert editor.opened(f"{url}edit/") == typed
    assert BudgetVersion.objects.get().name == "y = (a +"
    assert "No result yet" in editor.client.get(url).text


def test_a_conflict_keeps_what_the_second_person_typed(editor):
    url = editor.save("/budgets/new/", METHANE, name="Methane").url + "edit/"
    editor.save(url, METHANE | {"model": "first = Rx"}, name="Methane", revision=1)
    page = editor.save(url, METHANE | {"model": "second = Rx"}, name="Methane", revision=1)

    assert "saved this draft after you opened it" in page.text
    assert "second = Rx" in page.text
    assert BudgetVersion.objects.get().worksheet["model"] == "first = Rx"


def test_a_worksheet_that_is_not_one_is_refused(editor):
    sheet = {"inputs": [row("a", "1", {"kind": "lognormal"})]}
    assert list(faults(editor.preview(sheet))) == ["inputs.0.components.0.kind"]
    assert "must be one of" in editor.save("/budgets/new/", sheet).text
    assert not BudgetVersion.objects.exists()


def test_a_valid_range_warns_as_it_is_typed_and_is_part_of_the_outline(editor):
    row = {"name": "x", "value": "12", "unit": "V", "valid": {"low": "-1", "high": "10"}}
    sheet = {"model": "y＝x", "inputs": [row]}
    assert "x is 12 V, but the budget is valid only up to 10 V." in editor.preview(sheet)["panel"]
    editor.save("/budgets/new/", sheet)
    assert outline(BudgetVersion.objects.get())["x: Description"] == "Valid from −1 V to 10 V"

    row["valid"]["low"] = "11"
    answer = editor.preview(sheet)
    assert [error["field"] for error in answer["errors"]] == ["inputs.0.valid.high"]
    assert "x, Highest valid value" in answer["panel"]


def test_a_formula_calls_for_its_inputs_and_says_what_it_comes_to(editor):
    limits = {"kind": "rectangular", "half_width": "±0.001*abs(x) + d"}
    sheet = {"model": "y = x + z", "inputs": [row("x", "-5", limits, unit="V")]}
    assert [item["name"] for item in editor.preview(sheet)["inputs"]] == ["x", "z", "d"]

    sheet["inputs"].append(row("d", "2", unit="mV"))
    unfinished = editor.preview(sheet)
    assert unfinished["inputs"][0]["components"][0]["sizes"] == {"half_width": "= 0.007 V"}

    sheet["model"] = "y = x"
    working = editor.preview(sheet, view="working")["panel"]
    assert "a = 0.001×abs(x) + d = 0.001×abs((−5 V)) + (2 mV) = 0.007 V" in working

    limits["half_width"] = "y / -1000"
    answer = editor.preview(sheet)
    assert answer["inputs"][0]["components"][0]["sizes"] == {"half_width": "= 0.005 V"}
    assert answer["inputs"][1]["state"] == "waiting"


@pytest.mark.parametrize("units", ["", "labels"])
def test_a_formula_may_be_stated_in_percent(editor, units):
    normal = {"kind": "normal", "u": "=6/2", "scale": "percent"}
    sheet = {"model": "y = x", "inputs": [row("x", "200", normal, unit="g")], "units": units}
    assert "u = 6 g" in editor.preview(sheet)["inputs"][0]["components"][0]["figures"]


@pytest.mark.parametrize(
    ("text", "said"),
    [("5 mg/L", "is not a number"), ("2 *", "is needed here"), ("x*x", "comes out in “g²”")],
)
def test_a_bad_size_is_explained_at_its_field(editor, text, said):
    sheet = {"model": "y = x", "inputs": [row("x", "2", {"kind": "normal", "u": text}, unit="g")]}
    [error] = editor.preview(sheet)["errors"]
    assert error["field"] == "inputs.0.components.0.u"
    assert said in error["message"]


def test_the_sentence_and_the_working_name_the_dominant_terms(editor):
    answer = editor.preview(from_document(starter("caliper")).stored(), view="working")
    assert answer["statement"].endswith("k = 1.83, trapezoidal distribution, β = 0.33")
    assert "(1 − √((1 − 0.95) × (1 − 0.333333²))) / √((1 + 0.333333²) / 6)" in answer["panel"]
