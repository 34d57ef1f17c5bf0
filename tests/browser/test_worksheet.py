"""The worksheet, used like a spreadsheet."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import DESKTOP, PHONE, assert_usable, go
from tests.browser.test_questionnaire import press, saved, tab_to
from tests.cases import small_document
from tests.worksheet.sheets import PROCESS_SHEET, workbook

COLUMNS = ["Item", "Failure mode", "Effect", "Cause", "Controls", "S", "O", "D", "RPN", "AP", "Rank", "Action", "Owner"]


def cell(page, row, column):
    return page.locator("#sheet tr[data-key]").nth(row - 1).locator("td").nth(COLUMNS.index(column))


def names(page):
    return page.locator("#sheet td.failure-mode")


def opened(page, site, project):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.goto(f"{site.url}/{project}worksheet/")
    saved(page)
    return page


def stored(site, project, *fields):
    return [[mode[field] for field in fields] for mode in site.api("GET", f"{project}failure-modes/")["results"]]


def test_a_whole_fmea_by_keyboard_alone(site, analyst):
    project = site.create(small_document({}))
    page = opened(analyst, site, project)
    assert_usable(page)
    tab_to(page, page.get_by_role("button", name="Start typing"))
    press(page, "Enter")
    expect(cell(page, 1, "Item")).to_be_focused()
    for text in ("Pump", "Seal leaks", "Flood", "Wear", "", "9", "4", "11"):
        page.keyboard.type(text)
        press(page, "Tab")
    expect(cell(page, 1, "Action")).to_be_focused()
    expect(cell(page, 1, "D")).to_contain_text("“11” is no rating. Give a number from 1 to 10.")
    assert_usable(page)
    press(page, "Shift+Tab", "5", "Enter")
    expect(cell(page, 1, "RPN")).to_have_text("180")
    press(page, "Control+i")
    expect(cell(page, 2, "Failure mode")).to_be_focused()
    page.keyboard.type("Shaft")
    press(page, "Alt+Enter")
    page.keyboard.type("cracks")
    press(page, "ArrowRight", "ArrowUp", "Shift+ArrowDown", *["Shift+ArrowRight"] * 5, "Control+d")
    expect(cell(page, 2, "RPN")).to_have_text("180")
    press(page, "ArrowDown", "F2", "!", "Enter", "Alt+ArrowUp")
    expect(names(page)).to_have_text(["Shaft\ncracks", "Seal leaks"])
    press(page, "Control+u")
    expect(names(page)).to_have_count(3)
    press(page, "Control+End", "Control+Delete")
    expect(names(page)).to_have_text(["Shaft\ncracks"] * 2)
    press(page, "Control+z", "Control+z")
    expect(names(page)).to_have_text(["Shaft\ncracks", "Seal leaks"])
    saved(page)
    assert stored(site, project, "item", "name", "effect") == [
        ["Pump", "Shaft\ncracks", "Flood!"],
        ["Pump", "Seal leaks", "Flood"],
    ]
    expect(cell(page, 2, "Rank")).to_have_text("1")
    press(page, "Escape", "Tab")
    expect(page.locator("#story")).to_be_focused()


def test_a_block_with_line_breaks_is_pasted_copied_undone_and_redone(site, analyst):
    project = site.create(small_document({"E1": {"M1": []}}))
    page = opened(analyst, site, project)
    block = 'Jams\t"Line stops\nfor ""hours"""\t2" pipe\t\t7\t3\t2\r\n\'=SUM(A1)\t\t"Wear"\t\t4\t4\t4\r\n'
    cell(page, 1, "Failure mode").click()
    page.evaluate("text => navigator.clipboard.writeText(text)", block)
    press(page, "Control+v")
    expect(cell(page, 2, "RPN")).to_have_text("64")
    pasted = [["Jams", 'Line stops\nfor "hours"', '2" pipe'], ["=SUM(A1)", "", '"Wear"']]
    assert stored(site, project, "name", "effect", "cause") == pasted
    press(page, "Control+c")
    assert page.evaluate("navigator.clipboard.readText()").replace("\r", "") == block.replace("\r", "").replace(
        '"Wear"', '"""Wear"""'
    )
    press(page, "Control+z")
    expect(names(page)).to_have_text(["Failure M1"])
    expect(cell(page, 1, "S")).to_be_empty()
    press(page, "Control+y")
    expect(cell(page, 1, "RPN")).to_have_text("42")
    assert stored(site, project, "name", "effect", "cause") == pasted


