"""What the dashboard says about how sure it is."""

import re

from tests.cases import small_document
from tests.conftest import run_queued_jobs
from tests.engine.test_raters import gloomy


def told(person, project, analysis, tail="insights/?method=rpn"):
    return person("GET", f"{project}analyses/{analysis['id']}/{tail}")


def test_one_rater_a_row_is_no_certainty_and_no_agreement(owner):
    project = owner.create(small_document({f"E{n}": {f"M{n}": [9 - n] * 3} for n in range(6)}))
    analysis = owner.analyse(project)
    summary = " ".join(told(owner, project, analysis)["summary"])
    assert "All 3 leaders rest on one person each. How far answers scatter is assumed, not measured." in summary
    assert "100%" not in summary
    assert {row["raters"] for row in analysis["result"]["methods"]["rpn"]["ranking"]} == {1}
    page = owner.page(f"{project}agreement/")
    assert "close together" not in page
    assert "No two experts" in page


def test_a_deciding_lean_is_evened_out_by_one_button_and_a_viewer_learns_no_name(owner):
    project = owner.create(gloomy(settings={"top_k": 1, "lead_method": "rpn"}))
    viewer = owner.join(project, "reader", "viewer")
    analysis = owner.analyse(project)
    page = owner.page(project)
    assert "lean decides first place: with the leans evened out, B would enter, and A would leave" in page
    assert "Rater E" in page
    assert not re.search(
        r"\bE[12]\b", viewer.page(project) + str([told(viewer, project, analysis, tail) for tail in ("", "insights/")])
    )
    owner.post(f"{project}even-out/", even_out="true")
    run_queued_jobs()
    assert "“Failure B” ranks first" in owner.page(project)
    assert owner.pooled(project)["B"] == [7, 7, 7]  # the ratings themselves stay as they were given


def test_a_cell_shows_the_median_and_range_beside_the_mean(owner):
    project = owner.create(small_document({f"E{n}": {"M1": [value, 2, 2]} for n, value in enumerate([2, 3, 10])}))
    severity = told(owner, project, owner.analyse(project), "failure-mode/?key=M1")["factors"][0]
    assert severity["range"] == {"median": 3, "least": 2, "most": 10}
    assert owner.rows(f"{project}ratings/")[0]["range"] == severity["range"]
    assert "mean 5.0, median 3, from 2 to 10" in owner.page(f"{project}result/?key=M1")


def test_a_settled_cell_is_as_sure_as_the_answers_that_it_replaced(owner):
    rows = {"M1": [6, 6, 6], "M2": [5, 6, 6], "M3": [5, 5, 6]}
    project = owner.create(small_document({f"E{n}": rows for n in range(5)}))
    before = owner.analyse(project, seed=1, top_k=1)["result"]["methods"]["rpn"]
    owner.type_ratings(project, "M1", S=6, O=6, D=6)
    after = owner.analyse(project, seed=1, top_k=1)["result"]["methods"]["rpn"]
    assert after["ranking"][0]["raters"] == 5
    assert after["stability"] == before["stability"]
