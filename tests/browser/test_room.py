from playwright.sync_api import expect

from tests.browser.conftest import PHONE, assert_usable, ranked_names
from tests.cases import small_document
from tests.questionnaire.test_languages import ASKING_ALL, chinese_project, latin_words

PROJECTOR = {"width": 1920, "height": 1080}


def press(page, name):
    with page.expect_navigation():
        page.get_by_role("button", name=name, exact=True).click()


def vote(phone, row, values):
    expect(phone.get_by_role("heading", name=row)).to_be_visible()
    for group, value in enumerate(values):
        phone.get_by_role("radiogroup").nth(group).get_by_role("radio").nth(value - 1).click()


def test_a_projector_and_three_phones_hold_a_meeting(site, new_page):
    document = small_document({"E1": {"M1": []}}, "1-5", experts=[], settings={"lead_method": "rpn"})
    project = site.create(document)
    projector = new_page(PROJECTOR, site)
    projector.goto(f"{site.url}/{project}room/")
    press(projector, "Open the room")
    link = projector.locator("#room-link").inner_text()
    projector.get_by_role("link", name="Show the projector").click()
    phones = [new_page(PHONE) for _ in range(3)]
    for phone, name in zip(phones, ("<b>Ward</b>", "Pharmacy", ""), strict=True):
        phone.goto(link)
        phone.get_by_label("Your name").fill(name)
        press(phone, "Join")
    expect(projector.locator("#people .badge")).to_have_text(["<b>Ward</b>", "Pharmacy", "Guest 3"])
    phones[0].get_by_label("What could go wrong?").fill("Wrong <i>dose</i>")
    phones[0].get_by_role("button", name="Send the suggestion").click()
    expect(phones[0].get_by_text("is sent")).to_be_visible()
    press(projector, "Accept")
    assert_usable(projector)

    press(projector, "Rate all rows")
    for phone, values in zip(phones, ([5, 2, 2], [1, 2, 2], [3, 2, 2]), strict=True):
        vote(phone, "Failure M1", values)
    expect(projector.locator("#turnout")).to_contain_text("3 of 3 have answered")
    assert [page.locator(".tally, .bars").count() for page in (projector, *phones)] == [0] * 4
    assert_usable(phones[0])
    press(projector, "Reveal")
    expect(projector.locator(".spreads h2").first).to_contain_text("Severity: 3 Far apart")
    expect(phones[1].locator(".bars").first.locator("strong")).to_have_text(["1", "1", "1"])

    press(projector, "Vote again")
    expect(projector.locator("#turnout")).to_contain_text("0 of 3")
    expect(phones[1].get_by_text("Please vote again.")).to_be_visible()
    vote(phones[1], "Failure M1", [4, 2, 2])
    expect(projector.locator("#turnout")).to_contain_text("1 of 3")
    press(projector, "Reveal")
    expect(projector.locator(".spreads h2").first).to_contain_text("Severity: 4")
    projector.get_by_label("Settle Severity at").select_option("5")
    projector.get_by_label("Reason").fill("A patient could die")
    press(projector, "Settle")
    expect(phones[2].get_by_text("A patient could die")).to_be_visible()
    assert_usable(projector)

    # One phone misses the next row and catches up; another votes with no network, which then comes back.
    phones[0].context.set_offline(True)
    press(projector, "Next")
    expect(phones[1].get_by_role("heading", name="Wrong <i>dose</i>")).to_be_visible()
    phones[1].context.set_offline(True)
    vote(phones[1], "Wrong <i>dose</i>", [3, 3, 2])
    expect(phones[1].locator("#save-state")).to_have_text("No connection")
    for phone in phones[:2]:
        phone.context.set_offline(False)
    phones[2].goto(link)
    for phone in phones[::2]:
        vote(phone, "Wrong <i>dose</i>", [3, 3, 2])
    expect(projector.locator("#turnout")).to_contain_text("3 of 3")
    press(projector, "Show the ranking")
    for page in (projector, phones[0]):  # 5 × 2 × 2 against 18, where the votes alone gave 16
        expect(page.locator("#ranking th")).to_have_text(["Failure M1", "Wrong <i>dose</i>"])
    projector.goto(f"{site.url}/{project}")
    expect(ranked_names(projector)).to_have_count(2)
    assert len(site.experts(project)) == 4  # with the team


