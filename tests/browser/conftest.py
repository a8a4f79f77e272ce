"""Chromium on a real `labunc serve`."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.processes import running

UNWANTED = (
    # Hidden pages of Chromium's own, which cost each profile over a second.
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,PreloadTopChromeWebUI,"
    # From Playwright's list, which this one replaces.
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,MediaRouter,"
    "PaintHolding,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch,"
    # Each page would otherwise get a new frame, and the last one be kept.
    "RenderDocument,BackForwardCache,SpareRendererForSitePerProcess"
)
QUIET = [
    f"--disable-features={UNWANTED}",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def chromium():
    # Not for the session: Django refuses queries while Playwright's event loop is running.
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def open_page(chromium):
    """`open_page(server)` is a page in a new browser profile. A script error fails the test."""
    contexts, errors = [], []

    def opened(server):
        contexts.append(chromium.new_context(base_url=server.url, locale="en-GB"))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.on("console", lambda log: "Security Policy" in log.text and errors.append(log.text))
        page.on("dialog", lambda dialog: dialog.accept())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert errors == []


@pytest.fixture(scope="session")
def demo_server(example_data, tmp_path_factory):
    """The example laboratory, shared: add records of your own, and leave its own as they are."""
    data = shutil.copytree(example_data, tmp_path_factory.mktemp("demo") / "data")
    with running(data, "serve", "--demo", "--port", "0") as server:
        assert server.url
        yield server


@pytest.fixture
def signed_in(open_page, demo_server):
    """`signed_in("analyst")` is a page of the example laboratory, on the dashboard."""

    def page_of(role):
        page, sign_in = open_page(demo_server), demo_server.sign_in_of(role)
        page.goto("/sign-in/")
        page.get_by_label("E-mail").fill(sign_in["email"])
        page.get_by_label("Password").fill(sign_in["password"])
        page.get_by_role("button", name="Sign in").click()
        page.wait_for_url("/")
        return page

    return page_of
