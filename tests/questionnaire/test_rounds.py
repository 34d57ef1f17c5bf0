import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.cases import small_document

FIRST = {
    "E1": {"M1": [2, 2, 2], "M2": [3, 3, 3]},
    "E2": {"M1": [8, 2, 2], "M2": [3, 3, 3]},
    "E3": {"M1": [8, 2, 2], "M2": [3, 3, 3]},
    "E4": {"M1": [6, 2, None], "M2": [3, 3, 3]},
}


@pytest.fixture
def project(owner):
    document = small_document(FIRST)
    document["ratings"][6]["comment"] = "It floods the hall"
    return owner.create(document)


def test_a_round_on_the_disputed_asks_only_those_and_carries_the_rest_forward(owner, project):
    assert owner("POST", f"{project}rounds/", {"disputed": True}, 201)["failure_modes"] == ["M1"]
    link = owner.questionnaire(project)
    refusal = owner("PATCH", link, {"ratings": [{"failure_mode": "M2", "factor": "S", "value": 9}]}, 400)
    assert "not asked in round 2" in refusal["detail"]
    owner.answer(project, "E1", {"M1": [10]})
    owner.answer(project, "E2", {"M1": [1]}, submit=False)
    assert owner.scores(project) == {"M1": 32, "M2": 27}
    assert owner.scores(project, round=1) == {"M1": 24, "M2": 27}
    owner.answer(project, "E3", {"M1": [None]})
    assert owner.scores(project)["M1"] == 32  # 10, 8 and 6: "can't judge" withdraws the earlier 8
    owner("POST", f"{project}analyses/", {"round": 3}, 400)


def test_an_expert_sees_the_panel_only_where_three_others_answered_and_without_names(owner, project):
    assert owner("GET", owner.questionnaire(project))["panel"] == []
    owner("POST", f"{project}rounds/", {"failure_modes": ["M1"]})
    shown = owner("GET", owner.questionnaire(project))
    assert [rating["value"] for rating in shown["earlier"]["ratings"]] == [2, 2, 2]
    views = {view["factor"]: view for view in shown["panel"]}
    assert set(views) == {"S", "O"}
    assert (views["S"]["shares"], views["S"]["comments"]) == ({"6": 0.3333, "8": 0.6667}, ["It floods the hall"])
    assert "E2" not in str(shown)


def test_the_order_of_the_panels_comments_does_not_tell_who_wrote_them(owner):
    document = small_document({key: {"M1": [5]} for key in ("E1", "E2", "E3", "E4")})
    for rating, comment in zip(document["ratings"], ["Own", "Wet", "Dry", "Hot"], strict=True):
        rating["comment"] = comment
    owner("POST", f"{(project := owner.create(document))}rounds/")
    assert owner("GET", owner.questionnaire(project))["panel"][0]["comments"] == ["Dry", "Hot", "Wet"]


def test_a_later_judgement_of_the_factors_replaces_an_earlier(owner):
    def weights(*rounds):
        document = small_document(rounds=[{"number": 1}, {"number": 2}], importance=[], comparisons=[])
        for number, (term, more, less) in enumerate(rounds, 1):
            by = {"expert": "E1", "round": number}
            document["importance"] += [by | {"factor": f, "value": term if f == "S" else "M"} for f in "SOD"]
            document["comparisons"].append(by | {"more": more, "less": less, "strength": 7})
        methods = owner.result(owner.create(document))["methods"]
        return [methods[key]["weights"] for key in ("ivif-multimoora", "fuzzy-ahp-topsis")]

    early, late = ("EH", "S", "O"), ("EL", "O", "S")
    assert weights(early, late) == weights(late)
    assert all(one != other for one, other in zip(weights(early), weights(late), strict=True))


def test_a_closed_round_stays_as_it_was(owner, project):
    link = owner.questionnaire(project)
    owner("PATCH", f"{project}rounds/1/", {"closed": True})
    assert owner("POST", f"{link}reopen/", expect=409)["code"] == "closed"
    assert owner("GET", link)["open"] is False
    owner("POST", f"{project}rounds/")
    late = {"round": 1, "ratings": [{"failure_mode": "M1", "factor": "S", "value": 9}]}
    assert owner("PATCH", link, late, 409)["code"] == "other-round"
    assert owner("PATCH", f"{project}rounds/1/", {"closed": False}, 409)["code"] == "earlier-round"


def test_the_page_warns_of_drafts_which_the_expert_finds_again(owner):
    project = owner.create(small_document({"E1": {"M1": []}}))
    owner.answer(project, "E1", {"M1": [4]}, submit=False)
    assert "did not submit" in owner.post(f"{project}rounds/", scope="all")
    assert "Round 2 is open" in owner.post(f"{project}rounds/", scope="all", confirm="yes")
    earlier = owner("GET", owner.questionnaire(project))["earlier"]
    assert (earlier["ratings"], earlier["unsubmitted"][0]["value"]) == ([], 4)


def test_a_long_questionnaire_opens_with_as_many_queries_as_a_short_one(owner, client):
    counts = []
    for rows in (10, 1000):
        project = owner.create(small_document({key: {f"M{n}": [5, 5, 5] for n in range(rows)} for key in FIRST}))
        owner("POST", f"{project}rounds/")
        owner.answer(project, "E1", {"M1": [4]}, submit=False)
        link = owner.rows(f"{project}experts/")[0]["link"]
        with CaptureQueriesContext(connection) as queries:
            assert f"Failure M{rows - 1}" in client.get(link).text
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_closing_a_round_does_not_silently_drop_a_reopened_response(owner):
    project = owner.create()
    owner("POST", f"{owner.questionnaire(project)}reopen/")
    owner("POST", f"{project}rounds/")
    assert owner.scores(project)["M2"] == 210
    owner.answer(project, "E1", {"M2": [1, 1, 1]})
    owner("POST", f"{owner.questionnaire(project)}reopen/")
    owner.answer(project, "E1", {"M2": [2]}, submit=False)
    assert owner("POST", f"{project}rounds/", expect=409)["code"] == "needs-confirmation"


@pytest.mark.parametrize("left_out", ["draft", "weight 0", "this round"])
def test_the_panel_that_an_expert_sees_holds_only_answers_that_count(owner, left_out):
    project = owner.create(
        small_document({"E1": {"M1": [2]}, "E2": {"M1": [4]}, "E3": {"M1": [4]}, "E4": {"M1": [4]}, "E5": {}})
    )
    if left_out == "this round":
        owner("POST", f"{project}rounds/")
    link = owner.questionnaire(project, "E5")
    owner("PATCH", link, {"ratings": [{"failure_mode": "M1", "factor": "S", "value": 9, "comment": "Private"}]})
    if left_out != "draft":
        owner("POST", f"{link}submit/")
    if left_out == "weight 0":
        owner("PATCH", owner.row(f"{project}experts/", "E5"), {"weight": 0})
    if left_out != "this round":
        owner("POST", f"{project}rounds/")
    shown = owner("GET", owner.questionnaire(project))
    assert [(view["count"], view["shares"]) for view in shown["panel"]] == [(3, {"4": 1})]
    assert "Private" not in str(shown)
