import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from fmeaweb.pages.navigation import PLACES
from tests.cases import case, small_document, weighted

VIEWS = sorted({*PLACES[0].names, "before-after", "plan"})
PAGES = ["", *(f"{name}/" for name in VIEWS if name != "project"), "compare/", "result/?key=M1", "methods/?all=1"]
PANEL = {
    "E1": {"M1": [8, 3, 4], "M2": [5, 6, 7], "M3": [10, 1]},
    "E2": {"M1": [8, 9, 4], "M2": [5, 6, 7]},
}


def insights(person, project, analysis, tail="insights/"):
    return person("GET", f"{project}analyses/{analysis['id']}/{tail}")


def test_the_summary_says_what_leads_what_is_unranked_and_who_answered(owner):
    project = owner.create(small_document(PANEL | {"E3": {}}))
    found = insights(owner, project, owner.analyse(project), "insights/?method=rpn")
    assert found["summary"][:2] == [
        "“Failure M2” ranks first of 2 failure modes.",
        "Places 1 and 2 are too close to call.",
    ]
    assert found["summary"][-2:] == [
        "“Failure M3” is not ranked, because some factor has no answer.",
        "2 of 3 experts answered.",
    ]
    assert found["top_severity"] == ["M3"]
    assert found["agreement"]["cells"]["disputed"] == [[False, True, False], [False] * 3]


def test_what_if_ranks_again_and_changes_nothing(owner):
    project = owner.create()
    analysis = owner.analyse(project)
    path = f"{project}analyses/{analysis['id']}/"
    for weights, first in (({"S": 1, "O": 0, "D": 0}, "M1"), ({"S": 0, "O": 1, "D": 1}, "M2")):
        assert owner("POST", f"{path}what-if/", {"weights": weights})["ranking"][0]["failure_mode"] == first
    assert owner("POST", f"{path}what-if/", {"weights": {"S": 1}}, 400)["field"] == "weights"
    assert owner("GET", path) == analysis


def test_a_viewer_meets_no_name_comment_or_single_answer(owner):
    document = small_document(PANEL)
    document["ratings"][0]["comment"] = "Seen in my own shift"
    project = owner.create(document)
    viewer, analysis = owner.join(project, "reader", "viewer"), owner.analyse(project)
    tails = ("", "insights/", "failure-mode/?key=M1", "steps/ivif-multimoora/")

    def everything(person):
        replies = [str(insights(person, project, analysis, tail)) for tail in tails]
        return " ".join(replies + [person.page(project + page) for page in PAGES])

    for secret in ("Rater E1", "'E1'", "my own shift", "'lowest'"):
        assert secret in everything(owner)
        assert secret not in everything(viewer)
    assert insights(viewer, project, analysis, tails[2])["factors"][1]["spread"] is None


def test_a_failure_modes_detail_follows_it_through_the_rounds(owner):
    project = owner.create()
    owner("POST", f"{project}rounds/", {})
    owner.answer(project, "E1", {"M3": [9, 9, 9]})
    detail = insights(owner, project, owner.analyse(project), "failure-mode/?key=M3&method=rpn")
    assert detail["rounds"] == [{"round": 1, "rank": 3}, {"round": 2, "rank": 1}]
    assert set(detail["ranks"].values()) == {1}


@pytest.mark.parametrize(
    "document",
    [small_document({"E1": {"M1": [1]}}), small_document({"E1": {"M1": [5, 5, 5]}}), case("excavator")],
    ids=["nothing ranked", "one row", "grades"],
)
def test_every_view_opens(owner, document):
    project = owner.create(document)
    owner.analyse(project)
    for page in PAGES:
        assert document["name"] in owner.page(project + page.replace("M1", document["failure_modes"][0]["key"]))


def test_no_view_needs_more_queries_for_more_rows(owner):
    def queries(rows):
        ratings = {e: {f"M{n}": [n % 10 + 1, n % 7 + 1, n % 3 + len(e)] for n in range(rows)} for e in ("A", "BBBB")}
        owner.analyse(project := owner.create(small_document(ratings)))
        counts = []
        for page in PAGES:
            with CaptureQueriesContext(connection) as captured:
                owner.page(project + page)
            counts.append(len(captured))
        return counts

    assert queries(120) == queries(12)


@pytest.mark.parametrize(
    ("weights", "severe"), [((9, 1), ["M1", "M3"]), ((1, 9), ["M2"]), ((1, 1), []), ((1, 0), ["M1", "M3"])]
)
def test_top_severity_follows_the_experts_weights(owner, weights, severe):
    ratings = {
        "E1": {"M1": [10, 1, 1], "M2": [4, 1, 1], "M3": [9]},
        "E2": {"M1": [4, 1, 1], "M2": [10, 1, 1], "M3": [5]},
    }
    project = owner.create(weighted(ratings, *weights))
    assert insights(owner, project, owner.analyse(project))["top_severity"] == severe


def test_what_if_keeps_the_options_and_the_confidence_of_its_analysis(owner):
    document = small_document(PANEL, options={"z-vikor": {"v": 0.9}})
    for rating, confidence in zip(document["ratings"], ["L", "VH", "M", "VL"], strict=False):
        rating["confidence"] = confidence
    document["ratings"].append({"expert": "E1", "failure_mode": "M3", "factor": "D", "value": 5})
    project = owner.create(document)
    analysis = owner.analyse(project)
    own = analysis["result"]["methods"]["z-vikor"]
    again = owner(
        "POST", f"{project}analyses/{analysis['id']}/what-if/", {"method": "z-vikor", "weights": own["weights"]}
    )
    assert [row["score"] for row in again["ranking"]] == pytest.approx([row["score"] for row in own["ranking"]])


def test_the_seed_of_an_analysis_deals_its_trials(owner):
    project = owner.create(small_document(PANEL))
    one, same, other = (
        owner.analyse(project, seed=seed, top_k=1)["result"]["methods"]["rpn"]["stability"] for seed in (1, 1, 2)
    )
    assert one == same != other


def test_the_summary_says_whether_the_risk_fell(owner):
    reratings = [{"failure_mode": "M1", "values": {"O": 1}}]
    project = owner.create(small_document(reratings=reratings))
    assert "and the RPN fell." in " ".join(insights(owner, project, owner.analyse(project))["summary"])
