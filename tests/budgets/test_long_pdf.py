import pytest

from apps.budgets import exports
from apps.budgets.starters import starter
from apps.core import pdf
from tests.support import pdf_pages, refused


@pytest.fixture(autouse=True)
def _every_budget_is_long(monkeypatch):
    monkeypatch.setattr(pdf, "_LONG", 0)
    monkeypatch.delattr(pdf, "_one_at_a_time")  # so that taking the lock is an error


def test_it_is_laid_out_without_the_lock_that_certificates_need(methane):
    assert "4.424 ± 0.068" in pdf_pages(exports.export(methane, "pdf").content)[0]


def test_a_missing_glyph_is_still_refused(approve):
    with refused("missing_glyph", "U+10FFFD"):
        exports.export(approve(starter("one-point") | {"title": "\U0010fffd"}), "pdf")
