"""The pages, as a browser without scripts would use them."""

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.audit.models import Event
from apps.batches.models import Batch
from apps.batches.services import batches
from apps.laboratory.models import Laboratory
from apps.versions import services as versions
from tests.batches.bench import (
    GAUGES,
    RESPONSES,
    RUN,
    SAMPLES,
    STANDARDS,
    done,
    findings,
    gauges,
    results,
    states,
)
from tests.support import PASSWORD

pytestmark = pytest.mark.any_database


def fields_of(page, form="//main//form[@method='post']"):
    """Each name with all its values, as the page would send them."""
    fields = {}
    for name, value in lxml.html.fromstring(page.text).xpath(form)[0].form_values():
        fields.setdefault(name, []).append(value)
    return fields


def upload(text):
    return SimpleUploadedFile("day.csv", text.encode())


class Sheet:
    def __init__(self, client, batch):
        self.client, self.url = client, f"/batches/{batch.pk}/sheet/"
        self.page = client.get(self.url)
        self.fields = fields_of(self.page, "//form[@id='data-sheet']")

    def type(self, row, **cells):
        """`row` is the end of its key, and `p_0` the first reading of p."""
        keys = {n.removesuffix("key"): v for n, v in self.fields.items() if n.endswith(".key")}
        [(grid, at)] = [(g, n) for g in keys for n, key in enumerate(keys[g]) if key.endswith(row)]
        for column, text in cells.items():
            self.fields[grid + column.replace("_", "#")][at] = text
        sent = {name: values[at] for name, values in self.fields.items() if name.startswith(grid)}
        return self.client.post(f"{self.url}live/", sent).json().get(keys[grid][at])

    def save(self):
        return self.client.post(self.url, self.fields)


@pytest.fixture
def empty(bench, cast):
    batch = batches.start(cast.analyst, bench.gauge)
    batches.add_items(cast.analyst, batch, ["007"], cast.acme)
    return done(batch)


def test_a_question_keeps_the_file_and_a_double_click_makes_one_batch(bench, cast, browse):
    client, url = browse(cast.analyst), f"/batches/new/{bench.gauge.pk}/"
    page = client.post(url, {"upload": upload(GAUGES.replace("200 kPa", "2 bar")), "confirm": "1"})
    assert "day.csv, cell D3: The procedure has no point “2 bar”" in page.text
    assert not Batch.objects.exists()
    fields = fields_of(page) | {"confirm": "2"}
    fields["meaning"][fields["text"].index("2 bar")] = '{"point":"200 kPa"}'
    assert client.post(url, fields).url == client.post(url, fields).url
    assert findings(done(Batch.objects.get()), "007") == []
    # The next batch is asked too, with that answer offered.
    page = client.post(url, {"upload": upload(GAUGES.replace("200 kPa", "2 bar")), "confirm": "3"})
    assert '{"point":"200 kPa"}' in fields_of(page)["meaning"]


def test_a_mapping_is_made_on_a_preview_and_kept_in_the_procedure(bench, cast, browse):
    draft, client = versions.revise(cast.analyst, bench.water, "Our files"), browse(cast.analyst)
    text, url = RUN.replace("Zinc (cps)", "Zn 66 (cps)"), f"/batches/mapping/{draft.pk}/"
    fields = fields_of(client.post(url, {"upload": upload(text), "revision": draft.revision}))
    fields["meaning"][fields["text"].index("Zn 66 (cps)")] = '{"point":"Zinc"}'
    client.post(url, fields | {"confirm": ""})
    draft.refresh_from_db()
    assert draft.mapping == {"columns": {"Zn 66 (cps)": {"point": "Zinc"}}}
    assert bench.read(draft, text).faults == []


def test_a_row_is_answered_as_it_is_typed_and_outlives_the_page(empty, cast, browse):
    sheet = Sheet(browse(cast.analyst), empty)
    assert sheet.type("before|100 kPa", p_0="100.8") == {"messages": []}
    assert "not a number" in sheet.type("before|100 kPa", p_1="1OO")["messages"][0]["text"]
    shown = sheet.type("before|100 kPa", p_1="100.9", p_2="101.0")
    # u = 0.1155 with 32 degrees of freedom, so that k = 2.04.
    assert [shown[key] for key in ("value", "U", "verdict")] == [
        *("0.90 kPa", "0.24 kPa", "conditional_pass")
    ]
    assert results(empty, "007") == {}
    assert ("warning", "unsaved_typing") in findings(empty, "007")

    sheet = Sheet(browse(cast.analyst), empty)
    sheet.type("before|200 kPa", reason="Beyond its range")
    sheet.type("||", unadjusted="yes")
    sheet.save()
    rows = results(done(empty), "007")
    assert rows["both 100 kPa"].value == pytest.approx(0.9)
    assert (rows["both 200 kPa"].omitted, empty.typings.count()) == ("Beyond its range", 0)
    assert Event.objects.get(action="readings entered").after["100 kPa, before"]["p#2"] == "101.0"


def test_a_decimal_comma_is_read_and_a_doubtful_point_is_not(empty, cast, browse):
    Laboratory.objects.update(decimal_mark=",")
    sheet = Sheet(browse(cast.analyst), empty)
    assert (
        sheet.type("after|100 kPa", p_0="100,100", p_1="100,2", p_2="100,3")["value"] == "0.20 kPa"
    )
    assert "value" not in sheet.type("after|100 kPa", p_0="100.100")


