"""The numbers in an export are those of the project as it stands."""

import pytest

from tests.cases import small_document, weighted
from tests.formats.reading import exported


def test_pooled_ratings_follow_the_experts_weights(owner):
    ratings = {"E1": {"M1": [2, 2, None]}, "E2": {"M1": [10, 6, 7]}, "E3": {"M1": [1, 1, 1]}}
    project = owner.create(weighted(ratings, 3, 1, 0))
    (row,) = exported(owner, project)
    assert [float(row[title]) for title in ("Severity (S)", "Occurrence (O)", "Detection (D)", "RPN")] == [4, 3, 7, 84]
    assert [row["Expert"] for row in exported(owner, project, "answers")] == ["Rater E1", "Rater E2"]


def test_so_do_the_shares_on_a_worded_scale(owner):
    project = owner.create(weighted({"E1": {"M1": "AAA"}, "E2": {"M1": "CAA"}}, 3, 1, scale="five-grade"))
    assert exported(owner, project)[0]["Severity (S)"] == "25% C, 75% A"


def test_an_outdated_analysis_is_not_exported(owner):
    project = owner.create(small_document({"E1": {"M1": [2, 2, 2], "M2": [3, 3, 3]}, "E2": {}}))
    owner.analyse(project)
    assert "Likely ranks" in exported(owner, project)[0]
    owner.answer(project, "E2", {"M1": [10, 10, 10]})
    assert [(row["Key"], float(row["RPN"])) for row in exported(owner, project)] == [("M1", 216), ("M2", 27)]


def test_nor_is_one_of_other_answers_or_options(owner):
    project = owner.create(small_document({"E1": {"M1": [2, 2, 2]}, "E2": {}}))
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [3, 3, 3]})
    owner.answer(project, "E2", {"M1": [9, 9, 9]}, submit=False)
    for wanted in ({"round": 1}, {"include_drafts": True}, {"options": {"rpn": {"factors": ["S"]}}}):
        owner.analyse(project, **wanted)
        assert float(exported(owner, project)[0]["RPN"]) == 27


def test_an_anonymous_export_ranks_alike_under_equal_weights_and_names_no_expert_as_an_owner(owner):
    actions = [{"failure_mode": "M1", "title": "Seal it", "owner": who} for who in ("rater e2", "Workshop")]
    project = owner.create(
        weighted({f"E{n}": {"M1": [s, 2, 2]} for n, s in enumerate((9, 4, 6))}, 0, 3, 3, actions=actions)
    )
    exported = owner("GET", f"{project}export/?anonymous=true")
    assert [action.get("owner", "") for action in exported["actions"]] == ["", "Workshop"]
    assert exported["name"] == "Pump"
    assert owner.scores(owner.create(exported)) == pytest.approx({"M1": 20})


def test_a_ranking_that_is_made_for_an_export_follows_the_options(owner):
    weights = {"weights": {"S": 1, "O": 0, "D": 0}}
    project = owner.create(small_document(options={"saw": weights}, settings={"lead_method": "saw"}))
    assert owner("GET", f"{project}export/worksheet/").decode().splitlines()[1].startswith("M1,")
