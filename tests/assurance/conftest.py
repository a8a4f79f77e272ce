import pytest

from tests.reports.job import Job


@pytest.fixture
def job(cast, monkeypatch):
    """Its reports are issued without rendering the PDF, which takes a second."""
    monkeypatch.setattr("apps.reports.certificate.pdf.render", lambda data: repr(data).encode())
    return Job(cast)
