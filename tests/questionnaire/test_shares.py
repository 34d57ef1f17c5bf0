"""Experts are asked only about the items that they know."""

import io

import openpyxl
import pytest

from fmeaweb.document.shares import followed_items
from tests.cases import small_document
from tests.conftest import run_queued_jobs

ITEMS = {"P1": "Pump", "P2": "pump ", "V1": "Valve", "V2": "Valve", "T1": "Tank"}


def shared_out(**more):
    document = small_document({"E1": dict.fromkeys(ITEMS, ()), "E2": {}, "E3": {}}, **more)
    for mode in document["failure_modes"]:
        mode["item"] = ITEMS[mode["key"]]
    for expert, items in zip(document["experts"], [["Pump"], ["Valve", "Tank"], []], strict=True):
        expert |= {"items": items, "email": f"{expert['key']}@example.org"}
    return document


@pytest.fixture
def project(owner):
    return owner.create(shared_out())


def asked(owner, project, key="E1"):
    return [mode["key"] for mode in owner("GET", owner.questionnaire(project, key))["failure_modes"]]


def progress(owner, project, key="E1"):
    return owner("GET", owner.row(f"{project}experts/", key))


def test_questions_progress_and_coverage_follow_the_share(owner, project):
    owner("PATCH", owner.row(f"{project}failure-modes/", "T1"), {"common": True})
    assert [asked(owner, project, key) for key in ("E1", "E2", "E3")] == [
        ["P1", "P2", "T1"],
        ["V1", "V2", "T1"],
        [*ITEMS],
    ]
    owner.answer(project, "E1", {"P1": [5, 5, 5], "P2": [4, None], "T1": [3, 3, 3]})
    owner.answer(project, "E2", {"T1": [4, 4, 4]})
    owner.type_ratings(project, "V1", S=2, O=2, D=2)
    assert (progress(owner, project)["answered"], progress(owner, project)["asked"]) == (8, 9)
    fields = ("name", "experts", "unrated", "by_the_team", "by_one", "by_several")
    assert [tuple(map(item.get, fields)) for item in owner.rows(f"{project}items/")] == [
        ("Pump", ["E1", "E3"], 1, 0, 1, 0),
        ("Valve", ["E2", "E3"], 1, 1, 0, 0),
        ("Tank", ["E2", "E3"], 0, 0, 0, 1),
    ]


def test_the_table_changes_only_the_boxes_that_were_changed(owner, project):
    first, second, third = (expert["id"] for expert in owner.rows(f"{project}experts/"))
    form = {
        "item": ["Pump", "Valve", "Tank"],
        "shown": f"{first}:0 {second}:1 {second}:2 {third}:0 {third}:1 {third}:2",
    }
    owner("PATCH", f"{project}experts/{second}/", {"items": ["Tank"]})  # by somebody else, meanwhile
    owner.post(f"{project}shares/", **form, knows=[*form["shown"].split()[:-1], f"{first}:2"])
    assert [expert["items"] for expert in owner.rows(f"{project}experts/")] == [
        ["Pump", "Tank"],
        ["Tank"],
        ["Pump", "Valve"],
    ]
    assert "Rater E2 needs at least one item" in owner.post(
        f"{project}shares/", **form, knows=[f"{first}:0", f"{third}:0"]
    )
    assert asked(owner, project, "E3") == ["P1", "P2", "V1", "V2"]


def test_a_renamed_item_keeps_its_experts(owner, project):
    owner("PATCH", f"{project}items/", {"name": "PUMP", "new_name": "Main pump"}, 204)
    assert (asked(owner, project), owner.rows(f"{project}experts/")[0]["items"]) == (["P1", "P2"], ["Main pump"])
    for key in ("V1", "V2"):  # row by row, too
        owner("PATCH", owner.row(f"{project}failure-modes/", key), {"item": "Gate"})
        assert asked(owner, project, "E2") == ["V1", "V2", "T1"]
    owner("PATCH", owner.row(f"{project}failure-modes/", "V1"), {"item": "Main pump"})  # a move is no renaming
    assert (asked(owner, project), asked(owner, project, "E2")) == (["P1", "P2", "V1"], ["V2", "T1"])
    assert (
        "No failure mode has" in owner("PATCH", f"{project}items/", {"name": "Valve", "new_name": "X"}, 400)["detail"]
    )


