"""Cells, rows and undo, through the API."""

import random

import pytest

from tests.cases import small_document, weighted
from tests.worksheet.sheets import Worksheet


@pytest.fixture
def panel(owner):
    ratings = {
        "E1": {"M1": [4, 2, 2], "M2": [3, 3, 3]},
        "E2": {"M1": [5, 2, 2], "M2": [4, 3, 3]},
        "E3": {"M1": [9, 2, None]},
    }
    return Worksheet(owner, owner.create(weighted(ratings, 1, 1, 2)))


def test_somebody_with_no_panel_does_a_whole_fmea(owner):
    template = next(own for own in owner.rows("templates/") if own["key"] == "hospital")
    sheet = Worksheet(owner, owner.create(template["document"]))
    keys = sheet.columns()
    texts = {"Process step": "Dispensing", "Failure mode": "Wrong dose", "Severity": 3, "Probability": "3"}
    (key,) = sheet.change(insert=[{"cells": {keys[heading]: text for heading, text in texts.items()}}])["inserted"]
    assert (sheet.read(key, "Hazard score"), sheet.checks(key)) == (["9"], {"action-needed"})
    sheet.type(key, {"Person responsible": "Pharmacy", "Action": "Scan each dose", "Probability'": 1})
    assert (owner.scores(sheet.project), sheet.checks(key)) == ({key: 9}, {"date-missing"})
    sheet.type(key, {"Status": "done", "Due": "31.1.2027"})
    assert sheet.checks(key) == {"evidence-missing", "rerating-missing"}
    sheet.type(key, {"Outcome": "Audit of 200 doses"})
    sheet.change(confirm={key: True})
    assert (owner.scores(sheet.project), sheet.checks(key)) == ({key: 3}, set())
    assert sheet.read(key, "Hazard score", "Hazard score'") == ["9", "3"]
    (action,) = owner.rows(f"{sheet.project}actions/")
    assert (action["owner"], action["due"], action["status"]) == ("Pharmacy", "2027-01-31", "done")


@pytest.mark.parametrize(("how", "settled"), [("median", ["5", "4"]), ("highest", ["9", "4"])])
def test_pooled_ratings_are_settled_in_bulk_and_that_is_undone(owner, panel, how, settled):
    assert panel.read("M1", "Severity") == ["6.75"]
    story = panel("GET", "worksheet/answers/?key=M1&factor=S")
    assert [(answer["expert"], answer["value"]) for answer in story["answers"]] == [
        ("Rater E1", "4"),
        ("Rater E2", "5"),
        ("Rater E3", "9"),
    ]
    assert (
        owner.join(panel.project, "reader", "viewer")("GET", f"{panel.project}worksheet/answers/?key=M1&factor=S")[
            "answers"
        ]
        == []
    )
    reply = panel.change(cells=[{"failure_mode": key, "column": "rating:S", "settle": how} for key in ("M1", "M2")])
    assert [(row["cells"]["rating:S"], row["sources"]["rating:S"]) for row in reply["rows"]] == [
        (own, "settled") for own in settled
    ]
    panel.change(**reply["undo"])
    assert owner.scores(panel.project) == {"M2": 31.5, "M1": 27}
    assert "experts' answers" in panel.type("M1", {"Severity": ""}, 400)["detail"]


def test_typing_a_rating_before_the_actions_leaves_the_one_after(owner, panel):
    panel("POST", "rounds/", {"after_action": True})
    owner.answer(panel.project, "E1", {"M2": [3, 1, 1]})
    panel("POST", "rounds/")
    reply = panel.type("M2", {"Occurrence": 8})
    assert panel.read("M2", "Occurrence", "Occurrence'") == ["8", "1"]
    assert owner.scores(panel.project)["M2"] == 3
    panel.change(**reply["undo"])
    assert panel.read("M2", "Occurrence", "Occurrence'") == ["3", "1"]


def test_a_bad_cell_stops_all_unless_the_sender_allows_a_part(owner, plain):
    owner("GET", "schema/")  # making it must not change how a request is read
    cells = [
        {"failure_mode": "M1", "column": column, "value": value}
        for column, value in (("cause", "Wear"), ("rating:S", 11), ("rpn", 5))
    ]
    refusal = plain.change(400, cells=cells)
    assert (refusal["field"], plain.read("M1", "Cause")) == ("cells[1].value", [""])
    reply = plain.change(cells=cells, skip_refused=True)
    assert [cell["reason"] for cell in reply["refused"]] == [
        "“11” is no rating. Give a number from 1 to 10.",
        "“RPN” is worked out from the ratings.",
    ]
    assert plain.read("M1", "Cause", "Severity") == ["Wear", "8"]


def test_nothing_is_overwritten_or_deleted_unseen(owner, plain):
    other = Worksheet(owner.join(plain.project, "second", "analyst"), plain.project)
    seen = plain("GET", "worksheet/rows/")["version"]
    mine = plain.type("M1", {"Cause": "Wear"}, was="")
    assert other.type("M1", {"Cause": "Heat"}, 409, was="")["code"] == "changed-meanwhile"
    assert other.change(409, "?confirm=true", delete=["M1"], since=seen)["code"] == "changed-meanwhile"
    assert (
        other.change(cells=[{"failure_mode": "M2", "column": "cause", "value": "Age"}], since=seen)["version"] == seen
    )
    news = other("GET", f"worksheet/rows/?since={seen}")
    assert ([row["key"] for row in news["rows"]], "worksheet" in news) == (["M1", "M2"], False)
    other.type("M1", {"Cause": "Heat"}, was="Wear")
    assert plain.change(409, **mine["undo"])["code"] == "changed-meanwhile"
    owner("PATCH", owner.row(f"{plain.project}experts/", "E1"), {"weight": 0})
    assert "worksheet" in other("GET", f"worksheet/rows/?since={news['version']}")


