import time

import pytest
from playwright.sync_api import expect

from fmeaweb.clock import now_ms
from tests.browser.conftest import DESKTOP, PHONE, assert_usable, go, ranked_names, rate_by_keys
from tests.cases import small_document
from tests.services import eventually

EVERYTHING = dict.fromkeys(["ask_confidence", "ask_shares", "ask_importance", "ask_comparisons"], True)


def questionnaire(site, modes=("M1", "M2"), scale="1-10", **settings):
    document = small_document({"E1": {mode: [] for mode in modes}}, scale, settings=settings)
    document["failure_modes"][0] |= {"item": "Seal", "cause": "Wear", "effect": "Leak" * 40, "controls": "Rounds"}
    project = site.create(document)
    return project, site.experts(project)["E1"]


def stored(site, expert, kind="ratings"):
    return site.api("GET", f"questionnaires/{expert['token']}/")[kind]


def values(site, expert):
    return {rating["failure_mode"] + rating["factor"]: rating.get("value") for rating in stored(site, expert)}


def saved(page):
    expect(page.locator("#save-state")).to_have_text("Saved")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def tab_to(page, target, key="Tab"):
    for _ in range(40):
        if target.evaluate("node => node === document.activeElement"):
            return
        page.keyboard.press(key)
    raise AssertionError("The keyboard does not reach it")


def heading(page, name):
    expect(page.get_by_role("heading", name=name, level=1)).to_be_visible()


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_every_kind_of_question_by_keyboard_alone(site, new_page, viewport):
    _, expert = questionnaire(site, scale="five-grade", **EVERYTHING)
    page = new_page(viewport)
    page.goto(expert["link"])
    assert_usable(page)
    press(page, "Tab", "Enter")
    heading(page, "Failure M1")
    expect(page.locator(".facts dd")).to_have_text(["Seal", "Wear", "Leak" * 40, "Rounds"])
    press(page, "a", "6", "ArrowDown", "ArrowDown", "Enter", "?")  # the confidence is asked once, then carried over
    assert_usable(page)
    press(page, "Enter")

    heading(page, "Failure M2")
    tab_to(page, page.get_by_role("button", name="Add a comment").first)
    press(page, "Enter")
    page.keyboard.type("Seen 2 times")
    tab_to(page, page.get_by_role("button", name="Split my answer").first, "Shift+Tab")
    press(page, "Enter", "End", "Tab", *["ArrowRight"] * 6, "Tab", *["ArrowRight"] * 4, "ArrowLeft")
    expect(page.get_by_text("Total: 100%")).to_be_visible()
    assert_usable(page)
    tab_to(page, page.get_by_role("button", name="Next gap"), "Shift+Tab")
    press(page, "Enter", "1", "2", "Enter")

    heading(page, "How important")
    press(page, "9", "7", "6")
    assert_usable(page)
    press(page, "Enter")
    heading(page, "What matters more")
    press(page, "1", "5", "3", "5", "1", "5")  # severity over occurrence over detection over severity
    expect(page.get_by_text("Severity matters much more than Occurrence.")).to_be_visible()
    expect(page.get_by_text("You may want a second look at this one")).to_be_visible()
    assert_usable(page)
    press(page, "Enter")

    heading(page, "Review and submit")
    expect(page.get_by_text("You have answered everything.")).to_be_visible()
    assert_usable(page)
    tab_to(page, page.get_by_role("button", name="Submit my answers"))
    press(page, "Enter")
    heading(page, "Thank you")
    assert_usable(page)

    split = {"E": 0.55, "D": 0.3, "C": 0.15}
    assert values(site, expert) == {"M1S": "A", "M1O": "C", "M1D": None, "M2S": split, "M2O": "E", "M2D": "D"}
    assert {(r["confidence"], r["comment"]) for r in stored(site, expert) if r["value"]} == {
        ("H", ""),
        ("H", "Seen 2 times"),
    }
    assert [answer["value"] for answer in stored(site, expert, "importance")] == ["EH", "H", "MH"]
    assert [(a["more"], a["less"], a["strength"]) for a in stored(site, expert, "comparisons")] == [
        ("S", "O", 5),
        ("D", "S", 5),
        ("O", "D", 5),
    ]


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_the_grid_takes_one_key_a_rating(site, new_page, viewport):
    _, expert = questionnaire(site)
    page = new_page(viewport)
    page.goto(f"{expert['link']}#grid/1")
    page.keyboard.type("0?3456")
    saved(page)
    assert_usable(page)
    assert values(site, expert) == {"M1S": 10, "M1O": None, "M1D": 3, "M2S": 4, "M2O": 5, "M2D": 6}


def test_comparisons_for_one_failure_mode_by_touch(site, new_page):
    _, expert = questionnaire(site, ask_comparisons_per_failure_mode=True)
    page = new_page(PHONE)
    page.goto(f"{expert['link']}#rate/2")
    page.get_by_role("radio", name="Occurrence matters more").first.click()
    page.get_by_role("radio", name="slightly").first.click()
    page.get_by_role("radio", name="They matter equally").last.click()
    saved(page)
    assert_usable(page)
    assert [(a["failure_mode"], a["more"], a["strength"]) for a in stored(site, expert, "comparisons")] == [
        ("M2", "O", 2),
        ("M2", "O", 1),
    ]