def test_two_people_share_a_sheet_and_overwrite_nothing(empty, cast, browse):
    first, second, third = (
        Sheet(browse(p), empty) for p in (cast.analyst, cast.manager, cast.manager)
    )
    first.type("before|100 kPa", p_0="100.0", p_1="100.1", p_2="100.2")
    first.save()
    second.type("before|200 kPa", p_0="200.1", p_1="200.2", p_2="200.3")
    second.save()
    third.type("before|100 kPa", p_0="100.5", p_1="100.6", p_2="100.7")
    assert "was changed to “100.0; 100.1; 100.2” after you opened" in third.save().text
    rows = results(done(empty), "007")
    assert [(round(row.value, 9), row.measured_by) for row in rows.values()] == [
        (0.1, "Ann Analyst"),
        (0.2, "Max Manager"),
    ]


def test_typing_over_a_files_reading_is_a_hold_and_hiding_one_is_refused(bench, cast, browse):
    batch = bench.start(bench.gauge, GAUGES)
    sheet = Sheet(browse(cast.analyst), batch)
    sheet.type("||", unadjusted="yes")
    assert "007 has readings as left" in sheet.save().text
    sheet.type("||", unadjusted="")
    sheet.type("after|100 kPa", p_0="", p_1="", p_2="", reason="Not needed")
    sheet.save()
    assert ("hold", "typed_over") in findings(done(batch), "007")


def test_last_years_results_are_at_hand(bench, cast, browse):
    bench.sign(bench.submit(bench.start(bench.gauge, GAUGES)))
    batch = bench.start(bench.gauge, gauges(("Acme Gases", "007", 0.5)))
    page = lxml.html.fromstring(Sheet(browse(cast.analyst), batch).page.text)
    assert page.xpath("//td[@data-for='earlier']/text()") == ["0.10 ± 0.24 kPa", "−0.10 ± 0.24 kPa"]


def test_review_marks_cells_opens_them_and_keeps_reasons(bench, cast, browse):
    run = RUN.replace("899", "3899").replace("901", "3901")
    batch, client = bench.submit(bench.start(bench.water, run, SAMPLES)), browse(cast.manager)
    page = lxml.html.fromstring(client.get(batch.get_absolute_url()).text)
    [cell] = page.xpath("//td[@data-level][a/small]")
    assert (cell.get("class"), cell.get("data-level")) == ("fail", "hold")
    opened = client.get(cell.find("a").get("href")).text
    assert all(text in opened for text in ("3899; 3901", "1.csv, row 8-9", "Recovery", "Residual"))
    [reason] = page.xpath("//textarea/@name")
    sent = {"report": page.xpath("//input[@name='report']/@value"), reason: "Linear to 50 µg/L"}
    again = client.post(f"/batches/{batch.pk}/issue/", sent | {"password": "wrong"})
    assert "Linear to 50 µg/L</textarea>" in again.text
    assert states(done(batch)) == {"A": "in_review", "B": "in_review"}
    client.post(f"/batches/{batch.pk}/issue/", sent | {"password": PASSWORD})
    assert states(done(batch)) == {"A": "issued", "B": "issued"}


def test_a_large_batch_is_shown_as_it_was_last_checked(bench, cast, browse, monkeypatch):
    batch, client = bench.start(bench.water, RUN, SAMPLES), browse(cast.analyst)

    def grid():
        page = lxml.html.fromstring(client.get(batch.get_absolute_url()).text)
        return page.find_class("overview")[0].text_content()

    live = grid()
    monkeypatch.setattr("apps.batches.display.review.MOST_LIVE_RESULTS", 0)
    monkeypatch.setattr("apps.batches.services.drafting.evaluate_work", None)
    assert "0.00400" in live
    assert grid() == live


def test_a_point_is_set_aside_to_be_measured_again(bench, cast, browse):
    batch, client = bench.start(bench.water, RUN, SAMPLES), browse(cast.analyst)
    item = batch.items.first().get_absolute_url()
    client.post(f"{item}again/?point=pH", {"reason": "A dry electrode"})
    sheet = Sheet(client, done(batch))
    sheet.type(f"{batch.items.first().pk}||pH", value_0="7.40")
    sheet.save()
    done(batch)
    page = client.get(f"{item}result/?point=pH").text
    assert all(text in page for text in ("7.40 ± 0.12", "7.10 ± 0.12", "A dry electrode"))
    assert findings(batch, "A") == [("warning", "measured_again")]


def test_standards_and_controls_can_be_typed(bench, cast, browse):
    batch = bench.start(bench.water, f"{STANDARDS.splitlines()[0]}\n{RESPONSES}", SAMPLES)
    typed = {
        "rows.kind": [*[""] * 4, "control0", "control0"],
        "rows.amount": ["0", "5", "10", "15", "", ""],
        "rows.reading0": ["102", "1098", "2098", "3102", "1099", "1101"],
        "rows.reading1": ["1", "249", "499", "751", "", ""],
    }
    browse(cast.analyst).post(f"/batches/{batch.pk}/sheet/run/", typed)
    assert results(done(batch), "A")["Lead"].value == pytest.approx(0.004)
    assert (findings(batch, "A"), bench.chart.results.get().value) == ([], pytest.approx(5))
