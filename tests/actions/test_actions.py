import io

import openpyxl
import pytest

from tests.cases import run, small_document

ACTION = {"failure_mode": "M2", "title": "Add a sensor"}


def compared(person, project, **wanted):
    return {row["failure_mode"]: row for row in person.result(project, **wanted).get("before_after", ())}


def test_actions_are_checked_and_overdue_ones_marked(owner):
    actions = f"{owner.create()}actions/"
    for change in ({"failure_mode": "M9"}, {"title": " "}, {"kind": "other"}, {"due": "soon"}):
        assert owner("POST", actions, ACTION | change, 400)["field"] == next(iter(change))
    late = owner("POST", actions, ACTION | {"due": "2020-01-31"}, 201)
    assert (late["overdue"], late["status"], late["due"]) == (True, "open", "2020-01-31")
    assert "Overdue</span>" in owner.page(actions)
    assert not owner("PATCH", f"{actions}{late['id']}/", late | {"status": "done"})["overdue"]


def test_high_risks_with_no_action_are_called_out(owner):
    rows = {"M1": [8, 7, 7], "M2": [7, 7, 7], "M3": [10, 1, 1], "M4": [3, 3, 3]}
    project = owner.create(small_document({"E1": rows}, settings={"top_k": 2, "lead_method": "rpn"}))
    insights = f"{project}analyses/{owner.analyse(project)['id']}/insights/"
    owner("POST", f"{project}actions/", ACTION)
    owner("POST", f"{project}actions/", ACTION | {"failure_mode": "M1", "status": "dropped"})
    assert owner("GET", insights)["without_action"] == ["M1", "M3"]
    assert not owner("GET", insights.removesuffix("insights/"))["outdated"]


def test_an_analysts_rerating_lowers_the_risk_and_keeps_the_first_ratings(owner):
    project = owner.create()
    first = owner("GET", f"{project}export/")["ratings"]
    owner("POST", f"{project}actions/", ACTION | {"status": "done"})
    owner("POST", f"{project}reratings/", {"failure_mode": "M2", "values": {"O": 3, "D": 2}}, 201)
    assert owner.scores(project) == {"M1": 96, "M2": 30, "M3": 8}
    assert owner.scores(project, round=1)["M2"] == 210
    before, after = (compared(owner, project)["M2"][stage] for stage in ("before", "after"))
    assert (before["ratings"], after["ratings"]) == ({"S": 5, "O": 6, "D": 7}, {"S": 5, "O": 3, "D": 2})
    assert [(s["rpn"], s["action_priority"], s["ranks"]["topsis"]) for s in (before, after)] == [
        (210, "M", 1),
        (30, "L", 2),
    ]
    assert owner("GET", f"{project}export/")["ratings"] == first
    assert "already" in owner("POST", f"{project}reratings/", {"failure_mode": "M2", "values": {"O": 1}}, 400)["detail"]


@pytest.mark.parametrize("method", ["itara-topsis", "z-vikor", "ivif-multimoora"])
def test_both_states_are_scored_in_one_calculation(owner, method):
    project = owner.create(small_document(reratings=[{"failure_mode": "M2", "values": {"O": 1}}]))
    joint = small_document({"E1": {"M1": [8, 3, 4], "M2": [5, 6, 7], "M3": [2, 2, 2], "M2b": [5, 1, 7]}})
    scores = {row["failure_mode"]: row["score"] for row in run(joint, method)["ranking"]}
    row = compared(owner, project)["M2"]
    assert [row[stage]["scores"][method] for stage in ("before", "after")] == pytest.approx(
        [scores["M2"], scores["M2b"]]
    )


