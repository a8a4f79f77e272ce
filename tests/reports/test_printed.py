"""Whole rows and pages, as the customer reads them."""

import io

import lxml.html
import pytest
from lxml import etree
from openpyxl import load_workbook

from apps.crms.supplier import origin_of
from apps.laboratory import services as laboratory
from apps.reports.certificate import pdf
from apps.reports.certificate.dcc import NAMESPACES
from apps.reports.snapshot import Snapshot
from tests.crms.materials import approve, certificate, draft_budget
from tests.reports.job import LIMIT, stated
from tests.support import pdf_pages, refused

pytestmark = pytest.mark.any_database

# With U = 0.10 and k = 2, 4.40 is one u inside the limit of 4.45 and 4.60 is three beyond it.
# The normal distribution has 15.9 % beyond one u, and 0.135 % beyond three.
HEADINGS = ["Point or analyte", "Result", "Expanded uncertainty", "k"]
HEADINGS += ["Tolerance limit", "Acceptance limit", "Verdict", "Specific risk"]
ROWS = [
    ["P1", "4.40", "0.10", "2", "≤ 4.45", "≤ 4.35", "Conditional pass", "16 % False accept"],
    ["P2", "4.60", "0.10", "2", "≤ 4.45", "≤ 4.35", "Fail", "0.13 % False reject"],
]
WIDE = [
    {"label": "Frequency", "nominal": 1e7, "value": 10000000.012, "U": 0.023, "k": 2, "unit": "Hz"},
    {"label": "DC voltage", "nominal": -10, "value": -10.000726, "U": 2.4e-5, "k": 2, "unit": "V"},
]
WIDE_LIMITS = [
    {"name": "Frequency", "unit": "Hz", "mpe": {"percent_of_reading": 0.0123456}},
    {"name": "DC voltage", "unit": "V", "mpe": {"percent_of_reading": 0.004}},
]


def text_of(job, *tables, **changes):
    return pdf_pages(pdf.render(job.evaluate(*tables, **changes).snapshot))


def test_the_page_the_pdf_the_workbook_and_the_dcc_agree_on_each_cell(job, cast, browse):
    laboratory.update(cast.admin, country="KR")
    report = job.issue(job.draft(stated(4.4, 4.6), kind="calibration"))
    customer = browse(cast.customer)
    page = lxml.html.fromstring(customer.get(report.url("detail")).text)
    [table] = page.xpath("//table[@class='results']")
    assert [th.text or th.text_content() for th in table.xpath("thead//th")] == HEADINGS
    assert [[td.text_content() for td in tr] for tr in table.xpath("tbody/tr")] == ROWS

    printed = " ".join(pdf_pages(bytes(report.pdf.content)))
    assert printed.index("Tolerance") < printed.index("Acceptance")
    assert "P1 4.40 0.10 2 ≤ 4.45 ≤ 4.35 ◐ Conditional pass 16 % False accept" in printed
    assert "P2 4.60 0.10 2 ≤ 4.45 ≤ 4.35 ✕ Fail 0.13 % False reject" in printed

    sheet = load_workbook(io.BytesIO(customer.get(report.url("xlsx")).content)).active
    assert [row[:8] for row in sheet.values][-2:] == [
        (label, float(value), float(U), float(k), *words) for label, value, U, k, *words in ROWS
    ]

    dcc = etree.fromstring(bytes(report.dcc.content))
    for kind, limit in (("tolerance", 4.45), ("acceptance", 4.35)):
        path = f"//dcc:quantity[@refType='basic_{kind}LimitUpper']//si:value/text()"
        assert [*map(float, dcc.xpath(path, namespaces=NAMESPACES))] == [limit, limit]


def test_a_draft_has_no_workbook(job, browse):
    assert browse(job.cast.analyst).get(job.draft().url("xlsx")).status_code == 404


