import pytest


@pytest.fixture(autouse=True)
def _no_rendering(monkeypatch):
    monkeypatch.setattr("apps.reports.certificate.pdf.render", lambda snapshot: b"%PDF-")
    monkeypatch.setattr("apps.inventories.exports.render", lambda inventory: b"%PDF-")
