from playwright.sync_api import expect

from tests.browser.conftest import PHONE, assert_usable, go, ranked_names
from tests.formats.messy import saved

ROWS = [
    ["Conveyor FMEA"],
    [],
    ["Part", "Failure\nmode", "Cause", "Sev", "Occ", "Escapes us"],
    ["Drive", "Belt slips", "Low tension", 5, 6, 2],
    ["", "", "Oil", "", 3, 9],
    ["Brake", "Brake drags", "Spring set", 7, "soon", 6],
    ["Prepared by:"],
]


def test_a_messy_file_is_previewed_corrected_and_ranked(site, analyst, tmp_path):
    (tmp_path / "conveyor.xlsx").write_bytes(saved(ROWS, "xlsx"))
    before = site.api("GET", "projects/")["count"]
    analyst.goto(site.url)
    analyst.get_by_role("link", name="Import a worksheet").click()
    analyst.get_by_label("File", exact=True).set_input_files(tmp_path / "conveyor.xlsx")
    analyst.get_by_role("button", name="Preview").click()
    expect(analyst.locator("#doubts")).to_contain_text("No column gives detection")
    expect(analyst.locator("#doubts")).to_contain_text("E6: “soon” is no rating")
    analyst.get_by_label("Meaning of column F").select_option(label="Detection")
    expect(analyst.locator("#first-rows tbody tr").nth(1).locator("td")).to_have_text(["5", "3", "9"])
    assert_usable(analyst)
    assert site.api("GET", "projects/")["count"] == before
    analyst.get_by_role("button", name="Import").click()
    expect(ranked_names(analyst)).to_have_count(2)
    expect(analyst.locator("#ranking tbody tr").first).to_contain_text("Drive · Oil")
    expect(analyst.locator("#unranked")).to_contain_text("Brake drags")
    go(analyst, "Worksheet", "Export")
    with analyst.expect_download() as download:
        analyst.get_by_role("button", name="Download Excel workbook").click()
    assert download.value.suggested_filename == "conveyor.xlsx"


def test_pasted_cells_import_on_a_phone(site, new_page):
    page = new_page(PHONE, site)
    page.goto(f"{site.url}/import/")
    page.get_by_label("Or paste cells").fill(saved(ROWS, "tabs").decode())
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#found")).to_contain_text("3 failure modes")
    assert_usable(page)


def test_words_tables_and_the_encoding_are_chosen_in_the_preview(site, analyst, tmp_path):
    header = "| Risk | Severity | Likelihood |\n|-|-|-|\n"
    text = f"## Pump\n{header}| Zużycie łożyska | Nasty | Low |\n| Leak | Meh | High |\n"
    text += f"## Belt\n{header}| Jam | Meh | Medium |"
    (tmp_path / "risks.md").write_bytes(text.encode("cp1250"))
    analyst.goto(f"{site.url}/import/")
    analyst.get_by_label("File", exact=True).set_input_files(tmp_path / "risks.md")
    analyst.get_by_role("button", name="Preview").click()
    rows = analyst.locator("#first-rows tbody tr")

    def choose(label, option):
        with analyst.expect_navigation():
            analyst.get_by_label(label).select_option(label=option)

    expect(analyst.locator("#encodings label").first).to_contain_text("Zużycie łożyska")
    with analyst.expect_navigation():
        analyst.locator("#encodings").locator("[value=cp1252]").check()
    expect(rows.first).to_contain_text("Zu¿ycie")
    with analyst.expect_navigation():
        analyst.locator("#encodings input").first.check()
    choose("2 tables have these columns", "Read only this one")
    expect(rows).to_have_count(2)
    choose("2 tables have these columns", "Read them as one")
    choose("Order of column C", "Turned round")
    choose("Number for Nasty in column B", "3")
    choose("Number for Meh in column B", "1")
    expect(rows.locator("td")).to_have_text(["3", "3", "1", "1", "1", "2"])
    assert_usable(analyst)
    analyst.get_by_role("button", name="Import").click()
    expect(ranked_names(analyst)).to_have_text(["Zużycie łożyska", "Jam", "Leak"])
