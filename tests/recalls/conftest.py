import pytest

from tests.reports.job import Job


@pytest.fixture
def job(cast, monkeypatch):
    monkeypatch.setattr("apps.reports.certificate.pdf.render", lambda content: b"%PDF-")
    return Job(cast)
