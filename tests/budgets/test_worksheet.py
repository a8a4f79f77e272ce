import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.budgets.calculation import calculate
from apps.budgets.models import BudgetVersion
from apps.budgets.starters import STARTERS, starter
from apps.budgets.worksheet.from_document import from_document
from apps.budgets.worksheet.numbers import as_text, from_text

floats = st.floats(allow_nan=False, allow_infinity=False)


def imported(editor, content, name="file.json"):
    return editor.client.post("/budgets/import/", {"file": SimpleUploadedFile(name, content)})


@pytest.mark.parametrize("change", [{}, {"units": "labels", "coverage": {"k": 2.5}}])
def test_a_document_is_the_same_after_import_and_saving(editor, everything, change):
    document = everything | change
    url = imported(editor, json.dumps(document).encode()).url
    editor.save(f"{url}edit/", editor.opened(f"{url}edit/"), name="All <of> it", revision=1)

    assert editor.client.get(f"{url}json/").json() == document | {"rounding": "half_up"}
    assert BudgetVersion.objects.get().revision == 1


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(floats, min_size=1, max_size=4))
def test_no_number_changes_on_its_way_through_a_field(numbers):
    assert from_text(as_text(numbers, "list"), "list") == numbers
    assert from_text(as_text(numbers[0])) == numbers[0]
    if abs(numbers[0]) < 1e300:
        assert from_text(as_text(numbers[0], "percent"), "percent") == numbers[0]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"\xff{", "not a JSON document"),
        (b"[" * 100_000, "not a JSON document"),
        (b'{"type": "budget", "modle": []}', "modle: There is no such field."),
        (json.dumps(starter("weight")).replace("0.045", "NaN").encode(), "finite number"),
    ],
    ids=["binary", "deep", "misspelt", "nan"],
)
def test_a_bad_file_is_refused_with_the_cause(editor, content, said):
    assert said in imported(editor, content).text
    assert not BudgetVersion.objects.exists()


@pytest.mark.parametrize("key", STARTERS)
def test_each_template_gives_a_result_without_warnings(cast, key):
    assert calculate(from_document(starter(key))).result["warnings"] == []


@pytest.mark.parametrize(
    ("key", "value", "u"),
    [
        ("standard-solution", (1002.7, 0.05), (0.85, 0.05)),  # Eurachem QUAM A1
        ("titration", (0.10214, 5e-6), (0.00010, 5e-6)),  # A2
        ("calibration-line", (0.26, 0.005), (0.018, 0.0005)),  # A5
        ("weight", (10000.025, 5e-4), (0.0293, 1e-4)),  # EA-4/02 S2
        ("gas-analysis", (1.7059, 5e-5), (0.003291, 1e-6)),  # ISO 6143 annex B
        ("balance", (0.0013, 1e-9), (0.000491, 5e-7)),  # EURAMET cg-18 H1, at 220 g
    ],
)
def test_templates_agree_with_their_sources(cast, key, value, u):
    (found,) = calculate(from_document(starter(key))).result["outputs"].values()
    assert found["value"] == pytest.approx(value[0], abs=value[1])
    assert found["u"] == pytest.approx(u[0], abs=u[1])