def test_a_vote_that_comes_too_late_says_so(site, new_page):
    project = site.create(small_document())
    link = site.api("POST", f"{project}room/")["link"]
    site.api("POST", f"{project}room/steps/", {"do": "all"})
    phone = new_page(PHONE)
    phone.goto(link)
    press(phone, "Join")
    phone.context.set_offline(True)
    vote(phone, "Failure M1", [1])
    site.api("POST", f"{project}room/steps/", {"do": "next"})
    phone.context.set_offline(False)
    expect(phone.get_by_role("heading", name="Failure M2")).to_be_visible()
    expect(phone.locator("#alerts")).to_contain_text("does not count")
    expect(phone.locator("[aria-checked=true]")).to_have_count(0)


def test_no_screen_shows_english_to_one_who_reads_chinese(site, new_page):
    settings = ASKING_ALL | {"experts_suggest": True, "experts_choose_items": True}
    log = [{"what": "泄漏", "date": "2026-03-02", "downtime": 2}]
    document = chinese_project(settings=settings, failure_log=log)
    document["failure_modes"].append({"key": "M3", "name": "卡住"})
    project = site.create(document)
    link = site.experts(project)["E1"]["link"]
    page = new_page(PHONE, site)
    found = set()

    def look(address=None):
        if address:
            page.goto(address)
        page.locator("h1").first.wait_for()
        page.evaluate("document.querySelector('.languages')?.replaceChildren()")
        labels = page.evaluate("[...document.querySelectorAll('[aria-label]')].map((e) => e.ariaLabel).join(' ')")
        found.update(latin_words(f"{page.locator('body').inner_text()} {labels} {page.title()}") - {"fmeaweb"})
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url

    def walk():
        for screen in ("items", "start", "rate/1", "rate/2", "grid/1", "importance", "pairs", "suggest", "review"):
            look(f"{link}#{screen}")
            if screen in ("rate/1", "pairs"):
                page.locator(".choice").first.click()
                look()

    look(f"{link}?lang=zh-hans")
    walk()
    page.locator("[data-stop].primary").click()
    expect(page.locator("#bar")).to_be_hidden()
    look()
    site.api("POST", f"{project}rounds/", {})
    look(f"{link}workbook/")
    walk()
    look(site.api("POST", f"{project}room/")["link"])
    for move in (
        {"do": "gather"},
        {"do": "all"},
        {"do": "settle", "values": {"S": 3}},
        {"do": "again"},
        {"do": "finish"},
    ):
        site.api("POST", f"{project}room/steps/", move)
        look(f"{link}room/")
        if move["do"] != "gather":  # which warns the facilitator of this machine's address
            look(f"{site.url}/{project}room/projector/")
    site.api("DELETE", f"{project}room/")
    site.api("PATCH", f"{project}rounds/2/?confirm=true", {"closed": True})
    for address in (f"{link}room/", link, f"{site.url}/q/0/", f"{site.url}/r/0/"):
        look(address)
    assert found == set()


def test_a_vote_that_waits_survives_a_reload(site, new_page):
    project = site.create(small_document({"E1": {"M1": []}}, "1-5"))
    site.api("POST", f"{project}room/")
    site.api("POST", f"{project}room/steps/", {"do": "all"})
    phone = new_page(PHONE)
    phone.route("**/room/votes/", lambda route: route.abort())
    phone.goto(f"{site.experts(project)['E1']['link']}room/")
    vote(phone, "Failure M1", [5, 2, 3])
    expect(phone.locator("#save-state")).to_have_text("No connection")
    phone.reload()
    expect(phone.get_by_role("radio", checked=True)).to_have_count(3)
    phone.unroute("**/room/votes/")
    expect(phone.locator("#save-state")).to_have_text("Saved")
    assert [own["value"] for own in site.api("POST", f"{project}room/steps/", {"do": "reveal"})["spreads"]] == [5, 2, 3]
