from html import escape

import pytest

from engine import METHODS
from tests.cases import case, small_document
from tests.conftest import run_queued_jobs


@pytest.mark.parametrize("name", ["turbine", "canal", "geothermal", "excavator"])
def test_the_page_shows_every_step_of_every_method(owner, name):
    project = owner.create(case(name))
    for key, method in owner.result(project)["methods"].items():
        if "skipped" not in method:
            page = owner.page(f"{project}working/?method={key}")
            assert all(step["title"] in page for step in method["steps"])
            assert all(len(row) == len(step["columns"]) for step in method["steps"] for row in step["values"])


@pytest.mark.parametrize("key", METHODS)
def test_the_options_page_explains_every_option(owner, key):
    page = owner.page(f"{owner.create()}options/{key}/")
    assert all(f'name="{option.key}' in page and escape(option.help) in page for option in METHODS[key].options)


def test_options_are_saved_from_the_page_and_rank_again(owner):
    project = owner.create()
    path = f"{project}options/itara-topsis/"
    assert "Give a weight for O, D too" in owner.post(path, weights_0=1)
    assert "less than or equal to 1" in owner.post(path, rho=2)
    owner.post(path, rho=0.2, alpha=0.5, threshold_0=1, weights_0=1, weights_1=0, weights_2=0)
    assert owner("GET", project)["options"] == {
        "itara-topsis": {"rho": 0.2, "threshold": {"S": 1}, "weights": {"S": 1, "O": 0, "D": 0}}
    }
    run_queued_jobs()
    page = owner.page(project)
    assert page.index("Failure M1") < page.index("Failure M2")


def test_one_click_gives_the_weighted_form(owner):
    project = owner.create(case("turbine"))
    owner.analyse(project)
    assert "do not move this ranking" in owner.page(project)
    owner.post(f"{project}run/", weighted="true")
    run_queued_jobs()
    page = owner.page(project)
    assert page.index("Rotor breakdown") < page.index("Vane fracture") < page.index("Foreign objects")


def test_a_large_result_keeps_its_steps_to_the_riskiest_rows_and_offers_the_rest(owner):
    project = owner.create(small_document({"E1": {f"M{n}": [1 + n / 100, 2, 2] for n in range(510)}}))
    analysis = owner.analyse(project)
    pooled = analysis["result"]["methods"]["rpn"]["steps"][0]
    assert (len(pooled["rows"]), pooled["total_rows"], pooled["rows"][0]) == (500, 510, "M509")
    assert len(owner("GET", f"{project}analyses/{analysis['id']}/steps/rpn/")["steps"][0]["rows"]) == 510
