"""An answer reaches the row that it was given for, and the last one stays."""

import pytest

from fmeaweb.clock import now_ms
from tests.cases import small_document
from tests.formats.reading import edited

ROWS = {"E1": {"M1": [], "M2": [], "M3": []}}
ANSWER = {"failure_mode": "M3", "factor": "S", "value": 9}


@pytest.fixture
def project(owner):
    return owner.create(small_document(ROWS))


def delete(owner, project, key, rows="failure-modes"):
    owner("DELETE", owner.row(f"{project}{rows}/", key) + "?confirm=true")


def test_a_generated_key_is_never_used_again(owner, project):
    delete(owner, project, "M3")
    assert owner("POST", f"{project}failure-modes/", {"name": "New"})["key"] == "M4"
    owner("PATCH", owner.row(f"{project}failure-modes/", "M4"), {"key": "X"})
    owner("POST", f"{project}imports/", b"Failure mode\nOne\nTwo\nThree")
    owner.post(f"{project}failure-modes/", lines="Pasted")
    assert [row["key"] for row in owner.rows(f"{project}failure-modes/")] == ["M1", "M2", "X", "M5", "M6", "M7", "M8"]
    delete(owner, project, "E1", "experts")
    assert owner("POST", f"{project}experts/", {"name": "New"})["key"] == "E2"


def test_answers_never_reach_a_row_that_was_given_the_key_by_hand(owner, project):
    link = owner.questionnaire(project)
    asked_at = owner("GET", link)["server_time"]
    workbook = edited(owner("GET", f"{link}workbook/"), "Ratings", G7=9)
    delete(owner, project, "M3")
    owner("POST", f"{project}failure-modes/", {"key": "M3", "name": "Another"})
    for sent in ({"ratings": [ANSWER], "asked_at": asked_at}, {"ratings": [ANSWER | {"at": asked_at}]}):
        assert owner("PATCH", link, sent, 400)["field"] == "ratings[0].failure_mode"
    assert "'M3' is another one now" in owner("POST", f"{link}workbook/", workbook, 400)["detail"]
    assert owner("GET", link)["ratings"] == []
    owner("PATCH", link, {"ratings": [ANSWER | {"failure_mode": "M1"}], "asked_at": asked_at})
    owner("PATCH", link, {"ratings": [ANSWER], "asked_at": owner("GET", link)["server_time"]})


def test_nor_a_factor(owner, project):
    link = owner.questionnaire(project)
    asked_at = owner("GET", link)["server_time"]
    owner("PATCH", owner.row(f"{project}factors/", "S"), {"key": "X"})
    owner("PATCH", owner.row(f"{project}factors/", "O"), {"key": "S"})
    for kind, answer in (
        ("ratings", ANSWER),
        ("importance", {"factor": "S", "value": "H"}),
        ("comparisons", {"more": "D", "less": "S", "strength": 2}),
    ):
        assert "another one now" in owner("PATCH", link, {kind: [answer], "asked_at": asked_at}, 400)["detail"]


def test_a_row_added_to_our_workbook_takes_no_other_rows_place(owner):
    project = owner.create(small_document({"E1": {"M1": [5, 5, 5], "M2": [4, 4, 4]}}))
    data = edited(owner("GET", f"{project}export/workbook/"), "FMEA", A3=None, C3="Typed", G3=1, H3=1, I3=1)
    owner("POST", f"{project}failure-modes/", {"name": "Added meanwhile"})
    owner("POST", f"{project}imports/", data)
    names = [row["name"] for row in owner.rows(f"{project}failure-modes/")]
    assert (names[1:], owner.scores(project)) == (
        ["Failure M2", "Added meanwhile", "Typed"],
        {"M1": 125, "M2": 64, "M4": 1},
    )


@pytest.mark.parametrize("minutes_ahead", [4, 60 * 24 * 400])
def test_an_answer_from_a_fast_clock_is_taken_and_blocks_no_later_one(owner, project, minutes_ahead):
    link = owner.questionnaire(project)
    first = owner("PATCH", link, {"ratings": [ANSWER | {"at": now_ms() + 60_000 * minutes_ahead}]})
    assert first["ratings"][0]["value"] == 9
    assert owner("PATCH", link, {"ratings": [ANSWER | {"value": 2, "at": now_ms() + 1}]})["ratings"][0]["value"] == 2
