import pytest

from tests.reports.job import Job


@pytest.fixture
def job(cast):
    return Job(cast)


@pytest.fixture
def no_rendering(monkeypatch):
    """For tests of what happens around the PDF, which itself takes a second."""
    monkeypatch.setattr(
        "apps.reports.certificate.pdf.render", lambda content: repr(content).encode()
    )
