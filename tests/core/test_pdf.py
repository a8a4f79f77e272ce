import pytest

from apps.core.pdf import ASSETS, asset_fetcher


def test_the_renderer_gets_the_applications_own_assets():
    assert b"@page" in asset_fetcher().fetch(ASSETS + "css/pdf.css").read()


def test_the_renderer_gets_nothing_else(tmp_path):
    (tmp_path / "private.txt").write_text("private")
    outside = [(tmp_path / "private.txt").as_uri(), ASSETS + "%2e%2e/pyproject.toml"]
    for url in [*outside, f"{ASSETS}{tmp_path}/private.txt", "other://x"]:
        with pytest.raises(ValueError, match="Not an asset"):
            asset_fetcher().fetch(url)
