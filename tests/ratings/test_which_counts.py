"""The one rule for which rating counts, in the sequences that real teams go through."""

import re

import pytest

from tests.cases import small_document, weighted
from tests.conftest import run_queued_jobs
from tests.formats.reading import exported, imported

SHEET = b"Failure mode,S,O,D\nLeak,8,5,5"
FIVE = {f"E{n}": {"M1": [8, 8, 5], "M2": [3, 3, 3]} for n in range(1, 6)}


def with_experts(owner, project, count):
    return [owner("POST", f"{project}experts/", {"name": f"Rater {n}"})["key"] for n in range(count)]


def rerate(owner, project, mode, confirmed=True, **values):
    made = owner("POST", f"{project}reratings/", {"failure_mode": mode, "values": values, "confirmed": confirmed})
    return f"{project}reratings/{made['id']}/"


def origin(owner, project, factor, mode="M1"):
    return next(row for row in owner.rows(f"{project}ratings/?failure_mode={mode}") if row["factor"] == factor)[
        "origin"
    ]


def compared(owner, project):
    return {row["failure_mode"]: row for row in owner.result(project).get("before_after", ())}


def test_a_sheet_gives_way_to_the_only_expert(owner):
    project = imported(owner, SHEET)
    assert owner.scores(project) == {"M1": 200}
    (expert,) = with_experts(owner, project, 1)
    owner.answer(project, expert, {"M1": [8, 2, None]})
    assert owner.scores(project) == {"M1": 80}
    assert [origin(owner, project, factor)["source"] for factor in "OD"] == ["experts", "team"]
    assert not any(owner("POST", f"{project}imports/", SHEET)["counts"].values())
    owner("PATCH", owner.row(f"{project}experts/", expert), {"weight": 0})
    assert owner.scores(project) == {"M1": 200}


def test_a_rerating_puts_the_earlier_answers_aside_for_good(owner):
    project = owner.create(small_document(FIVE))
    rerate(owner, project, "M1", O=2)
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [8, 2, 5]})
    row = compared(owner, project)["M1"]
    assert (owner.scores(project)["M1"], row["before"]["rpn"], row["after"]["rpn"]) == (80, 320, 80)
    assert (row["rated_again"], row["experts"]) == (1, 5)
    assert owner.scores(project, round=1)["M1"] == 320


def test_before_and_after_never_mix(owner):
    project = owner.create(weighted(FIVE, 1, 1, 1, 2, 0))
    owner("POST", f"{project}rounds/", {"after_action": True})
    owner.answer(project, "E5", {"M1": [1, 1]})
    owner.answer(project, "E2", {"M1": [None]})
    assert (owner.pooled(project)["M1"], compared(owner, project)) == ([8, 8, 5], {})
    owner.answer(project, "E1", {"M1": [8, 3]})
    assert owner.pooled(project)["M1"] == [8, 3, 5]
    assert origin(owner, project, "O") == {
        "source": "experts",
        "round": 2,
        "after_actions": True,
        "answers": 1,
        "experts": ["E1"],
        "replaced": {"source": "experts", "value": 8, "answers": 4},
    }
    owner.analyse(project)
    assert "By 1 of 4 experts" in owner.page(f"{project}before-after/")
    said = "From 1 answer since round 2, after the actions. It replaced 8, from 4 answers."
    assert said in owner.page(f"{project}result/?key=M1")
    viewer = owner.join(project, "reader", "viewer")
    assert "E1" not in str(viewer.rows(f"{project}ratings/"))


def test_a_typed_rating_is_settled_only_over_answers_of_its_round(owner):
    project = owner.create(small_document({"E1": {"M1": [4]}, "E2": {"M1": [5]}, "E3": {"M1": [9]}, "E4": {}}))
    typed = owner.type_ratings(project, "M1", S=5, O=5)
    assert [row["origin"]["source"] for row in typed] == ["settled", "team"]
    assert typed[0]["origin"]["replaced"] == {"source": "experts", "value": 6, "answers": 3}
    owner.answer(project, "E4", {"M1": [1, 1]})
    assert owner.pooled(project)["M1"] == [5, 1, None]
    owner.type_ratings(project, "M1", S=None)
    assert owner.pooled(project)["M1"][0] == 4.75
    owner.type_ratings(project, "M1", S=5)
    owner("POST", f"{project}rounds/")
    assert owner("GET", owner.questionnaire(project))["earlier"]["superseded"] == [["M1", "S"]]
    assert owner("GET", owner.questionnaire(project))["panel"] == []
    owner.answer(project, "E3", {"M1": [7]})
    assert owner.pooled(project)["M1"][0] == 7