def test_only_deleting_experts_answers_needs_confirming(process, plain):
    process.change(delete=["M1"])
    assert "3 answers of the experts" in plain.change(409, delete=["M1"])["detail"]
    assert plain.change(query="?confirm=true", delete=["M1"])["order"] == ["M2", "M3"]


def test_several_actions_have_a_line_each(owner, plain):
    for title, who in (("Guard", "Design"), ("Alarm", ""), ("Train", "Works")):
        plain("POST", "actions/", {"failure_mode": "M1", "title": title, "owner": who})
    assert plain.read("M1", "Recommended action", "Owner", "Due") == ["Guard\nAlarm\nTrain", "Design\n–\nWorks", ""]
    assert "has 3 actions" in plain.type("M1", {"Owner": "A\nB"}, 400)["detail"]
    plain.type("M1", {"Recommended action": "Guards\nTrain", "Status": "Done"})
    found = [(action["title"], action["owner"], action["status"]) for action in owner.rows(f"{plain.project}actions/")]
    assert found == [("Guards", "Design", "done"), ("Train", "Works", "done")]


TEXTS = {
    "cost": ["", "0", "1,200.50"],
    "expected": ["", "O 2", "O 2; D 1"],
    "required": ["", "Yes"],
    "rating": ["", "1", "7", "8 - High"],
    "after": ["", "2", "3"],
    "status": ["Open", "Done"],
    "due": ["", "2027-02-03", "soon"],
}


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_changes_is_undone_and_redone(process, seed):
    chance = random.Random(seed)
    columns = [
        c
        for c in process("GET", "worksheet/")["columns"]
        if c.get("meaning") not in ("rpn", "ap", "rank", "after-rpn", "after-ap")
    ]

    def texts():
        return [(key, row["cells"]) for key, row in process.rows().items()]

    process.type("M1", {"Status": "Done"})
    states, undo = [texts()], []
    for _ in range(14):
        keys = [key for key, _ in states[-1]]
        key, after = chance.sample([*keys, ""], 2) if len(keys) > 1 else (keys[0], "")
        key, after = (key, after) if key else (after, key)
        cells = [
            {
                "failure_mode": key,
                "column": c["key"],
                "value": chance.choice(TEXTS.get(c.get("meaning"), ["", "One", "Two\nlines"])),
            }
            for c in chance.sample(columns, 3)
        ]
        options = [{"cells": cells}] * 4 + [{"insert": [{"after": after, "copy_of": key}, {"after": after}]}]
        options += [
            {"move": [{"failure_mode": key, "after": after}]},
            {"delete": chance.sample(keys, min(2, len(keys) - 1))},
        ]
        undo.append(process.change(**chance.choice(options))["undo"])
        states.append(texts())
    redo = []
    for change, state in zip(undo[::-1], states[-2::-1], strict=True):
        redo.append(process.change(**change)["undo"])
        assert texts() == state
    for change, state in zip(redo[::-1], states[1:], strict=True):
        process.change(**change)
        assert texts() == state
    positions = [mode["position"] for mode in process("GET", "failure-modes/")["results"]]
    assert positions == list(range(1, len(positions) + 1))


def test_what_auditors_look_for(owner):
    document = small_document({"E1": {"M1": [9, 2, 5], "M2": [6, 5, 2], "M3": [5, 5, 5]}})
    document["failure_modes"][1]["name"] = "Failure M1"
    sheet = Worksheet(owner, owner.create(document))
    assert [sheet.checks(key) for key in sheet.rows()] == [
        {"action-needed", "control-missing"},
        {"severity-differs", "control-missing"},
        set(),
    ]
    reply = sheet.type(
        "M1", {"Reason for no action": "Accepted by the customer", "Controls": "Torque tool", "Severity": 6}
    )
    assert [[check["code"] for check in row.get("checks", ())] for row in reply["rows"]] == [[], ["control-missing"]]
    sheet.type("M1", {"Severity'": 3})
    assert sheet.checks("M1") == {"severity-lowered"}
    sheet("PATCH", "worksheet/", {"rpn_limit": 125})
    assert sheet.checks("M3") == {"action-needed"}
    zones = [["unacceptable" if (s, o) == (6, 5) else "acceptable" for o in range(1, 11)] for s in range(1, 11)]
    sheet("PATCH", "worksheet/", {"rpn_limit": None, "zones": zones})
    assert (sheet.read("M2", "Zone"), "action-needed" in sheet.checks("M2"), sheet.checks("M3")) == (
        ["Unacceptable"],
        True,
        set(),
    )
    owner.analyse(sheet.project)
    page = owner.page(sheet.project)
    assert (page.count("#f3b1a5"), "<title>Unacceptable: M2</title>" in page) == (1, True)
    assert "zones would be cleared" in sheet("PATCH", "", {"scale": "1-5"}, 409)["detail"]


def test_undo_brings_back_a_target_as_a_target_and_a_note_in_place_of_a_rating(process):
    before = process.rows()
    undo = [process.type("M1", {"S'": "", "O'": "", "D'": ""})["undo"], process.type("M3", {"D": 5})["undo"]]
    redo = [process.change(**change)["undo"] for change in undo]
    assert process.rows() == before
    for change in redo:
        process.change(**change)
    assert process.read("M1", "O'") + process.read("M3", "D") == ["", "5"]