def test_answers_wait_while_the_network_is_down_even_across_a_reload(new_site, new_page):
    site = new_site().serve().sign_up()
    _, expert = questionnaire(site)
    page = new_page(PHONE)
    page.goto(f"{expert['link']}#rate/1")
    page.keyboard.type("7")
    saved(page)
    eventually(
        lambda: page.evaluate(
            "async () => !!navigator.serviceWorker.controller && !!await caches.match(location.pathname)"
        )
    )

    site.stop()
    page.keyboard.type("45")
    expect(page.locator("#save-state")).to_have_text("Not saved yet")
    assert_usable(page)
    page.reload()
    expect(page.locator("#count")).to_have_text("3 of 6")
    page.keyboard.type("8")
    site.serve()
    saved(page)
    assert values(site, expert) == {"M1S": 8, "M1O": 4, "M1D": 5}


def test_answers_given_offline_go_when_the_link_is_opened_again(site, new_page):
    _, expert = questionnaire(site)
    page = new_page()
    page.goto(f"{expert['link']}#rate/1")
    page.context.set_offline(True)
    page.keyboard.type("123")
    expect(page.get_by_text("No connection")).to_be_visible()
    page.evaluate("() => { window.fetch = () => new Promise(() => {}); }")  # leaving a page ends its offline mode
    page.goto("about:blank")
    assert values(site, expert) == {}
    page.context.set_offline(False)
    (later := page.context.new_page()).goto(expert["link"])
    saved(later)
    assert values(site, expert) == {"M1S": 1, "M1O": 2, "M1D": 3}


def test_a_rating_changed_offline_keeps_its_confidence(site, new_page):
    _, expert = questionnaire(site, ask_confidence=True)
    page = new_page()
    page.goto(f"{expert['link']}#rate/1")
    page.context.set_offline(True)
    page.keyboard.type("36")
    page.get_by_role("radio", name="Major").click()
    page.context.set_offline(False)
    saved(page)
    assert [(rating["value"], rating["confidence"]) for rating in stored(site, expert)] == [(7, "H")]


def test_two_tabs_and_a_second_device_lose_nothing(site, new_page):
    _, expert = questionnaire(site)
    first, phone = new_page(), new_page(PHONE)
    second = first.context.new_page()
    for page in (first, second, phone):
        page.goto(f"{expert['link']}#rate/1")
    phone.context.set_offline(True)
    phone.keyboard.type("119")
    first.keyboard.type("5")
    second.get_by_role("radio", name="Medium About").click()
    for page in (first, second):
        expect(page.locator("#count")).to_have_text("2 of 6")
        saved(page)
    phone.context.set_offline(False)
    saved(phone)
    assert values(site, expert) == {"M1S": 5, "M1O": 6, "M1D": 9}
    expect(phone.get_by_role("radio", checked=True).first).to_contain_text("Moderate")


def test_an_answer_to_a_deleted_failure_mode_is_named_and_holds_up_no_other(site, new_page):
    project, expert = questionnaire(site)
    page = new_page()
    page.goto(f"{expert['link']}#grid/1")
    site.api("DELETE", f"{project}failure-modes/{site.api('GET', f'{project}failure-modes/')['results'][0]['id']}/")
    page.keyboard.type("123456")
    expect(page.locator("#alerts li")).to_have_count(3)
    eventually(lambda: values(site, expert) == {"M2S": 4, "M2O": 5, "M2D": 6})


def test_closed_and_dead_links_explain_themselves(site, new_page):
    project, expert = questionnaire(site)
    page = new_page(PHONE)
    page.goto(f"{expert['link']}#rate/1")
    site.api("PATCH", f"{project}rounds/1/", {"closed": True})
    page.keyboard.type("5")
    expect(page.get_by_text("Your latest answers are not saved. This questionnaire is closed")).to_be_visible()
    page.reload()
    heading(page, "This questionnaire is closed")
    assert_usable(page)
    site.api("DELETE", f"{project}experts/{expert['id']}/link/")
    page.reload()
    heading(page, "This link does not work")
    assert_usable(page)