def test_settling_after_the_actions_keeps_the_teams_rating_from_before(owner):
    project = owner.create(small_document({"E1": {"M1": [8, 8, 5]}}))
    owner("POST", f"{project}rounds/", {"after_action": True})
    owner.type_ratings(project, "M1", O=7)
    owner.answer(project, "E1", {"M1": [8, 2]})
    owner.type_ratings(project, "M1", O=3)
    row = compared(owner, project)["M1"]
    assert [row[stage]["ratings"]["O"] for stage in ("before", "after")] == [7, 3]


def test_a_failure_modes_weights_are_on_a_page_of_their_own(owner):
    project = owner.create(small_document({"E1": {"M1": []}}))
    mode = owner.row(f"{project}failure-modes/", "M1")
    assert not [name for name in owner.open_form(mode).fields if name.startswith("weights")]
    weights = owner.open_form(f"{mode}weights/")
    assert "Weight of Severity" in weights.text
    weights.send(weights_0=3, weights_1=1, weights_2=1)
    assert owner("GET", mode)["weights"] == {"S": 3, "O": 1, "D": 1}


def test_there_is_one_team_and_only_its_ratings_are_settled(owner):
    document = small_document({"E1": {"M1": [5, 5, 5]}, "E2": {}})
    document["ratings"][0]["settled"] = True
    assert owner("POST", "projects/", document, 400)["field"] == "ratings[0].settled"
    document["experts"][0]["team"] = True
    project = owner.create(document)
    assert owner("PATCH", owner.row(f"{project}experts/", "E2"), {"team": True}, 400)["field"] == "team"
    document["experts"][1]["team"] = True
    assert owner("POST", "projects/", document, 400)["field"] == "experts[1].team"
    owner("PATCH", owner.row(f"{project}experts/", "E1"), {"team": False}, 409)
    owner("PATCH", owner.row(f"{project}experts/", "E1") + "?confirm=true", {"team": False})
    assert owner.create(owner("GET", f"{project}export/"))


def test_an_expert_named_team_stays_one_until_the_offer_is_accepted(owner):
    document = small_document({"E1": {"M1": [8, 5, 5]}, "E2": {"M1": [8, 2, 5]}})
    document["experts"][0]["name"] = "Team"
    document["failure_modes"][0]["name"] = "Leak"
    project = owner.create(document)
    assert not any(owner("POST", f"{project}imports/", SHEET)["counts"].values())
    assert owner.scores(project) == {"M1": 140}
    assert "Mark it as the team" in owner.page(project)
    owner.type_ratings(project, "M1", D=4)
    assert "Mark it as the team" in owner.page(f"{project}experts/")
    owner.post(f"{owner.row(f'{project}experts/', 'E1')}team/")
    assert owner.scores(project) == {"M1": 64}
    assert "1 of 1 expert submitted" in owner.page(f"{project}experts/")


def test_reopening_withdraws_nothing_and_changes_wait_for_the_next_submission(owner):
    project = owner.create(small_document({"E1": {"M1": [2, 2, 2]}, "E2": {"M1": [10, 10, 10], "M2": []}}))
    link = owner.questionnaire(project, "E2")
    owner("POST", f"{link}reopen/")
    assert owner.scores(project) == {"M1": 216}
    owner.answer(project, "E2", {"M1": [4], "M2": [3, 3, 3]}, submit=False)
    copies = [
        f"projects/{owner('POST', f'{project}copy/', {'with_answers': True})['id']}/",
        *(imported(owner, owner("GET", f"{project}export/{kind}")) for kind in ("", "workbook/")),
    ]
    for each in (project, *copies):
        assert (owner.scores(each), owner.scores(each, include_drafts=True)) == ({"M1": 216}, {"M1": 108, "M2": 27})
        own = owner("GET", owner.questionnaire(each, "E2"))
        assert (own["submitted"], own["reopened"]) == (False, True)
        owner("POST", f"{owner.questionnaire(each, 'E2')}submit/")
        assert owner.scores(each) == {"M1": 108, "M2": 27}


