import json
from datetime import date

import pytest
from django import forms
from django.utils.datastructures import MultiValueDict

from apps.core.forms import show_refusal
from apps.core.grid import Column, GridField
from labunc.notices import Notice, Refusal

COLUMNS = [
    Column("label", "Point", required=True),
    Column("readings", "Readings", "readings"),
    Column("certificate.U", "U", "number"),
    Column("n", "n", "count"),
    Column("on", "Day", "date"),
    Column("stage", "Stage", "choice", choices={"": "As found", "left": "As left"}),
    Column("unit", "Unit", "unit", is_folded=True),
]
ROW = {
    "label": "<b>10 V",
    "readings": [9.99, 10.0],
    "certificate": {"U": 1.175},
    "n": 3,
    "on": date(2026, 3, 14),
    "stage": "left",
}


def form_with(*typed, initial=(), **options):
    data = {f"points.{c.key}": [row.get(c.key, "") for row in typed] for c in COLUMNS}
    form = forms.Form(MultiValueDict(data) if typed else None, initial={"points": initial})
    form.fields["points"] = GridField(COLUMNS, **options)
    return form


def messages(form):
    return [
        (row.number, message.column and message.column.key, message.level)
        for row in form["points"].rows
        for message in row.messages
    ]


@pytest.fixture(params=[None, ".", ","])
def mark(request, monkeypatch):
    monkeypatch.setattr("apps.core.decimal_mark.of_page", lambda: request.param)
    return request.param


def test_rows_come_out_as_they_went_in(mark):
    shown = form_with(initial=[ROW])["points"].rows
    form = form_with(*({cell.column.key: cell.text for cell in row.cells} for row in shown))
    assert form.is_valid()
    assert form.cleaned_data["points"] == [ROW]


def test_each_unreadable_cell_is_marked_and_keeps_its_text():
    wrong = {"readings": "1; x", "certificate.U": "2O", "n": "1.5", "on": "3/4/26", "stage": "?"}
    form = form_with({"label": "A"}, {}, wrong)
    assert not form.is_valid()
    assert messages(form) == [(2, key, "stop") for key in ("label", *wrong)]
    assert 'value="2O"' in str(form["points"])
    assert '<option value="?" selected>' in str(form["points"])


def test_a_draft_keeps_any_text_spelled_so_that_it_needs_no_mark(mark):
    form = form_with({"label": "1,175", "readings": "x", "certificate.U": "1,175"}, keeps_text=True)
    assert form.is_valid()
    kept = {None: "1,175", ".": "1175", ",": "1.175"}[mark]
    assert form.cleaned_data["points"] == [
        {"label": "1,175", "readings": "x", "certificate": {"U": kept}}
    ]


def test_notices_find_their_cell_or_row_on_this_page():
    form = form_with(initial=[ROW, ROW], first_number=101)
    places = ["t.100.readings.1", "t.101.certificate", "t.99.n", "t.102.n", "at.100.n", "t"]
    others = form["points"].show([Notice("c", "Look", {}, p) for p in places], "hold", under="t")
    assert messages(form) == [(101, "readings", "hold"), (102, None, "hold")]
    assert [notice.field for notice in others] == places[2:]
    page = str(form["points"])
    assert "Hold · Readings" in page
    assert "<b>10 V" not in page
    assert page.count(" data-unit") == 3


def test_a_services_refusal_reaches_the_cell_and_unfolds_its_column():
    form = form_with({"label": "A"})
    assert form.is_valid()
    show_refusal(form, Refusal.of("unit_mismatch", "Wrong", field="points.0.unit"))
    assert messages(form) == [(1, "unit", "stop")]
    assert form["points"].is_unfolded
    assert list(form.errors) == ["points"]


def test_too_many_rows_or_none_are_refused():
    assert "at most 1" in str(form_with({"label": "A"}, {"label": "B"}, most_rows=1).errors)
    assert "at least one" in str(form_with({}, required=True).errors)


def test_the_server_splits_a_paste(cast, browse):
    def pasted(text, slots):
        return browse(cast.analyst).post("/paste/", {"text": text, "slots": json.dumps(slots)})

    answer = pasted("Mass\n1\n2", [{"kind": "readings"}])
    assert answer.json() == {"rows": [["1; 2"]], "notes": ["Left out: “Mass”."], "units": {}}
    assert "does not fit" in pasted("1\t2", [{"kind": "number"}]).json()["notes"][0]
    assert pasted("1", []).status_code == 400
