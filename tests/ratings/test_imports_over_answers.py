"""An import lands where it is meant, and our own files come back unchanged."""

import pytest

from tests.cases import small_document, weighted
from tests.formats.reading import edited, exported, imported

KINDS = ("", "workbook/", "worksheet/", "answers/")


def by_expert(*rows):
    return "\n".join(["Expert,Failure mode,S,O,D", *rows]).encode()


def stages(owner, project):
    (row,) = owner.result(project)["before_after"]
    return [list(row[stage]["ratings"].values()) for stage in ("before", "after")]


def assert_own_files_change_nothing(owner, project):
    before = owner("GET", f"{project}export/")
    for kind in KINDS:
        reply = owner("POST", f"{project}imports/", owner("GET", f"{project}export/{kind}"))
        assert not any(reply["counts"].values()), kind
    assert owner("GET", f"{project}export/") == before


def test_an_import_counts_though_it_repeats_a_draft(owner):
    project = owner.create(small_document({"E1": {"M1": []}}))
    owner.answer(project, "E1", {"M1": [9, 9, 9]}, submit=False)
    assert owner("POST", f"{project}imports/", by_expert("Rater E1,Failure M1,9,9,9"))["counts"]["ratings"] == 3
    assert owner.scores(project) == {"M1": 729}


def test_it_asks_before_it_submits_more_of_a_draft(owner):
    project = owner.create(small_document({"E1": {"M1": [], "M2": []}}))
    owner.answer(project, "E1", {"M1": [9, 9, 9], "M2": [2]}, submit=False)
    assert "unfinished" in owner("POST", f"{project}imports/", by_expert("Rater E1,Failure M1,9,9,9"), 409)["detail"]


def test_two_experts_of_one_name_stay_two(owner):
    document = small_document({"E1": {"M1": [2, 2, 2]}, "E2": {"M1": [8, 8, 8]}})
    for expert in document["experts"]:
        expert["name"] = "Operator"
    project = owner.create(document)
    assert_own_files_change_nothing(owner, project)
    assert owner.scores(project) == {"M1": 125}
    refusal = owner("POST", f"{project}imports/?confirm=true", by_expert("Operator,Failure M1,4,4,4"), 400)
    assert "“Operator E1” and “Operator E2”" in refusal["detail"]
    owner("POST", f"{project}imports/?confirm=true", by_expert("Operator E2,Failure M1,4,4,4"))
    assert owner.scores(project) == {"M1": 27}


@pytest.mark.parametrize("after", ["answered", "not yet answered", "re-rated"])
@pytest.mark.parametrize(
    "sheet", ["Failure mode,S,O,D\nFailure M1,8,6,5", "Expert,Failure mode,S,O,D\nRater E1,Failure M1,8,6,5"]
)
def test_a_corrected_rating_from_before_leaves_the_one_after(owner, sheet, after):
    project = owner.create(small_document({"E1": {"M1": [8, 5, 5]}}))
    if after == "re-rated":
        owner("POST", f"{project}reratings/", {"failure_mode": "M1", "values": {"O": 2}})
    owner("POST", f"{project}rounds/", {"after_action": True})
    if after == "answered":
        owner.answer(project, "E1", {"M1": [8, 2, 5]})
    owner("POST", f"{project}imports/", sheet.encode(), 409)
    owner("POST", f"{project}imports/?confirm=true", sheet.encode())
    if after == "not yet answered":
        owner.answer(project, "E1", {"M1": [8, 2, 5]})
    assert stages(owner, project) == [[8, 6, 5], [8, 2, 5]]
    assert not any(owner("POST", f"{project}imports/", sheet.encode())["counts"].values())
    assert_own_files_change_nothing(owner, project)