def test_a_target_stays_out_of_the_ranking_and_the_experts_take_over(owner):
    project = owner.create(small_document(reratings=[{"failure_mode": "M2", "values": {"D": 1}, "confirmed": False}]))
    assert (owner.scores(project)["M2"], compared(owner, project)["M2"]["source"]) == (210, "target")
    owner("POST", f"{project}actions/", ACTION | {"status": "done"})
    owner("POST", f"{project}rounds/", {"failure_modes": ["M2"], "after_action": True})
    asked = owner("GET", owner.questionnaire(project))["failure_modes"]
    assert [(mode["key"], mode["actions"]) for mode in asked] == [("M2", ["Add a sensor"])]
    owner.answer(project, "E1", {"M2": [5, 2]})
    row = compared(owner, project)["M2"]
    assert (row["source"], row["before"]["rpn"], row["after"]["rpn"], owner.scores(project)["M2"]) == (
        "experts",
        210,
        70,
        70,
    )
    assert not any(owner("POST", f"{project}imports/", owner("GET", f"{project}export/worksheet/"))["counts"].values())


def test_a_target_does_not_move_the_rank_of_what_is_done(owner):
    reratings = [
        {"failure_mode": "M2", "values": {"D": 2}},
        {"failure_mode": "M1", "values": {"O": 1}, "confirmed": False},
    ]
    rows = compared(owner, owner.create(small_document(reratings=reratings)))
    assert {key: (row["after"]["rpn"], row["after"]["ranks"]["rpn"]) for key, row in rows.items()} == {
        "M1": (32, 2),
        "M2": (60, 2),
    }


def test_a_worksheets_actions_and_later_ratings_go_in_and_come_out(owner):
    sheet = b"Failure mode,S,O,D,Recommended action,New S,New O,New D\nLeak,8,4,5,Add a seal,8,2,5\nJam,3,3,3,,,,"
    project = f"projects/{owner('POST', 'imports/', sheet)['id']}/"
    owner("PATCH", f"{project}reratings/{owner.rows(f'{project}reratings/')[0]['id']}/", {"confirmed": True})
    book = openpyxl.load_workbook(io.BytesIO(owner("GET", f"{project}export/workbook/")))
    row = dict(zip(*list(book["FMEA"].values)[:2], strict=True))
    titles = ("Occurrence (O)", "RPN", "Recommended actions", "Occurrence (O) after actions", "RPN after actions")
    assert [row[title] for title in titles] == [4, 160, "Add a seal", 2, 80]
    assert (book["Actions"]["C2"].value, book["Before and after"]["G2"].value) == ("Add a seal", 2)
    again = owner("POST", "imports/?preview=true", owner("GET", f"{project}export/worksheet/"))
    assert (again["counts"]["reratings"], again["notices"]) == (1, [])


def test_one_experts_answer_displaces_one_cell_and_is_said_to_be_one(owner):
    panel = {"E1": {"M1": [8, 6, 6], "M2": [4, 4, 4]}, "E2": {"M1": [8, 4, 6], "M2": [4, 4, 4]}}
    project = owner.create(small_document(panel, reratings=[{"failure_mode": "M1", "values": {"S": 7, "D": 2}}]))
    owner("POST", f"{project}rounds/", {"after_action": True})
    owner.answer(project, "E1", {"M1": [6], "M2": [2]})
    assert owner.scores(project) == {"M1": 6 * 5 * 2, "M2": 2 * 4 * 4}
    assert "By 1 of 2 experts" in owner.page(f"{project}before-after/")


def test_a_failure_modes_own_comparisons_weigh_it_after_actions_too(owner):
    said = [{"expert": "E1", "failure_mode": "M2", "more": "O", "less": less, "strength": 9} for less in "SD"]
    project = owner.create(small_document(comparisons=said))
    assert owner("GET", f"{project}export/")["comparisons"] == said
    owner("POST", f"{project}reratings/", {"failure_mode": "M2", "values": {"O": 2}})
    method = "fuzzy-ahp-topsis"  # scores a row by itself, so its score after actions is that of the ranking
    assert compared(owner, project)["M2"]["after"]["scores"][method] == pytest.approx(
        owner.scores(project, method)["M2"]
    )


def test_removing_a_rerating_starts_an_analysis(owner):
    project = owner.create(small_document(reratings=[{"failure_mode": "M2", "values": {"O": 2}}]))
    owner("DELETE", f"{project}reratings/{owner.rows(f'{project}reratings/')[0]['id']}/")
    assert [analysis["status"] for analysis in owner.rows(f"{project}analyses/")] == ["queued"]
