import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import DatabaseError, transaction
from django.urls import reverse
from GTC import reporting, type_a

from apps.audit.models import Event
from apps.studies import services
from apps.studies.kinds import design_of
from apps.studies.models import Kind, StudyVersion
from apps.versions import drafts
from apps.versions.reviews import changes
from tests.crms.materials import confirm_import, revised
from tests.studies.records import CONTENT, POINTS, draft, study
from tests.support import pdf_pages, refused, resubmit


def words(page):
    return " ".join(lxml.html.fromstring(page.text).text_content().split())


def submitted_again(client, url, **changes):
    """As `resubmit`, with every row of a grid."""
    [form] = lxml.html.fromstring(client.get(url).text).xpath("//main//form[@method='post']")
    fields = {}
    for name, value in form.form_values():
        fields.setdefault(name, []).append(value)
    return client.post(url, fields | changes)


@pytest.mark.parametrize("kind", Kind.values)
def test_each_kind_is_created_filled_and_shown(cast, browse, kind):
    client, url = browse(cast.analyst), f"{reverse('studies:create')}?kind={kind}"
    assert url in client.get(reverse("studies:create")).text
    created = submitted_again(client, url, name="Nitrate")
    record = StudyVersion.objects.get()
    assert (created.url, record.kind) == (record.get_absolute_url(), kind)
    assert "Type or paste the data" in client.get(created.url).text
    with refused("missing"):
        drafts.submit(cast.analyst, record)
    services.save(cast.analyst, record, 1, **CONTENT[kind])
    assert submitted_again(client, record.url("edit")).status_code == 302
    record.refresh_from_db()
    assert (record.revision, record.rows) == (2, CONTENT[kind]["rows"])
    assert 'class="figure"' in client.get(created.url).text
    assert [event.action for event in Event.objects.about(record).order_by("pk")] == [
        "drafted",
        "edited",
    ]


def test_an_approved_study_keeps_its_figures(cast, browse, monkeypatch):
    record = study(cast, "precision")
    monkeypatch.setattr("apps.studies.kinds.base._calculated", None)
    assert "s = 1.41 mg/L" in words(browse(cast.assessor).get(record.get_absolute_url()))
    with pytest.raises(DatabaseError), transaction.atomic():
        StudyVersion.objects.update(rows=[])


def test_an_edit_during_the_review_drops_the_submitted_figures(cast):
    record = drafts.submit(cast.analyst, draft(cast, "limits_from_blanks"))
    assert record.result["detection"] == pytest.approx(0.3)
    services.save(cast.analyst, record, record.revision, rows=[{"result": r} for r in (1, 2, 3)])
    assert design_of(StudyVersion.objects.get()).result.detection == pytest.approx(3)


def test_an_assessor_sees_no_draft(cast, browse):
    record = draft(cast, "curve")
    pages = [record.url(page) for page in ("detail", "read", "pdf", "xlsx")]
    assert {browse(cast.assessor).get(url).status_code for url in pages} == {404}


def test_data_that_cannot_be_fitted_are_kept_and_the_cell_is_named(cast, browse):
    rows = [{"x": x - 2, "y": y} for x, y in POINTS]
    record, client = (
        draft(cast, "curve", options={"weights": "1/x"}, rows=rows),
        browse(cast.analyst),
    )
    assert "Row 2, x: A point at zero" in words(client.get(record.get_absolute_url()))
    editor = lxml.html.fromstring(client.get(record.url("edit")).text)
    assert editor.xpath("//input[@aria-invalid='true']/@value") == ["0"]
    with refused("invalid_value", "A point at zero"):
        drafts.submit(cast.analyst, record)


def test_an_equation_is_checked_beside_its_field(cast, browse):
    record, client = draft(cast, "curve"), browse(cast.analyst)
    typed = {"degree": "equation", "equation": "a * x^n", "start.name": "a", "start.value": "1"}
    page = submitted_again(client, record.url("edit"), **typed)
    assert "n is neither x nor a parameter" in page.context["form"].errors["equation"][0]
    typed |= {"start.name": ["a", "n"], "start.value": ["1", "1"]}
    submitted_again(client, record.url("edit"), **typed)
    assert list(design_of(StudyVersion.objects.get()).result.parameters) == ["a", "n"]


