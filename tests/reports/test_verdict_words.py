import lxml.html

from tests.decisions.conftest import COLIFORMS
from tests.reports.job import LIMIT, stated
from tests.reports.test_terms import TESTING, coliforms, words
from tests.support import pdf_pages


def test_a_korean_test_report_in_the_words_of_conformity(cast, job, browse):
    agreement = job.agree(LIMIT, COLIFORMS | {"conforming": ["불검출"]})
    # 4.352 is a conditional pass, and the printed 4.35 would pass.
    tables = stated(4.352, U="0.10"), coliforms("검출")
    draft = job.draft(*tables, agreement=agreement, language="ko", verdict_words="conforms")
    report = job.issue(draft)
    cast.analyst.language = "ko"
    cast.analyst.save()
    client = browse(cast.analyst)
    page = client.get(report.get_absolute_url())
    limits = lxml.html.fromstring(page.text).xpath("//td[@class='limits']")
    assert "불검출" in [cell.text_content().strip() for cell in limits]
    for text in (words(page), " ".join(pdf_pages(report.pdf.content))):
        wanted = (*TESTING, "시험항목", "조건부 적합", "부적합", "표기된 값으로 판정하면 적합")
        assert [word for word in wanted if word not in text] == []
        assert "합격" not in text
    listed = words(client.get("/reports/"))
    assert ("부적합" in listed, "합격" in listed) == (True, False)
    checklist = words(browse(cast.assessor).get(f"/assurance/reports/{report.pk}/"))
    assert "Verdict as issued: Does not conform" in checklist