def test_two_rounds(site, new_page, analyst):
    others = {key: {"M1": [6, 5, 5], "M2": [5, 5, 5]} for key in ("E2", "E3", "E4")}
    document = small_document({"E1": {"M1": [], "M2": []}, **others})
    document["ratings"][0]["comment"] = "It stops the line"
    project = site.create(document)
    page, link = new_page(PHONE), site.experts(project)["E1"]["link"]
    rate_by_keys(page, link, ["155", "555"])
    analyst.goto(f"{site.url}/{project}")
    expect(ranked_names(analyst)).to_have_text(["Failure M2", "Failure M1"])

    go(analyst, "Panel", "Rounds")
    analyst.get_by_label("Only those on which the experts disagree").check()
    assert_usable(analyst)
    analyst.get_by_role("button", name="Close round 1 and open round 2").click()
    expect(analyst.get_by_text("Round 2 is open, on 1 of")).to_be_visible()

    page.goto(f"{link}#rate/1")
    page.reload()
    severity = page.get_by_role("region", name="Severity")
    expect(severity).to_contain_text("Your last answer: No effect (1)")
    expect(severity.get_by_role("radio", name="Significant")).to_contain_text("100% of others")
    expect(severity).to_contain_text("It stops the line")
    assert_usable(page)
    press(page, "7", "k")
    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.get_by_text("For 1 question, your last answer stands.")).to_be_visible()
    page.get_by_role("button", name="Submit my answers").click()

    analyst.get_by_role("link", name="Results").click()
    expect(ranked_names(analyst)).to_have_text(["Failure M1", "Failure M2"])
    go(analyst, "Panel", "Rounds")
    analyst.get_by_role("button", name="Analyse round 1").click()
    expect(ranked_names(analyst)).to_have_text(["Failure M2", "Failure M1"])


HOUR = 3600


@pytest.mark.parametrize(("at_first", "then"), [(HOUR, 0), (-HOUR, 0), (0, -HOUR), (0, 240), (0, 400 * 24 * HOUR)])
def test_the_last_answer_stays_though_the_devices_clock_is_set(site, new_page, at_first, then):
    _, expert = questionnaire(site)
    page = new_page()
    page.clock.install(time=time.time() + at_first)
    page.goto(f"{expert['link']}#rate/1")
    link = f"questionnaires/{expert['token']}/"
    site.api("PATCH", link, {"ratings": [{"failure_mode": "M1", "factor": "S", "value": 1}]})
    page.wait_for_timeout(1000)  # for the page knows the server's time only to within its own loading
    page.clock.set_system_time(time.time() + then)
    page.keyboard.type("7")
    saved(page)
    assert values(site, expert) == {"M1S": 7}
    site.api("PATCH", link, {"ratings": [{"failure_mode": "M1", "factor": "S", "value": 2, "at": now_ms() + 1}]})
    assert values(site, expert) == {"M1S": 2}


def test_an_offline_answer_under_a_fast_clock_gives_way_to_a_later_one(site, new_page):
    _, expert = questionnaire(site)
    page = new_page()
    page.clock.install()
    page.goto(f"{expert['link']}#rate/1")
    page.context.set_offline(True)
    page.clock.set_system_time(time.time() + HOUR)
    page.keyboard.type("77")
    expect(page.locator("#save-state")).to_have_text("Not saved yet")
    site.api(
        "PATCH", f"questionnaires/{expert['token']}/", {"ratings": [{"failure_mode": "M1", "factor": "S", "value": 2}]}
    )
    page.context.set_offline(False)
    saved(page)
    assert values(site, expert) == {"M1S": 2, "M1O": 7}


def test_offline_answers_do_not_reach_a_new_row_with_the_same_key(site, new_page):
    project, expert = questionnaire(site)
    page = new_page()
    page.goto(f"{expert['link']}#grid/1")
    page.context.set_offline(True)
    page.keyboard.type("123456")
    site.api("DELETE", f"{project}failure-modes/{site.api('GET', f'{project}failure-modes/')['results'][1]['id']}/")
    site.api("POST", f"{project}failure-modes/", {"key": "M2", "name": "Another"})
    page.context.set_offline(False)
    expect(page.locator("#alerts li")).to_have_count(3)
    eventually(lambda: values(site, expert) == {"M1S": 1, "M1O": 2, "M1D": 3})
    page.reload()
    expect(page.locator("#alerts li")).to_have_count(3)
    expect(page.locator("#count")).to_have_text("3 of 6")


def test_a_draft_of_the_last_round_is_not_called_an_answer(site, new_page):
    project = site.create(small_document({"E1": {"M1": [8, 3, 4]}}))
    expert = site.experts(project)["E1"]
    link = f"questionnaires/{expert['token']}/"
    site.api("POST", f"{link}reopen/")
    site.api("PATCH", link, {"ratings": [{"failure_mode": "M1", "factor": "S", "value": 1}]})
    site.api("POST", f"{project}rounds/?confirm=true")
    page = new_page(PHONE)
    page.goto(f"{expert['link']}#rate/1")
    expect(page.get_by_role("region", name="Severity")).to_contain_text("Your last draft, not submitted: No effect (1)")
    expect(page.get_by_role("region", name="Occurrence")).to_contain_text("Your last answer: Very slight (3)")
    page.get_by_role("link", name="Review", exact=True).click()
    expect(page.get_by_text("Extreme (8)")).to_be_visible()


def test_an_old_safari_saves_and_an_older_browser_is_told(site, new_page):
    project = site.create(small_document({"E1": {"M1": []}}))
    link = site.experts(project)["E1"]["link"]
    (safari := new_page()).add_init_script("delete AbortSignal.timeout; delete HTMLFormElement.prototype.requestSubmit")
    rate_by_keys(safari, link, ["765"])
    expect(safari.locator("#old-browser")).to_be_hidden()
    (older := new_page()).add_init_script("window.HTMLDialogElement = undefined")
    older.goto(link)
    expect(older.locator("#old-browser")).to_be_visible()