def test_a_value_is_read_from_a_curve(cast, browse):
    client, url = browse(cast.assessor), study(cast, "curve").url("read")
    x = type_a.line_fit(*zip(*POINTS, strict=True)).x_from_y([5.0, 5.2])
    expected = f"x = ({x.x:.2f} ± {reporting.k_factor(3) * x.u:.2f}) mg/L"
    assert expected in words(client.get(url, {"given": "y", "value": "5.0; 5.2"}))
    beyond = words(client.get(url, {"given": "x", "value": "9"}))
    assert ("mV" in beyond, "outside the range" in beyond) == (True, True)
    assert "notice error" in client.get(url, {"given": "x", "value": "nine"}).text


@pytest.mark.parametrize(
    ("options", "rows"),
    [
        (
            {},
            [{"label": day, "readings": [r]} for day, r in zip("abab", [1, 5, 3, 7], strict=True)],
        ),
        ({"by_column": True}, [{"readings": [1, 5]}, {"readings": [3, 7]}]),
        ({}, [{"readings": [1, 3]}, {"mean": 6, "s": 2**0.5, "n": 2}]),
    ],
)
def test_groups_may_be_laid_out_in_three_ways(cast, options, rows):
    result = design_of(draft(cast, "precision", options=options, rows=rows)).result
    assert (result.ms_between, result.ms_within) == pytest.approx((16, 2))


def test_a_gap_in_groups_by_column_is_not_closed_up(cast):
    rows = [{"readings": [1, 5, 9]}, {"readings": [3, 9]}]
    [problem] = design_of(draft(cast, "precision", options={"by_column": True}, rows=rows)).problems
    assert problem.field == "rows.1.readings"


def test_an_import_converts_values_and_uncertainties_each_in_its_way(cast, browse):
    record = draft(cast, "curve", unit="°C", response_unit="", response="Resistance")
    paste = "x (°F)\tResistance (Ω)\tu_y (%)\tu_x (°F)\n50\t100\t0.1\t0.9\n212\t140\t0.2\t1.8\n"
    confirm_import(browse(cast.analyst), record.url("import"), paste)
    record.refresh_from_db()
    assert record.response_unit == "Ω"
    assert record.rows == [
        pytest.approx({"x": 10, "y": 100, "u_y": 0.1, "u_x": 0.5}),
        pytest.approx({"x": 100, "y": 140, "u_y": 0.28, "u_x": 1}),
    ]


@pytest.mark.parametrize("kind", Kind.values)
def test_the_workbook_can_be_imported_again(cast, browse, kind):
    client, source, copy = browse(cast.analyst), draft(cast, kind), draft(cast, kind, rows=[])
    upload = SimpleUploadedFile("data.xlsx", client.get(source.url("xlsx")).content)
    preview = client.post(copy.url("import"), {"file": upload})
    assert preview.context["attempt"].faults == []
    resubmit(client, preview, once="1")
    assert StudyVersion.objects.get(pk=copy.pk).rows == source.rows


def test_a_revision_shows_the_rows_that_differ(cast):
    first = study(cast, "limits_from_blanks")
    second = revised(cast, first, rows=[{"result": r} for r in (0.2, 0.3, 0.4)])
    assert changes(second) == [("Data", "0.1", "0.4")]


@pytest.mark.any_database
def test_the_pdf_names_the_convention_and_the_approver(cast, browse):
    record = study(cast, "limits_from_blanks", options={"convention": "mdl"})
    page = pdf_pages(browse(cast.assessor).get(record.url("pdf")).content)[0]
    # t(99 %, 2) is 6.965.
    assert all(part in page for part in ("Method detection limit", "0.696 mg/L", "Max Manager"))