def test_an_item_renamed_in_an_exported_workbook_keeps_its_experts(owner, project):
    book = openpyxl.load_workbook(io.BytesIO(owner("GET", f"{project}export/workbook/")))
    for cell in (cell for row in book["FMEA"].iter_rows() for cell in row if cell.value == "Valve"):
        cell.value = "Gate"
    book.save(file := io.BytesIO())
    owner("POST", f"{project}imports/?confirm=true", file.getvalue())
    modes = owner("GET", owner.questionnaire(project, "E2"))["failure_modes"]
    assert [mode["item"] for mode in modes] == ["Gate", "Gate", "Tank"]


def test_experts_pick_their_own_items_only_where_that_is_allowed(owner, project):
    link = owner.questionnaire(project, "E3")
    assert owner("PUT", f"{link}items/", {"items": ["Tank"]}, 409)["code"] == "items-are-set"
    owner("PATCH", project, {"settings": {"experts_choose_items": True}})
    assert "no item 'Roof'" in owner("PUT", f"{link}items/", {"items": ["Roof"]}, 400)["detail"]
    owner.answer(project, "E3", {"P1": [2, 2, 2]}, submit=False)
    owner("PUT", f"{link}items/", {"items": ["tank"]})
    assert asked(owner, project, "E3") == ["T1"]
    owner.answer(project, "E3", {"T1": [3, 3, 3]})
    assert owner.scores(project) == {"T1": 27, "P1": 8}  # what was answered is not lost


def test_one_who_has_submitted_is_told_of_new_rows_and_reminded(owner, project, settings, mailoutbox):
    settings.EMAIL_HOST = "127.0.0.1"
    for key in ("E1", "E2", "E3"):
        owner.answer(project, key, {"P1" if key == "E1" else "V1": [5, 5, 5]})
    assert owner("POST", f"{project}mails/", {"reminder": True}, 409)["code"] == "nobody"
    owner("POST", f"{project}failure-modes/", {"key": "P3", "name": "Cavitates", "item": "Pump"})
    assert [owner("GET", owner.questionnaire(project, key))["awaiting"] for key in ("E1", "E2")] == [["P3"], []]
    owner("POST", f"{project}mails/", {"reminder": True})
    run_queued_jobs()
    assert [mail.to for mail in mailoutbox] == [["E1@example.org"], ["E3@example.org"]]
    assert "3 failure modes" in mailoutbox[0].body
    owner("POST", f"{owner.questionnaire(project)}reopen/")
    owner.answer(project, "E1", {"P3": [1, 1, 1]})
    assert progress(owner, project)["awaiting"] == 0


@pytest.fixture
def causes(owner):
    """P1 and P2 differ only in their cause."""
    document = shared_out()
    for mode, effect in zip(document["failure_modes"], ["Flood", "flood", "Flood", "Drip"], strict=False):
        mode |= {"name": "Leaks", "effect": effect, "cause": f"Cause {mode['key']}"}
    return owner.create(document)


def test_severity_is_asked_once_for_one_item_failure_mode_and_effect(owner, causes):
    modes = owner("GET", owner.questionnaire(causes, "E3"))["failure_modes"]
    assert [mode["severity_as"] for mode in modes] == [None, "P1", None, None, None]
    others = [{"failure_mode": "P2", "factor": factor, "value": 2} for factor in "OD"]
    owner("PATCH", owner.questionnaire(causes), {"ratings": others})
    owner.answer(causes, "E1", {"P1": [9, 1, 1]})
    assert (progress(owner, causes)["answered"], progress(owner, causes)["asked"]) == (5, 5)
    assert owner.scores(causes) == {"P2": 36, "P1": 9}
    owner("POST", f"{owner.questionnaire(causes)}reopen/")
    owner.answer(causes, "E1", {"P1": [5]})
    assert owner.scores(causes) == {"P2": 20, "P1": 5}


