from playwright.sync_api import expect

from tests.browser.conftest import PHONE, assert_usable, go, ranked_names
from tests.cases import small_document


def test_from_a_ranking_through_an_action_to_the_lower_risk(site, analyst):
    site.analyse(project := site.create(small_document()))
    analyst.goto(f"{site.url}/{project}")
    expect(ranked_names(analyst)).to_have_text(["Failure M2", "Failure M1", "Failure M3"])
    ranked_names(analyst).first.click()
    analyst.get_by_role("link", name="Add an action").click()
    analyst.get_by_label("What will be done").fill("Fit a sensor")
    analyst.get_by_label("Due date").fill("2020-01-31")
    analyst.get_by_role("button", name="Save").click()
    expect(analyst.locator("#actions")).to_contain_text("Overdue")
    expect(analyst.locator("#unaddressed li")).to_contain_text(["Failure M1", "Failure M3"])
    analyst.get_by_role("link", name="Edit Fit a sensor").click()
    analyst.get_by_label("Status").select_option("done")
    analyst.get_by_role("button", name="Save").click()
    analyst.get_by_role("link", name="Rate again").click()
    analyst.get_by_label("Occurrence").select_option("3")
    analyst.get_by_label("Detection").select_option("2")
    analyst.get_by_role("button", name="Save").click()
    cells = ["5.0", "6.0 → 3.0", "7.0 → 2.0", "210 → 30 −86%", "M → L", "1 → 2"]
    expect(analyst.locator("#before-after tbody td")).to_have_text(cells)
    go(analyst, "Results")
    expect(ranked_names(analyst)).to_have_text(["Failure M1", "Failure M2", "Failure M3"])
    expect(analyst.locator("#basis")).to_contain_text("rated again after actions, and the RPN fell.")
    go(analyst, "Full report")
    expect(analyst.locator("#actions")).to_contain_text("Fit a sensor")


def test_a_pasted_log_gives_failure_modes_and_every_list_is_usable(site, new_page):
    parts = {
        "actions": [{"failure_mode": "M1", "title": "Guard"}],
        "reratings": [{"failure_mode": "M1", "values": {"O": 1}}],
    }
    site.analyse(project := site.create(small_document(**parts)))
    page = new_page(PHONE, site)
    page.goto(f"{site.url}/{project}evidence/")
    page.get_by_label("Or paste cells").fill("What failed\tCount\nChute\t1\nBelt\t9")
    page.get_by_role("button", name="Import the log").click()
    page.get_by_role("button", name="Add the ticked ones").click()
    expect(page.locator("#pareto tbody th")).to_have_text(["Belt Failure mode M4", "Chute"])
    for view in (
        "evidence",
        "actions",
        "before-after",
        "history",
        "export",
        "experts",
        "rounds",
        "settings",
        "members",
    ):
        assert page.goto(f"{site.url}/{project}{view}/").ok
        assert_usable(page)