def test_so_does_one_that_is_typed_into_our_workbook(owner):
    project = imported(owner, b"Failure mode,S,O,D\nLeak,8,5,5")
    owner("POST", f"{project}experts/", {"name": "Design"})
    owner("POST", f"{project}rounds/", {"after_action": True})
    owner.answer(project, "E2", {"M1": [8, 2]})
    data = edited(owner("GET", f"{project}export/workbook/"), "FMEA", H2=6)
    owner("POST", f"{project}imports/?confirm=true", data)
    assert stages(owner, project) == stages(owner, imported(owner, data)) == [[8, 6, 5], [8, 2, 5]]


def test_a_later_rounds_sheet_counts_whole_though_some_repeat_themselves(owner):
    project = owner.create(small_document({"E1": {"M1": [4, 3, 3]}, "E2": {"M1": [9, 3, 3]}}))
    owner.type_ratings(project, "M1", S=7)
    owner("POST", f"{project}rounds/")
    owner(
        "POST", f"{project}imports/?confirm=true", by_expert("Rater E1,Failure M1,4,3,3", "Rater E2,Failure M1,6,3,3")
    )
    assert owner.pooled(project)["M1"] == [5, 3, 3]


def test_an_answer_that_would_not_count_is_named(owner):
    project = owner.create(small_document({"E1": {"M1": [4, 3, 3]}}))
    owner.type_ratings(project, "M1", S=7)
    assert "not count" in owner("POST", f"{project}imports/", by_expert("Other,Failure M1,1,,"), 409)["detail"]


def test_each_action_keeps_its_own_owner_and_date(owner):
    actions = [
        {"failure_mode": "M1", "title": "Fit a guard\non both sides"},
        {"failure_mode": "M1", "title": "Add a sensor", "owner": "Design", "due": "2027-01-31", "status": "done"},
    ]
    project = owner.create(small_document({"E1": {"M1": [5, 5, 5]}}, actions=actions))
    (row,) = exported(owner, project)
    assert [row[title].split("\n") for title in ("Recommended actions", "Owner", "Due")] == [
        ["Fit a guard on both sides", "Add a sensor"],
        ["–", "Design"],
        ["–", "2027-01-31"],
    ]
    again = imported(owner, owner("GET", f"{project}export/worksheet/"))
    found = [(action["owner"], action["due"], action["status"]) for action in owner.rows(f"{again}actions/")]
    assert found == [("", None, "open"), ("Design", "2027-01-31", "done")]
    assert_own_files_change_nothing(owner, project)


def test_a_blank_in_our_own_sheet_is_a_blank(owner):
    document = small_document({"E1": {"M1": [9, 9, 9], "M2": [8, 8, 8], "M3": [None, 2, 2], "M4": [], "M5": []}})
    document["failure_modes"] = [
        {"key": "M1", "name": "Leak", "item": "Seal", "cause": "Wear", "effect": "Puddle", "controls": "Rounds"},
        {"key": "M2", "name": "Jam"},
        {"key": "M3", "cause": "Heat"},
        {"key": "M4", "name": "TOTAL"},
        {"key": "M5", "name": "slow drift", "controls": "-"},
    ]
    project = owner.create(document)
    again = imported(owner, owner("GET", f"{project}export/worksheet/"))
    assert owner("GET", f"{again}export/")["failure_modes"] == document["failure_modes"]
    assert owner.pooled(again) == owner.pooled(project)
    assert_own_files_change_nothing(owner, project)


def test_a_confidence_with_no_rating_is_kept_or_named(owner):
    project = owner.create(small_document({"E1": {"M1": [7]}}, settings={"ask_confidence": True}))
    path = f"{owner.questionnaire(project)}workbook/"
    assert "Ratings!J5" in owner("POST", path, edited(owner("GET", path), "Ratings", J5="Sure"), 400)["detail"]
    owner("POST", path, edited(owner("GET", path), "Ratings", H5="Sure"))
    assert [(r["value"], r["confidence"]) for r in owner("GET", f"{project}export/")["ratings"]] == [(7, "H")]
    preview = owner("POST", "imports/?preview=true", b"Failure mode,S,S confidence,O,D\nLeak,,H,2,2\nJam,3,H,3,3")
    assert "C2: This confidence has no rating" in str(preview["notices"])


