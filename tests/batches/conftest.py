import pytest

from tests.batches.bench import Bench


@pytest.fixture
def bench(cast, monkeypatch):
    """Its PDFs are empty, since laying them out is slow."""
    monkeypatch.setattr("apps.core.pdf._lay_out", lambda markup, **options: (b"%PDF-", []))
    return Bench(cast)
