"""Curves in the editor: pasted there, shared between inputs, or taken from a record."""

import numpy as np
import pytest

from apps.budgets import services
from apps.budgets.display.contents import outline
from apps.budgets.worksheet.schema import Worksheet
from apps.studies.supplier import origin_of
from apps.suppliers import reliances
from apps.versions import services as versions
from labunc.metrology import calculate
from labunc.metrology.budget import for_sample
from tests.studies.records import POINTS, study

SLOPE, INTERCEPT = np.polyfit(*zip(*POINTS, strict=True), 1)


def read(name, **fields):
    return {"name": name, "components": [{"kind": "curve", "readings": "6", **fields}]}


@pytest.fixture
def sheet():
    points = {"x": "1 2 3 4 5", "y": "2.1 3.9 6.2 7.8 10.1", "response_unit": "mV"}
    inputs = [read("a", **points) | {"unit": "mg/L"}, read("b", same_as="a", readings="3")]
    return {"model": "y = a - b", "inputs": inputs}


def test_a_second_input_borrows_the_curve_and_its_unit(editor, sheet):
    answer = editor.preview(sheet, view="working")
    assert answer["statement"].startswith(f"y = {3 / SLOPE:.2f} ± ")
    assert answer["inputs"][1]["unit"] == "mg/L"
    assert "<polyline" in answer["inputs"][0]["components"][0]["series"]
    assert answer["panel"].count(f", b1 = {SLOPE:.2f}") == 2
    assert "These are correlated, and count as one term" in answer["panel"]


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"y": "1 2"}, ["y"]),
        ({"weights": "known"}, ["u_y"]),
        ({"u_y": "hidden, and so not read", "start": "likewise"}, []),
        ({"equation": "p * x^q"}, ["start"]),
        ({"equation": "p * x^q", "start": "p=2, p=1"}, ["start"]),
        ({"equation": "p * x^q", "start": "p = 2,5; q = 1", "degree": "hidden"}, []),
    ],
)
def test_a_fault_is_shown_once_at_the_curve_itself(editor, sheet, changes, fields):
    sheet["inputs"][0]["components"][0] |= changes
    errors = editor.preview(sheet)["errors"]
    assert [error["field"] for error in errors] == [f"inputs.0.components.0.{f}" for f in fields]


def test_a_budget_reads_each_sample_from_a_recorded_curve_and_rests_on_it(cast, editor, approve):
    record = study(cast, "curve")
    origin = origin_of(record, "curve")
    assert f'<option value="{origin}">{record}<' in editor.client.get("/budgets/new/").text
    item = read("c", curve_origin=origin, x="left over") | {"unit": "µg/L", "per_sample": True}
    sheet = {"model": "y = c", "inputs": [item]}
    budget = approve(services.create(cast.analyst, name="Nitrate", worksheet=sheet))

    [asked] = budget.sample_inputs
    assert (asked.unit, asked.takes_readings) == ("mV", True)
    sample = calculate(for_sample(budget.document, {"c": [8, 8.2]}))["outputs"]["y"]
    assert sample["value"] == pytest.approx(1000 * (8.1 - INTERCEPT) / SLOPE)
    assert [basis.record for basis in reliances.stored_bases(budget)] == [record]
    assert outline(Worksheet.read(sheet))["c: component 1, Curve"] == str(record)

    versions.retire(cast.manager, record, "The detector was replaced.")
    [error] = editor.preview(sheet)["errors"]
    assert error["field"] == "inputs.0.components.0.curve_origin"
    assert "superseded or retired" in error["message"]


def test_only_a_curve_can_be_chosen_as_one(cast, editor):
    item = read("c", curve_origin=origin_of(study(cast, "precision"), "s_r"))
    [error] = editor.preview({"model": "y = c", "inputs": [item]})["errors"]
    assert error["message"] == "There is no such approved curve."
