import os
import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.services import QUIET, require

DESKTOP, PHONE = {"width": 1280, "height": 900}, {"width": 375, "height": 700}

expect.set_options(timeout=30_000)


# Not for the whole session: while Playwright's event loop runs, Django refuses database calls.
@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = require(next(filter(None, map(shutil.which, names)), None), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def new_page(browser):
    """A page in a browser of its own. A script error or a breach of the content policy fails the test."""
    contexts, faults = [], []

    def make(viewport=DESKTOP, signed_in_to=None):
        contexts.append(context := browser.new_context(viewport=viewport))
        if signed_in_to:
            context.add_cookies(
                [{"name": c.name, "value": c.value, "url": signed_in_to.url} for c in signed_in_to.http.cookies]
            )
        context.on("weberror", lambda fault: faults.append(str(fault.error)))
        context.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        return context.new_page()

    yield make
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def analyst(new_page, site):
    return new_page(signed_in_to=site)


def assert_usable(page):
    """No serious accessibility fault, and no sideways scrolling."""
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    serious = [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")]
    assert not serious, page.url
    assert page.evaluate("document.documentElement.scrollWidth <= document.documentElement.clientWidth"), page.url


def ranked_names(page):
    return page.locator("#ranking tbody th a")


def rate_by_keys(page, link, rows):
    """Opens a questionnaire, presses each row's keys, and submits."""
    page.goto(link)
    page.get_by_role("button", name="Start").click()
    for number, keys in enumerate(rows, 1):
        expect(page.get_by_text(f"Failure mode {number} of")).to_be_visible()
        page.keyboard.type(keys)
        page.keyboard.press("Enter")
    page.get_by_role("button", name="Submit my answers").click()
    expect(page.get_by_role("heading", name="Thank you")).to_be_visible()


def go(page, *names):
    """Through the navigation."""
    for name in names:
        page.get_by_role("navigation").get_by_role("link", name=name, exact=True).click()