def test_two_people_edit_at_once_and_neither_overwrites_the_other_unseen(site, analyst, new_page):
    project = site.create(small_document())
    one, two = (opened(page, site, project) for page in (analyst, new_page(signed_in_to=site)))
    cell(two, 1, "Cause").click()
    two.keyboard.type("Heat")
    cell(one, 1, "Cause").click()
    one.keyboard.type("Wear\n")
    one.get_by_role("button", name="Add a row").click()
    expect(names(two)).to_have_count(4)
    two.keyboard.type("ing\n")
    expect(cell(two, 1, "Cause")).to_contain_text(
        "Somebody else changed this to “Wear” meanwhile. You typed “Heating”."
    )
    assert stored(site, project, "cause")[0] == ["Wear"]
    press(two, "ArrowUp", "Enter", "Enter")
    expect(cell(one, 1, "Cause")).to_have_text("Heating")


def test_typing_waits_for_the_network(site, analyst):
    project = site.create(small_document())
    page = opened(analyst, site, project)
    page.context.set_offline(True)
    cell(page, 1, "Cause").click()
    page.keyboard.type("Wear\n")
    expect(page.locator("#save-state")).to_have_text("No connection: not saved yet")
    page.context.set_offline(False)
    saved(page)
    assert stored(site, project, "cause")[0] == ["Wear"]


def test_search_sort_settling_checks_and_bulk_actions(site, analyst):
    rows = {f"M{n}": [2 + n % 5, 5, 5] for n in range(300)}
    document = small_document({"E1": rows, "E2": {"M1": [10, 5, 5], "M2": [9, 5, 5]}})
    document["failure_modes"][250]["name"] = "Dégradation du JOINT"
    document["actions"] = [{"failure_mode": key, "title": "Guard"} for key in ("M298", "M299")]
    page = opened(analyst, site, project := site.create(document))
    page.get_by_role("searchbox").fill("degradation joint")
    expect(names(page)).to_have_text(["Dégradation du JOINT"])
    page.get_by_role("button", name="Show all").click()
    cell(page, 2, "S").click()
    expect(page.locator("#story")).to_contain_text("From 2 answers since round 1. Rater E1 3 Rater E2 10")
    press(page, "Shift+ArrowDown")
    page.get_by_role("button", name="At the highest").click()
    expect(cell(page, 3, "RPN")).to_have_text("225")
    for _ in range(2):
        page.get_by_role("button", name="RPN").first.click()
    expect(names(page).first).to_have_text("Failure M1")
    page.get_by_role("button", name="Show all").click()
    page.get_by_role("button", name="Checks").click()
    page.get_by_role("button", name="Row 299").first.click()
    expect(page.locator("tr[data-key=M298] td").nth(COLUMNS.index("Owner"))).to_be_focused()
    assert_usable(page)
    press(page, "Shift+ArrowDown")
    page.get_by_text("Selection", exact=True).click()
    page.get_by_role("button", name="Change their actions").click()
    page.get_by_label("Owner").fill("Design")
    page.get_by_label("Due").fill("2027-04-01")
    page.get_by_role("button", name="Change them").click()
    expect(page.locator("#check-count")).to_have_text("2")
    assert {(a["owner"], a["due"]) for a in site.api("GET", f"{project}actions/")["results"]} == {
        ("Design", "2027-04-01")
    }


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_columns_limits_and_a_revision_through_the_pages(site, new_page, viewport):
    headers = {"Authorization": f"Bearer {site.token}"}
    reply = site.http.post(f"{site.url}/api/v1/imports/", workbook(PROCESS_SHEET), headers=headers)
    page = opened(new_page(viewport, site), site, f"projects/{reply.json()['id']}/")
    assert_usable(page)
    page.get_by_role("link", name="Revisions").click()
    page.get_by_label("Why is it released?").fill("First review")
    page.get_by_role("button", name="Release revision 1").click()
    go(page, "Set-up", "Columns")
    assert_usable(page)
    page.get_by_label("Heading of Gauge").fill("Tool")
    page.get_by_label("Move Function up").click()
    page.get_by_label("Show Op. no").uncheck()
    page.get_by_placeholder("A new column").first.fill("Shift")
    page.get_by_role("button", name="Save the columns").click()
    headings = page.locator("#sheet thead button")
    expect(headings.first).to_have_text("Function")
    expect(headings).to_contain_text(["Process step", "Tool", "Shift"])
    go(page, "Set-up", "Limits")
    page.get_by_role("button", name="S 9, O 4").click()
    assert_usable(page)
    page.get_by_role("button", name="Save the limits").click()
    expect(page.locator("#sheet td.high", has_text="Unacceptable")).to_have_count(1)
    page.get_by_role("link", name="Revisions").click()
    page.get_by_role("link", name="Compare").click()
    expect(page.locator("ins", has_text="Unacceptable")).to_be_visible()
    assert_usable(page)
    page.get_by_role("link", name="Form", exact=True).click()
    expect(page.locator(".paper td", has_text="Weld is porous")).to_have_attribute("rowspan", "2")
    assert_usable(page)