def test_so_it_is_with_weights_and_through_a_change_of_scale(owner):
    pair = {"more": "S", "less": "O", "strength": 4}
    document = small_document({"E1": {"M1": [10, 1, 1]}}, comparisons=[pair | {"expert": "E1"}])
    project = owner.create(document)
    link = owner.questionnaire(project)
    owner("POST", f"{link}reopen/")
    importance = [{"factor": "S", "value": "H"}]
    owner("PATCH", link, {"comparisons": [pair | {"more": "O", "less": "S"}], "importance": importance})
    owner.answer(project, "E1", {"M1": [1]}, submit=False)
    owner("PATCH", f"{project}?confirm=true", {"scale": "1-4"})
    for each in (project, imported(owner, owner("GET", f"{project}export/?anonymous=true"))):
        weights = [
            owner.result(each, include_drafts=drafts)["methods"]["saw"]["weights"]["S"] for drafts in (False, True)
        ]
        assert (weights, owner.pooled(each)["M1"]) == (pytest.approx([4 / 7, 1 / 7]), [4, 1, 1])
        assert owner("GET", f"{each}export/")["importance"] == []


@pytest.fixture
def superseded(owner):
    """A re-rating of O = 1, and an expert's later 7."""
    project = owner.create(small_document({"E1": {"M1": [8, 9, 5]}, "E2": {"M1": [8, 9, 5]}}))
    rerating = rerate(owner, project, "M1", O=1)
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [8, 7]})
    assert owner.scores(project) == {"M1": 280}
    return project, rerating


def test_editing_a_rerating_revives_nothing(owner, superseded):
    project, rerating = superseded
    owner("PATCH", rerating, {"note": "First"})
    owner("PATCH", rerating, owner("GET", rerating) | {"note": "Second"})
    form = owner.open_form(f"{project}rate-again/?key=M1")
    assert "Unchanged (7)" in form.text
    form.send(note="Third")
    assert (owner.scores(project), owner("GET", rerating)["note"]) == ({"M1": 280}, "Third")
    owner.open_form(f"{project}rate-again/?key=M1").send(factor2=2)
    assert (
        owner.pooled(project)["M1"]
        == owner.pooled(imported(owner, owner("GET", f"{project}export/")))["M1"]
        == [8, 7, 2]
    )


def test_a_value_that_is_given_anew_stands_again_and_before_stays(owner, superseded):
    project, _ = superseded
    owner.open_form(f"{project}rate-again/?key=M1").send(factor1=1)
    row = compared(owner, project)["M1"]
    assert (row["before"]["rpn"], row["after"]["rpn"], owner.scores(project, round=2)["M1"]) == (360, 40, 280)


def test_a_target_counts_from_when_it_is_confirmed(owner):
    project = owner.create(small_document({"E1": {"M1": [8, 9, 5]}}))
    target = rerate(owner, project, "M1", confirmed=False, O=1)
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [8, 7]})
    owner("PATCH", target, {"confirmed": True})
    assert owner.scores(project) == {"M1": 40}


def test_a_rerating_of_an_unanswered_cell_counts_and_stays_within_the_rounds(owner):
    project = owner.create(small_document({"E1": {"M1": [8, 3]}}))
    rerating = rerate(owner, project, "M1", D=2)
    assert owner.scores(project) == {"M1": 48}
    assert owner("PATCH", rerating, {"round": 5}, 400)["field"] == "round"
    owner("POST", f"{project}imports/", SHEET)
    assert owner.scores(project) == {"M1": 48, "M2": 200}


@pytest.mark.parametrize("target", [{"S": 1, "O": 1, "D": 1}, {"S": 10, "O": 10, "D": 10}])
def test_a_target_moves_nothing_that_is_done(owner, target):
    rows = {"M1": [9, 6, 3], "M2": [4, 7, 6], "M3": [6, 3, 8], "M4": [5, 5, 5], "M5": [3, 8, 4]}
    project = owner.create(small_document({"E1": rows}))
    rerate(owner, project, "M1", O=4)
    done = compared(owner, project)["M1"]
    rerate(owner, project, "M3", confirmed=False, **target)
    assert compared(owner, project)["M1"] == done


