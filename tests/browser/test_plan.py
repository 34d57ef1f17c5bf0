import io

import pdfplumber
import pytest
from playwright.sync_api import expect

from engine import METHODS
from tests.actions.test_plans import action, costed
from tests.browser.conftest import PHONE, assert_usable
from tests.cases import small_document

CAPITALS = "WWW MAMMOTH WORMWHEEL OVERWHELMS THE WORKMEN " * 3


def test_moving_the_budget_changes_the_set(site, analyst):
    analyst.goto(f"{site.url}/{site.create(costed())}plan/")
    chosen = analyst.locator("#chosen tbody th a")
    expect(chosen).to_have_text(["M1 for 600", "M1 for 300", "M2 for 500", "M3 for 100"])
    analyst.get_by_label("Budget slider").fill("650")
    expect(chosen).to_have_text(["M2 for 500", "M3 for 100"])
    expect(analyst.locator("#left-alone")).to_contain_text("Failure M1 M1: RPN 225. The money buys more elsewhere.")
    assert_usable(analyst)
    analyst.get_by_label("Budget", exact=True).fill("20")
    expect(analyst.get_by_role("alert")).to_contain_text("The required actions alone cost 100")
    analyst.get_by_label("Budget", exact=True).fill("700")
    expect(chosen).to_have_text(["M1 for 600", "M3 for 100"])
    analyst.get_by_role("button", name="Keep this budget").click()
    expect(analyst.locator("#outcome")).to_have_text("2 actions for 700 lower the total RPN from 443 to 259, by 42%.")


@pytest.fixture(scope="module")
def wordy(site):
    """Every text is long and wide, and every list of the summary is full."""
    rows = {f"M{n}": [9 + n % 2, 1 + n % 9, 10 - n % 7] for n in range(24)}
    actions = [action(key, 1_250_000, {"O": 1}) | {"title": CAPITALS, "owner": CAPITALS} for key in rows]
    data = small_document({"E1": rows, "E2": rows | {"M3": [2, 2, 2]}}, name=CAPITALS, actions=actions)
    data["settings"] = {"budget": 12_000_000, "currency": "WWW"}
    data["failure_log"] = [{"what": CAPITALS, "count": 5}, {"what": "泵" * 60}]
    for part in (*data["failure_modes"], *data["factors"]):
        part["name"] = CAPITALS
    for mode in data["failure_modes"]:
        mode |= {"item": CAPITALS, "cause": "泵" * 90}
    site.analyse(project := site.create(data))
    return f"{site.url}/{project}"


def test_the_summary_prints_on_two_pages(wordy, analyst):
    analyst.goto(f"{wordy}summary/")
    with pdfplumber.open(io.BytesIO(analyst.pdf(prefer_css_page_size=True))) as printed:
        assert len(printed.pages) == 2
        assert "Grave is top severity" in printed.pages[1].extract_text()


@pytest.mark.parametrize("page", ["", "methods/", "sensitivity/", "agreement/", "evidence/", "plan/"])
def test_no_chart_cuts_off_a_label(wordy, analyst, page):
    analyst.goto(wordy + page)
    labels = analyst.locator("figure svg text").evaluate_all(
        """texts => texts.map(text => {
            const [own, all] = [text, text.ownerSVGElement].map(part => part.getBoundingClientRect());
            const beyond = [all.left - own.left, own.right - all.right, all.top - own.top, own.bottom - all.bottom];
            return [text.textContent, Math.max(...beyond)];
        })"""
    )
    assert len(labels) > 7
    assert [text for text, beyond in labels if beyond > 0.5 or "…" in text] == []


def test_the_overview_is_calm_and_starts_with_the_first_row_on_a_phone(site, wordy, new_page):
    phone = new_page(PHONE, site)
    phone.goto(wordy)
    expect(phone.get_by_role("navigation", name="Project").get_by_role("link")).to_have_count(5)
    expect(phone.locator("#ranking tbody th a").first).to_be_in_viewport()
    sentences = " ".join(phone.locator("#results :is(p, li)").all_inner_texts())
    assert [method.title for method in METHODS.values() if not method.baseline and method.title in sentences] == []
    expect(phone.get_by_role("columnheader", name="Score")).to_have_count(0)
    phone.get_by_role("link", name="Show the scores").click()
    expect(phone.get_by_role("columnheader", name="Score")).to_be_visible()
