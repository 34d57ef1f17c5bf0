"""Sharing out items, and asking only what matters."""

import numpy as np
from playwright.sync_api import expect

from tests.browser.conftest import PHONE, assert_usable, rate_by_keys
from tests.browser.test_questionnaire import heading, saved, values
from tests.cases import small_document

ITEMS = ("Pump", "Valve", "Tank")


def plant(experts=6, rows=9, **settings):
    modes = {f"M{n}": [] for n in range(rows)}
    document = small_document({f"E{n}": modes for n in range(experts)}, settings=settings)
    for place, mode in enumerate(document["failure_modes"]):
        mode["item"] = ITEMS[place % 3]
    return document


def test_three_items_are_shared_out_and_two_waves_narrow_the_ranges(site, analyst, new_page):
    project = site.create(plant(lead_method="rpn"))
    truth = {f"M{n}": str(value) * 3 for n, value in enumerate([8, 7, 7, 6, 6, 5, 5, 4, 3])}
    analyst.goto(f"{site.url}/{project}experts/")
    analyst.get_by_role("link", name="Who knows what").click()
    analyst.get_by_role("button", name="All", exact=True).click()
    for number in range(6):
        analyst.get_by_label(f"Rater E{number} knows {ITEMS[number % 3]}").check()
    analyst.get_by_role("button", name="Save the shares").click()
    expect(analyst.locator("#shares tfoot")).to_contain_text("3 rows")
    assert_usable(analyst)
    phone = new_page(PHONE)

    def wave(questions):
        analyst.goto(f"{site.url}/{project}rounds/")
        assert_usable(analyst)
        analyst.get_by_label("At most, for each expert").fill(str(questions))
        analyst.get_by_label("Unit").select_option("questions")
        analyst.get_by_role("button", name="Open a round on what matters").click()
        expect(analyst.get_by_text("It should")).to_be_visible()
        experts = site.experts(project)
        for key, modes in site.api("GET", f"{project}rounds/")["results"][-1]["asked"].items():
            assert {int(mode[1:]) % 3 for mode in modes} == {int(key[1:]) % 3}
            rate_by_keys(phone, experts[key]["link"], [truth[mode] for mode in modes])
        site.analyse(project)
        analyst.goto(f"{site.url}/{project}")
        ranges = [text.split("–") for text in analyst.locator("#ranking tbody .interval").all_inner_texts()]
        assert len(ranges) == 9
        return np.mean([int(ends[-1]) - int(ends[0]) for ends in ranges])

    first = wave(6)
    expect(analyst.locator("#summary")).to_contain_text("rest on one")
    assert wave(9) < first
    expect(analyst.locator("#summary")).to_contain_text("people each")


def test_an_expert_picks_items_searches_and_is_told_of_a_new_row(site, new_page):
    project = site.create(plant(1, experts_choose_items=True))
    expert = site.experts(project)["E0"]
    page = new_page(PHONE)
    page.goto(expert["link"])
    heading(page, "Which of these do you know?")
    assert_usable(page)
    page.get_by_label("Pump").check()
    page.get_by_label("Tank").check()
    page.get_by_role("button", name="Ask me about these").click()
    page.get_by_role("button", name="Start").click()
    expect(page.get_by_text("Failure mode 1 of 6")).to_be_visible()
    page.get_by_role("heading", name="Detection").scroll_into_view_if_needed()
    expect(page.locator(".in-view")).to_be_in_viewport()
    expect(page.locator(".in-view")).to_have_text("Failure M0")

    page.get_by_role("link", name="Compact grid and search").click()
    page.get_by_label("Item").select_option(label="Tank")
    expect(page.locator("tbody th a")).to_have_text(["Failure M2", "Failure M5", "Failure M8"])
    page.get_by_role("searchbox").press_sequentially("m5")
    expect(page.locator("tbody th a")).to_have_text(["Failure M5"])
    assert_usable(page)
    page.locator("tbody select").first.select_option(index=7)
    saved(page)
    assert values(site, expert) == {"M5S": 7}

    site.api("POST", f"questionnaires/{expert['token']}/submit/")
    site.api("POST", f"{project}failure-modes/", {"key": "New", "name": "Rusts", "item": "Tank"})
    page.goto(expert["link"])
    page.reload()
    heading(page, "1 new failure mode awaits you")
    assert_usable(page)
    page.get_by_role("button", name="Rate it").click()
    heading(page, "Rusts")


def test_severity_is_asked_once_for_one_effect(site, new_page):
    document = small_document({"E1": {"M1": [], "M2": []}})
    for mode in document["failure_modes"]:
        mode |= {"name": "Leaks", "effect": "Flood", "cause": f"Cause {mode['key']}"}
    project = site.create(document)
    expert = site.experts(project)["E1"]
    rate_by_keys(new_page(), expert["link"], ["923", "45"])
    assert values(site, expert) == {"M1S": 9, "M1O": 2, "M1D": 3, "M2S": 9, "M2O": 4, "M2D": 5}
