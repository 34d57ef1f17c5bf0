from playwright.sync_api import expect

from tests.browser.conftest import PHONE, assert_usable, go, ranked_names, rate_by_keys
from tests.services import PASSWORD


def test_from_the_first_sign_in_to_a_ranking(new_site, new_page):
    site, page = new_site().serve(), new_page()
    page.goto(site.welcome_link)
    assert_usable(page)
    page.get_by_label("Username").fill("analyst")
    page.get_by_label("Password", exact=True).fill(PASSWORD)
    page.get_by_label("Password confirmation").fill(PASSWORD)
    page.get_by_role("button", name="Create account").click()
    page.get_by_role("button", name="Sign out").click()
    page.get_by_label("Username").fill("analyst")
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()

    page.get_by_role("link", name="New project").click()
    page.get_by_label("Project name").fill("Cooling pump")
    page.get_by_role("button", name="Create project").click()
    assert_usable(page)
    page.get_by_role("link", name="Add failure modes").click()
    page.get_by_label("Failure modes, one a line").fill("Seal leaks\nShaft cracks\n\nFilter clogs")
    page.get_by_role("button", name="Add to the list").click()
    page.get_by_role("link", name="add the experts").click()
    for name in ("Maintenance", "Design"):
        page.get_by_label("Name or role").fill(name)
        page.get_by_role("button", name="Add expert").click()
    expect(page.get_by_text("Phones and other computers cannot open these links")).to_be_visible()
    assert_usable(page)
    links = [link.get_attribute("href") for link in page.get_by_role("link", name="Open", exact=True).all()]
    page.get_by_role("link", name="Results").click()

    rate_by_keys(new_page(), links[0], ["544", "968", "222"])
    rate_by_keys(new_page(PHONE), links[1], ["764", "088", "2?4"])

    # With no reload: the analysis starts by itself, and the page follows it.
    expect(ranked_names(page)).to_have_text(["Shaft cracks", "Seal leaks", "Filter clogs"])
    go(page, "In depth")
    expect(page.locator("#side-by-side thead th").nth(1)).to_have_text("ITARA-TOPSIS")
    expect(page.locator("#side-by-side tbody td:last-child .key")).to_have_text(["532", "120", "12"])
    go(page, "Panel")
    expect(page.get_by_role("heading", name="2 of 2 experts submitted")).to_be_visible()


def test_the_api_browser_lists_the_routes(site, new_page):
    page = new_page()
    page.goto(f"{site.url}/api/v1/docs/")
    expect(page.get_by_text("Create a project from a document")).to_be_visible()
