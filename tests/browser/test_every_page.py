"""Follow the links of the example laboratory as each role, on a phone."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.crawling import kind_of

LINKS = "[...document.querySelectorAll('a[href^=\"/\"]')].map(a => a.pathname + a.search)"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"
FILES = re.compile(
    r"/(pdf|xlsx|json|dcc|evidence|preview|pack|export|template|file|document|api)\b"
)


@pytest.fixture(scope="module")
def examined():
    """Kinds of page that axe has seen. It takes a second over each."""
    return set()


def switch_to(page, language):
    page.goto("/")
    with page.expect_navigation():
        page.locator(f"button[name=language][value={language}]").dispatch_event("click")


@pytest.mark.parametrize(
    ("role", "language"),
    [
        ("manager", "en"),
        ("analyst", "ko"),
        ("administrator", "ko"),
        ("assessor", "en"),
        ("customer", "ko"),
    ],
)
def test_no_dead_end_overflow_or_serious_barrier(signed_in, examined, role, language):
    page, faults = signed_in(role), []
    page.set_viewport_size({"width": 390, "height": 800})
    if language == "ko":
        switch_to(page, "ko")
    waiting, seen = ["/"], {"/"}
    while waiting:
        response = page.goto(url := waiting.pop(0))
        if response.status != 200 or page.evaluate(OVERFLOW) > 0:
            faults.append(f"{url}: status {response.status}, {page.evaluate(OVERFLOW)} px too wide")
        if kind_of(url) not in examined:
            examined.add(kind_of(url))
            found = Axe().run(page).response["violations"]
            serious = [v for v in found if v["impact"] in ("serious", "critical")]
            faults += [f"{url}: {v['id']} {v['nodes'][0]['html'][:100]}" for v in serious]
        for link in page.evaluate(LINKS):
            if kind_of(link) not in seen and not FILES.search(link):
                seen.add(kind_of(link))
                waiting.append(link)
    if language == "ko":
        switch_to(page, "en")
    assert faults == []
    assert len(seen) > 5