def test_a_severity_of_its_own_is_kept(owner, causes):
    owner.answer(causes, "E1", {"P1": [9, 1, 1], "P2": [3, 1, 1]})
    owner("POST", f"{owner.questionnaire(causes)}reopen/")
    owner.answer(causes, "E1", {"P1": [5]})
    assert owner.scores(causes) == {"P1": 5, "P2": 3}


def test_the_workbook_holds_the_share_and_asks_severity_once(owner, causes):
    path = owner.row(f"{causes}experts/", "E1") + "workbook/"
    book = openpyxl.load_workbook(io.BytesIO(owner("GET", path)))
    sheet = book["Ratings"]
    rows = {row[0].value: row for row in sheet.iter_rows() if row[0].value in ITEMS}
    assert [*rows] == ["P1", "P2"]
    place = next(cell.column - 1 for cell in rows["P2"] if cell.value == "As for P1")
    rows["P1"][place].value = 7
    for row in rows.values():
        row[place + 1].value = row[place + 2].value = 2
    book.save(file := io.BytesIO())
    owner("POST", path, file.getvalue())
    assert owner.scores(causes, include_drafts=True) == {"P1": 28, "P2": 28}


def test_a_later_round_keeps_a_severity_that_was_rated_apart_or_settled(owner, causes):
    owner.answer(causes, "E1", {"P1": [9, 1, 1], "P2": [3, 1, 1]})
    owner("POST", f"{causes}rounds/")
    assert owner("GET", owner.questionnaire(causes))["failure_modes"][1]["severity_as"] is None
    owner.answer(causes, "E1", {"P1": [8]})
    assert owner.scores(causes) == {"P1": 8, "P2": 3}
    owner.answer(causes, "E3", {"P1": [8]})
    assert owner.scores(causes) == {"P1": 8, "P2": 5.5}
    owner.type_ratings(causes, "P2", S=4)
    owner("POST", f"{causes}rounds/")
    owner.answer(causes, "E3", {"P1": [10]})
    assert owner.scores(causes) == {"P1": 9, "P2": 4}


def test_a_later_wave_does_not_ask_again_for_the_severity_of_one_effect(owner, causes):
    for key in ("E2", "E3"):
        owner("PATCH", owner.row(f"{causes}experts/", key), {"weight": 0})
    owner("POST", f"{causes}rounds/", {"ask": 1})
    owner.answer(causes, "E1", {"P1": [9, 1, 1]})
    owner("POST", f"{causes}rounds/", {"ask": 1})
    (mode,) = owner("GET", owner.questionnaire(causes))["failure_modes"]
    assert (mode["key"], mode["earlier_severity"], progress(owner, causes)["asked"]) == ("P2", 9, 2)
    owner(
        "PATCH",
        owner.questionnaire(causes),
        {"ratings": [{"failure_mode": "P2", "factor": f, "value": 2} for f in "OD"]},
    )
    owner("POST", f"{owner.questionnaire(causes)}submit/")
    assert owner.scores(causes) == {"P2": 36, "P1": 9}


def test_a_typo_in_an_item_or_a_swap_gives_nobody_rows_that_they_do_not_know(owner, project):
    for item in ("Pumpp", "Pump"):
        owner("PATCH", owner.row(f"{project}failure-modes/", "V1"), {"item": item})
    assert asked(owner, project, "E2") == ["V2", "T1"]
    assert followed_items(["Pump"], [("Pump", "Motor"), ("Valve", "Pump")], ["Tank"]) == ["Motor"]


def test_a_copy_awaits_no_rows_that_were_only_skipped(owner, project):
    owner.answer(project, "E3", {"P1": [1, 1, 1]})
    copy = owner("POST", f"{project}copy/", {"with_answers": True})
    assert progress(owner, f"projects/{copy['id']}/", "E3")["awaiting"] == 0
