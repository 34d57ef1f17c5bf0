from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.conftest import DESKTOP, PHONE, assert_usable, ranked_names
from tests.cases import case, order, published, run, small_document


def analysed(site, document):
    site.analyse(project := site.create(document))
    return f"{site.url}/{project}"


@pytest.fixture(scope="module")
def turbine(site):
    return analysed(site, case("turbine"))


@pytest.fixture(scope="module")
def canal(site):
    return analysed(site, case("canal"))


def test_the_overview_tells_sorts_and_searches(analyst, turbine):
    analyst.goto(turbine)
    expect(analyst.locator("#summary")).to_contain_text("“Foreign objects” ranks first of 9")
    expect(analyst.locator("#summary")).to_contain_text("Places 1 to 5 are too close to call")
    expect(analyst.locator("#ranking tbody tr").nth(1)).to_contain_text("1–7")
    analyst.get_by_role("link", name="S", exact=True).click()
    expect(ranked_names(analyst).first).to_have_text("Vane fracture")
    analyst.get_by_role("searchbox").fill("valve")
    analyst.keyboard.press("Enter")
    expect(ranked_names(analyst)).to_have_text(["Loose valve"])
    expect(analyst.locator("#severe")).to_contain_text("Rotor breakdown M9: rank 2")
    ranked_names(analyst).click()
    expect(analyst.locator("#standing")).to_contain_text("Rank 6 of 9")
    expect(analyst.locator("#by-method div", has_text="RPN").locator("dd")).to_have_text("2")


def test_methods_and_the_w_plus_sweep_are_shown_and_charts_download(analyst, turbine):
    analyst.goto(f"{turbine}methods/")
    expect(analyst.locator("#unlike-rpn tr", has_text="Loose valve")).to_contain_text("down 4")
    analyst.get_by_role("link", name="Sensitivity").click()
    sweep = analyst.locator("section", has_text="(w_plus)")
    expect(sweep).to_contain_text("overtakes “Foreign objects” just above 0.6")
    saved = {}
    for kind in ("SVG", "PNG"):
        with analyst.expect_download() as download:
            sweep.get_by_role("button", name=kind).click()
        saved[kind] = download.value.path().read_bytes()
    assert saved["PNG"].startswith(b"\x89PNG")
    assert "M3 Foreign objects" in ElementTree.fromstring(saved["SVG"]).itertext()


def test_the_canals_weight_cases_are_shown_and_other_weights_rank_at_once(analyst, canal):
    analyst.goto(f"{canal}sensitivity/")
    factors = [factor["key"] for factor in case("canal")["factors"]]
    results = [
        run(case("canal"), "ivif-multimoora", weights=dict(zip(factors, weights, strict=True)))
        for weights in [*published("canal")["weight_cases"]["weights"], [0, 1, 0]]
    ]
    ranks = [str(next(row["rank"] for row in r["ranking"] if row["failure_mode"] == "FM10")) for r in results]
    expect(analyst.locator("#what-if tr", has_text="FM10").locator("strong")).to_have_text(ranks[:4])
    for field, weight in zip(analyst.get_by_role("spinbutton").all(), "010", strict=True):
        field.fill(weight)
    expect(analyst.locator("#what-if tbody th .key")).to_have_text(order(results[4]))


def test_disputed_cells_start_a_round_and_two_analyses_compare(site, analyst):
    project = site.create(
        small_document({"E1": {"M1": [8, 1, 4], "M2": [5, 6, 4]}, "E2": {"M1": [8, 9, 4], "M2": [5, 6, 4]}})
    )
    first = site.analyse(project)["id"]
    analyst.goto(f"{site.url}/{project}agreement/")
    expect(analyst.locator("#disputed tbody tr")).to_have_text(["Failure M1 M1Occurrence1.0 to 9.0median 5.0"])
    expect(analyst.locator("#experts tr", has_text="Rater E2")).to_contain_text("+1.33")
    expect(analyst.locator("#concordance strong")).to_have_text(["1.00", "0.00", "–"])
    analyst.get_by_role("button", name="Start a round on it").click()
    assert site.api("GET", f"{project}rounds/2/")["failure_modes"] == ["M1"]
    answers = f"questionnaires/{site.experts(project)['E2']['token']}/"
    site.api("PATCH", answers, {"ratings": [{"failure_mode": "M1", "factor": "O", "value": 1}]})
    second = site.analyse(project, include_drafts=True)["id"]
    analyst.goto(f"{site.url}/{project}compare/?method=rpn&with={first}&analysis={second}")
    expect(analyst.locator("#comparison tbody tr").first).to_have_text("Failure M2 M221▲ up 1")


def test_the_report_prints_on_a4(analyst, turbine, tmp_path):
    analyst.goto(f"{turbine}report/")
    expect(analyst.locator(".report")).not_to_contain_text("seed 0")
    analyst.get_by_label("Method and settings").check()
    expect(analyst.locator(".report")).to_contain_text("seed 0")
    analyst.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    pages = PdfReader(tmp_path / "report.pdf").pages
    assert [round(side / 72 * 25.4) for side in pages[0].mediabox[2:]] == [210, 297]
    text = "".join("".join(page.extract_text().split()) for page in pages)
    assert all(part in text for part in ("FMEAreport:Steamturbine", "Highenginetemperature", "Notices", "seed0"))
    assert "Signout" not in text


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_every_view_is_usable(site, new_page, canal, viewport):
    page = new_page(viewport, site)
    for view in (
        "",
        "methods/",
        "sensitivity/",
        "agreement/",
        "summary/",
        "report/",
        "analyses/",
        "compare/",
        "result/?key=FM4",
    ):
        assert page.goto(canal + view).ok
        assert_usable(page)
