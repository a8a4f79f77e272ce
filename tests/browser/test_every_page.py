"""Follow the links of the example laboratory as each role, on a phone."""

import re

import lxml.html
import pytest
from axe_playwright_python.base import AXE_SCRIPT

from tests.crawling import kind_of

LINKS = "[...document.querySelectorAll('a[href^=\"/\"]')].map(a => a.pathname + a.search)"
OVERFLOW = "document.documentElement.scrollWidth - innerWidth"
# Chosen in the page: handing over axe's whole answer takes longer than finding it.
BARRIERS = """axe.run({resultTypes: ["violations"]}).then(found => found.violations
    .filter(v => ["serious", "critical"].includes(v.impact))
    .map(v => `${v.id} ${v.nodes[0].html.slice(0, 100)}`))"""
FILES = re.compile(
    r"/(pdf|xlsx|json|dcc|evidence|preview|pack|export|template|file|document|api)\b"
)


@pytest.fixture(scope="module")
def examined():
    """Kinds of page that axe has seen. It takes a second over each."""
    return set()


@pytest.fixture(scope="module")
def shown():
    """Kinds of page that Chromium has laid out, each with its language."""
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
def test_no_dead_end_overflow_or_serious_barrier(signed_in, examined, shown, role, language):
    page, faults = signed_in(role), []
    page.set_viewport_size({"width": 390, "height": 800})
    if language == "ko":
        switch_to(page, "ko")
    waiting, seen = ["/"], {"/"}
    while waiting:
        kind = kind_of(url := waiting.pop(0))
        # The dashboard differs by role, and so does all that a customer sees.
        if (kind, language) in shown and url != "/" and role != "customer":
            response = page.request.get(url)
            links = lxml.html.fromstring(response.text()).xpath("//a[starts-with(@href,'/')]/@href")
            links = [link.partition("#")[0] for link in links]
        else:
            shown.add((kind, language))
            response, links = page.goto(url), page.evaluate(LINKS)
            if (overflow := page.evaluate(OVERFLOW)) > 0:
                faults.append(f"{url}: {overflow} px too wide")
            if kind not in examined:
                examined.add(kind)
                page.evaluate(AXE_SCRIPT)
                faults += [f"{url}: {barrier}" for barrier in page.evaluate(BARRIERS)]
        if response.status != 200:
            faults.append(f"{url}: status {response.status}")
        for link in links:
            if kind_of(link) not in seen and not FILES.search(link):
                seen.add(kind_of(link))
                waiting.append(link)
    if language == "ko":
        switch_to(page, "en")
    assert faults == []
    assert len(seen) > 5