TWO = {"E1": {"M1": [8, 9, 5]}, "E2": {"M1": [8, 9, 5]}}


def test_a_document_revives_no_rerating_and_mixes_no_stages(owner):
    project = owner.create(small_document(TWO, reratings=[{"failure_mode": "M1", "values": {"O": 1}}]))
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [8, 7]})
    document = owner("GET", f"{project}export/")
    empty, rated = owner.create(small_document({"E1": {"M1": []}})), owner.create(small_document(TWO))
    owner("POST", f"{empty}imports/", document)
    assert "after-action round first" in owner("POST", f"{rated}imports/?confirm=true", document, 400)["detail"]
    owner("POST", f"{rated}rounds/", {"after_action": True})
    owner("POST", f"{rated}imports/?confirm=true", document)
    assert owner.scores(empty) == owner.scores(rated) == {"M1": 280}


def test_a_rerating_that_would_count_is_asked_about(owner):
    project = owner.create(
        small_document(TWO, reratings=[{"failure_mode": "M1", "values": {"O": 2}, "confirmed": False}])
    )
    document = small_document(TWO, reratings=[{"failure_mode": "M1", "values": {"O": 2}}])
    assert "be ranked by the file's ratings after" in owner("POST", f"{project}imports/", document, 409)["detail"]
    owner("POST", f"{project}imports/?confirm=true", document)
    assert owner.scores(project) == {"M1": 80}


def test_a_file_submits_no_draft_and_loses_nothing_to_a_weight_of_0(owner):
    document = weighted({"T": {"M1": [8, 5, 5]}, "E1": {"M1": [1, 1, 1]}, "E2": {"M1": [9, 9, 9]}}, 1, 0, 1)
    document["experts"][0]["team"] = True
    document |= {"responses": [{"expert": "E2", "draft": True}], "settings": {"include_drafts": True}}
    project = owner.create(small_document({}))
    assert owner("POST", f"{project}imports/", document)["counts"]["ratings"] == 6
    assert owner.scores(project) == {"M1": 200}


def test_a_renamed_expert_does_not_count_twice(owner):
    project = owner.create(small_document({"E1": {"M1": [2, 2, 2]}, "E2": {"M1": [8, 8, 8]}}))
    workbook, answers = (owner("GET", f"{project}export/{kind}/") for kind in ("workbook", "answers"))
    owner("PATCH", owner.row(f"{project}experts/", "E1"), {"name": "Design"})
    assert not any(owner("POST", f"{project}imports/", workbook)["counts"].values())
    assert "count twice" in owner("POST", f"{project}imports/", answers, 409)["detail"]


def test_a_draft_that_an_import_submits_does_not_outdo_it(owner):
    project = owner.create(small_document({"E1": {"M1": [9, 9, 9], "M2": [3, 3, 3]}}))
    owner("POST", f"{project}rounds/")
    owner.answer(project, "E1", {"M1": [2, 2, 2]}, submit=False)
    owner(
        "POST", f"{project}imports/?confirm=true", by_expert("Rater E1,Failure M1,9,9,9", "Rater E1,Failure M2,4,3,3")
    )
    assert owner.scores(project) == {"M1": 729, "M2": 36}


@pytest.mark.parametrize("rerated", [False, True])
def test_a_correction_may_equal_the_rating_after(owner, rerated):
    project = owner.create(small_document({"E1": {"M1": [8, 5, 5]}}))
    owner("POST", f"{project}rounds/", {"after_action": True})
    if rerated:
        owner("POST", f"{project}reratings/", {"failure_mode": "M1", "values": {"O": 4}})
    else:
        owner.answer(project, "E1", {"M1": [8, 4]})
    owner("POST", f"{project}imports/?confirm=true", by_expert("Rater E1,Failure M1,8,4,5"))
    assert stages(owner, project) == [[8, 4, 5]] * 2