def test_only_the_analysis_of_an_earlier_round_shows_that_round(owner):
    project = owner.create(small_document({"E1": {"M1": [8, 8, 8], "M2": [2, 2, 2]}}, settings={"top_k": 1}))
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [1, 1, 1], "M2": [7, 7, 7]})
    run_queued_jobs()
    assert "Waiting to start" in owner.post(f"{project}analyses/", round=1)
    run_queued_jobs()
    earlier = owner.rows(f"{project}analyses/")[0]["id"]
    owner.analyse(project, options={"itara-topsis": {"weights": {"S": 1, "O": 0, "D": 0}}}, include_drafts=True)
    assert "“Failure M1” ranks first" in owner.page(f"{project}?analysis={earlier}")
    assert "“Failure M2” ranks first" in owner.page(project)
    assert "This analysis" not in owner.page(project)
    assert re.findall(r"(M\d)</span>: rank 1", owner.page(f"{project}actions/")) == ["M2"]
    assert owner.page(f"{project}rate-again/?key=M1").count("Unchanged (1)") == 3


def test_a_rounds_report_counts_those_who_answered_in_it(owner):
    project = owner.create(weighted(FIVE, 1, 1, 1, 1, 0))
    owner("POST", f"{project}rounds/")
    for key in ("E1", "E2", "E3", "E5"):
        owner.answer(project, key, {"M1": [7]})
    report = owner.page(f"{project}report/?analysis={owner.analyse(project, round=2)['id']}")
    assert "3 of 4 experts answered in round 2. The earlier answers of 1 more still count." in report
    assert "3 of 4 experts submitted" in owner.page(f"{project}experts/")
    assert "3 of 4</td>" in owner.page(f"{project}rounds/")


def test_without_its_only_expert_a_row_falls_back_on_the_team(owner):
    project = imported(owner, b"Failure mode,S,O,D\nLeak,9,9,9\nJam,5,5,5\nRust,2,2,2")
    owner("PATCH", project, {"settings": {"top_k": 1}})
    first, second = with_experts(owner, project, 2)
    owner.answer(project, first, {"M1": [8, 8, 8]})
    owner.answer(project, second, {"M2": [10, 10, 10]})
    found = owner("GET", f"{project}analyses/{owner.analyse(project)['id']}/insights/")
    changes = [(expert["expert"], expert["enters"], expert["leaves"]) for expert in found["agreement"]["experts"]]
    assert changes == [(first, [], []), (second, ["M1"], ["M2"])]
    assert found["summary"][-2:] == ["2 of 2 experts answered.", "3 ratings are the team's own."]
    assert [row["Expert"] for row in exported(owner, project, "answers")] == ["Rater 0", "Rater 1", "Team"]


def test_the_team_has_no_vote_on_the_weights(owner):
    pairs = [
        {"expert": "E1", "more": "O", "less": "S", "strength": 9},
        {"expert": "E2", "more": "S", "less": "O", "strength": 9},
    ]
    document = small_document({"E1": {"M1": [5, 5, 5]}, "E2": {}}, comparisons=pairs)
    document["experts"][0] |= {"team": True, "weight": 0}
    for comparisons, weight in ((pairs, 9 / 13), (pairs[:1], 1 / 13)):
        result = owner.result(owner.create(document | {"comparisons": comparisons}))
        assert result["methods"]["saw"]["weights"]["S"] == pytest.approx(weight)


def test_rate_again_does_what_its_choices_say(owner, superseded):
    project, rerating = superseded
    owner.open_form(f"{project}rate-again/?key=M1").send(factor1=2, factor2=3)
    form = owner.open_form(f"{project}rate-again/?key=M1")
    assert "Unchanged (8)" in form.text and "Unchanged (7)" not in form.text  # with no re-rating, E2's 9 counts again
    form.send(factor1="")
    assert owner.pooled(project)["M1"] == [8, 8, 3]
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [8, 7, 6]})
    owner.open_form(f"{project}rate-again/?key=M1").send(factor0=4, confirmed=None)
    assert owner("GET", rerating)["values"] == {"S": 4}