def test_computed_limits_are_rounded_and_wide_figures_stay_on_the_page(job):
    table = stated(rows=WIDE, characteristic="", characteristic_by_label=True)
    snapshot = job.evaluate(table, agreement=job.agree(*WIDE_LIMITS), language="both").snapshot
    # 0.004 % of 10.000726 V is 0.00040002904 V, and U ends at the sixth decimal.
    limits = snapshot.tables[0].rows[1].limits
    assert (limits.tolerance.lower, limits.tolerance.upper) == ("-10.000400", "-9.999600")
    assert (limits.acceptance.lower, limits.acceptance.upper) == ("-10.000376", "-9.999624")
    # Rendering refuses text beyond the margins, as the next test shows.
    printed = " ".join(pdf_pages(pdf.render(snapshot)))
    assert "−10.000400 … −9.999600 −10.000376 … −9.999624 ✕ 불합격" in printed


def test_a_page_that_cannot_be_made_to_fit_is_refused(job, monkeypatch):
    monkeypatch.setattr(pdf, "_FITS", ("",))
    with refused("too_wide"):
        text_of(job, stated(rows=[WIDE[0] | {"value": 1e90}], characteristic=""), agreement=None)


def test_a_typed_limit_keeps_its_digits_beside_a_large_U(job):
    agreement = job.agree(LIMIT | {"upper": 1013.25})
    [row] = job.evaluate(stated(900.0, U="12"), agreement=agreement).snapshot.results
    assert (row.limits.tolerance.upper, row.limits.acceptance.upper) == ("1013.25", "1001")


def test_an_adjusted_items_long_table_repeats_its_heading(job):
    before = stated(*[4.0] * 50, stage="before", title="Channel A")
    pages = text_of(job, before, stated(4.1, stage="after"))
    continued = [page for page in pages if "4.00 0.10" in page]
    assert len(continued) > 1
    assert all("Channel A · Before adjustment" in page for page in continued)
    assert "as it was received" not in " ".join(pages)


def test_accreditation_heads_only_a_report_with_a_result_in_scope(job, cast):
    laboratory.update(cast.admin, accreditation_number="EX-7731")
    scope = laboratory.save_scope_item(cast.manager, None, name="Gas")
    assert "EX-7731" in text_of(job, stated(4.0, scope=scope.pk))[0]
    assert "EX-7731" not in text_of(job, stated(4.0))[0]


def test_the_annex_prints_the_authors_own_equation(job, cast):
    origin = origin_of(certificate(cast), "PCB 52")
    budget = approve(cast, draft_budget(cast, "y = 2 * 농도", 농도=origin))
    table = {"budget": budget.pk, "rows": [{"label": "PCB 52"}]}
    printed = " ".join(text_of(job, table, agreement=None, with_budgets=True))
    assert "y = 2 * 농도" in printed
    assert "__" not in printed


def test_a_verdict_on_part_of_the_specification_says_so_everywhere(job, cast, browse):
    report = job.issue(job.draft(agreement=job.agree(LIMIT, LIMIT | {"name": "Ethane"})))
    words = "Pass, 1 of 2 characteristics"
    assert words in " ".join(pdf_pages(bytes(report.pdf.content)))
    for person, url in ((cast.customer, "/reports/"), (cast.analyst, report.url("detail"))):
        assert words in browse(person).get(url).text


@pytest.mark.usefixtures("no_rendering")
def test_a_snapshot_is_stored_as_it_was_read_and_a_later_format_is_refused(job):
    stored = job.issue(job.draft(job.computed(), stated("< 1"), with_budgets=True)).content
    assert Snapshot.read(stored).stored() == stored
    with refused("newer_format"):
        Snapshot.read(stored | {"format": 2})


def test_two_computed_limits_end_at_one_place(job):
    row = WIDE[0] | {"value": 10000000.01234, "U": 0.00021}
    agreement = job.agree({"name": "Frequency", "unit": "Hz", "mpe": {"percent_of_reading": 1e-4}})
    evaluation = job.evaluate(stated(rows=[row], characteristic="Frequency"), agreement=agreement)
    limits = evaluation.snapshot.tables[0].rows[0].limits.tolerance
    assert (limits.lower, limits.upper) == ("9999990.00000", "10000010.00000")
