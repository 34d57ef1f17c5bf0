"""Rounds on what can still change the first k."""

from collections import Counter

import pytest

from tests.cases import small_document

ROWS = {"Top": [10, 10, 10], "A": [6, 6, 6], "B": [6, 6, 5], "Low": [1, 1, 1]}
OTHERS = {key: {} for key in ("E2", "E3", "E4", "E5")}


@pytest.fixture
def project(owner):
    return owner.create(small_document({"E1": ROWS} | OTHERS, settings={"top_k": 2, "lead_method": "rpn"}))


def outlook(owner, project):
    return owner("GET", f"{project}analyses/{owner.analyse(project)['id']}/insights/")["next_round"]


def test_a_wave_asks_about_the_undecided_and_then_says_that_it_was_enough(owner, project):
    before = outlook(owner, project)
    assert (before["undecided"], before["open_pairs"]) == (["A", "B"], 8)
    round = owner("POST", f"{project}rounds/", {"ask": 8}, 201)
    assert round["asked"] == {key: ["A", "B"] for key in OTHERS}
    assert "settle whether 2 failure modes belong in the first 2" in owner.page(f"{project}rounds/")
    assert owner("GET", owner.questionnaire(project))["failure_modes"] == []
    for key in OTHERS:
        owner.answer(project, key, {"A": [4, 4, 4], "B": [7, 7, 7]})
    assert owner.scores(project) == pytest.approx({"Top": 1000, "B": 6.8 * 6.8 * 6.6, "A": 4.4**3, "Low": 1})
    after = outlook(owner, project)
    assert (after["undecided"], after["worth_a_round"]) == ([], False)
    assert "Another round would change little" in owner.page(f"{project}rounds/")


def test_new_raters_do_not_see_the_panel(owner):
    project = owner.create(small_document(dict.fromkeys(("E1", "E2", "E3"), ROWS) | {"E4": {}}))
    owner("POST", f"{project}rounds/", {"ask_each": 4})
    shown = owner("GET", owner.questionnaire(project, "E4"))
    assert (shown["blind"], shown["panel"], bool(shown["failure_modes"])) == (True, [], True)


def test_it_works_as_a_first_round_in_minutes_and_follows_the_shares(owner):
    document = small_document({"E1": {f"M{n}": [] for n in range(10)}, "E2": {}, "E3": {}})
    for place, mode in enumerate(document["failure_modes"]):
        mode["item"] = "Pump" if place < 4 else "Valve"
    document["experts"][0]["items"] = ["Pump"]
    document["experts"][1]["items"] = ["Valve"]
    document["experts"][2]["weight"] = 0
    project = owner.create(document)
    assert "takes 3 questions" in owner.post(f"{project}rounds/", amount=2, unit="questions")
    said = owner.post(f"{project}rounds/", amount=2, unit="minutes")
    assert "Round 1 is open, on 9 of the failure modes. It should give 9 failure modes a rank." in said
    (round,) = owner.rows(f"{project}rounds/")
    assert round["asked"] == {"E1": [f"M{n}" for n in range(4)], "E2": [f"M{n}" for n in range(4, 9)]}
    for key, modes in round["asked"].items():
        owner.answer(project, key, dict.fromkeys(modes, (5, 5, 5)))
    assert outlook(owner, project)["worth_a_round"]
    assert owner("POST", f"{project}rounds/", {"ask": 50})["asked"] == {"E2": ["M9"]}
    owner.answer(project, "E2", {"M9": [None, None, None]})
    assert owner("POST", f"{project}rounds/", {"ask": 50}, 409)["code"] == "nothing-to-ask"


def test_a_settled_row_is_not_asked_and_the_teams_own_numbers_are(owner):
    project = owner.create(small_document({"E1": {"A": [6, 6, 6], "B": []}, "E2": {}}, settings={"top_k": 1}))
    owner.type_ratings(project, "B", S=6, O=6, D=6)
    owner.type_ratings(project, "A", S=7)
    asked = owner("POST", f"{project}rounds/", {"ask": 9})["asked"]
    assert Counter(key for keys in asked.values() for key in keys) == {"B": 2}


def test_who_was_asked_survives_an_export_and_is_hidden_from_viewers(owner, project):
    asked = owner("POST", f"{project}rounds/", {"ask": 3})["asked"]
    for again in (
        owner("POST", "projects/", owner("GET", f"{project}export/")),
        owner("POST", "imports/", owner("GET", f"{project}export/workbook/")),
        owner("POST", f"{project}copy/", {"with_answers": True}),
    ):
        assert owner.rows(f"projects/{again['id']}/rounds/")[1]["asked"] == asked
    anonymous = owner("GET", f"{project}export/?anonymous=true")
    assert sorted(owner.rows(f"{owner.create(anonymous)}rounds/")[1]["asked"].values()) == sorted(asked.values())
    viewer = owner.join(project, "viewer", "viewer")
    assert viewer.rows(f"{project}rounds/")[1]["asked"] is None
    viewer("GET", f"{project}items/", expect=403)


def test_deleting_an_asked_expert_or_row_leaves_a_valid_project(owner, project):
    owner("POST", f"{project}rounds/", {"ask": 8})
    owner("DELETE", owner.row(f"{project}experts/", "E2") + "?confirm=true")
    owner("DELETE", owner.row(f"{project}failure-modes/", "A") + "?confirm=true")
    again = owner.create(owner("GET", f"{project}export/"))
    assert owner.rows(f"{again}rounds/")[1]["asked"] == {key: ["B"] for key in ("E3", "E4", "E5")}


def test_a_wave_adds_to_the_answers_of_rows_that_no_after_action_round_asked_about(owner, project):
    owner("POST", f"{project}rounds/", {"failure_modes": ["Top"], "after_action": True})
    owner.answer(project, "E1", {"Top": [10, 9, 9]})
    owner("POST", f"{project}reratings/", {"failure_mode": "A", "values": {"O": 1}, "confirmed": False})
    owner("POST", f"{project}rounds/", {"ask": 8})
    owner.answer(project, "E2", {"A": [2, 2, 2]})
    assert owner.scores(project)["A"] == 64
    assert {row["failure_mode"]: row["source"] for row in owner.result(project)["before_after"]} == {
        "Top": "experts",
        "A": "target",
    }


def test_a_first_wave_still_takes_a_questionnaire_that_was_handed_out_before(owner):
    project = owner.create(small_document({"E1": {"A": [], "B": []}}))
    assert owner("POST", f"{project}rounds/", {"ask": 1})["asked"] == {"E1": ["A"]}
    owner.answer(project, "E1", {"A": [1, 1, 1], "B": [2, 2, 2]})
    assert owner.scores(project) == {"B": 8, "A": 1}
