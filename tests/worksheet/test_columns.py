"""Columns, the header, templates and revisions."""

import io
import random
import re

import openpyxl
import pytest

from tests.worksheet.sheets import Worksheet, shown_texts


def edit_columns(sheet, change, expect=None, query=""):
    columns = sheet("GET", "worksheet/")["columns"]
    change(columns, {column.get("heading"): column for column in columns})
    return sheet("PATCH", f"worksheet/{query}", {"columns": columns}, expect)


def test_texts_stay_in_their_columns_when_those_move_or_change_their_meaning(owner, process):
    headings = "Prevention controls", "Detection controls", "Gauge", "Local effect"
    before = process.read("M1", *headings)
    edit_columns(process, lambda columns, _: columns.reverse())
    edit_columns(process, lambda _, named: named["Gauge"].update(meaning="detection-control"))
    edit_columns(process, lambda _, named: named["Local effect"].update(meaning="own"))
    assert process.read("M1", *headings) == before
    mode = owner.rows(f"{process.project}failure-modes/")[0]
    assert (mode["controls"], mode["effect"]) == ("G-17\nVisual check\nDry store", "Bracket breaks")
    assert process("GET", "export/") == Worksheet(owner, owner.create(process("GET", "export/")))("GET", "export/")


def test_a_column_is_deleted_only_after_a_question_and_never_a_needed_one(process):
    assert (
        "2 cells would be deleted"
        in edit_columns(process, lambda columns, named: columns.remove(named["Gauge"]), 409)["detail"]
    )
    edit_columns(process, lambda columns, named: columns.remove(named["Gauge"]), query="?confirm=true")
    assert "G-17" not in str(process("GET", "export/"))
    assert "G-17" in str(process("GET", "history/?kind=worksheet"))
    assert "can hide it" in edit_columns(process, lambda columns, named: columns.remove(named["Cause"]), 400)["detail"]
    assert "Only one" in edit_columns(process, lambda _, named: named["Class"].update(meaning="item"), 400)["detail"]


def test_experts_see_the_chosen_columns_and_the_form_leaves_out_the_hidden(owner, process):
    def choose(_, named):
        named["Function"]["for_experts"] = named["Gauge"]["hidden"] = True
        named["Detection controls"]["for_experts"] = False

    edit_columns(process, choose)
    process("POST", "experts/", {"key": "E9", "name": "Welder"})
    link = owner.questionnaire(process.project, "E9")
    mode = owner("GET", link)["failure_modes"][0]
    assert (mode["details"], mode["controls"]) == ([{"label": "Function", "value": "Join the bracket"}], "Dry store")
    book = openpyxl.load_workbook(io.BytesIO(owner("GET", f"{link}workbook/")))
    assert "Function: Join the bracket" in str(shown_texts(book["Ratings"]))
    assert "G-17" not in str(shown_texts(process.form().active))


def test_columns_follow_their_factors(owner, process):
    owner("PATCH", owner.row(f"{process.project}factors/", "O") + "?confirm=true", {"key": "F"})
    assert process.read("M1", "O", "O'") == ["4", "2"]
    owner("DELETE", owner.row(f"{process.project}factors/", "D") + "?confirm=true")
    process("POST", "factors/?confirm=true", {"key": "E", "name": "Cost"})
    process.type("M1", {"Cost": 3})
    assert "D" not in process.columns()
    assert Worksheet(owner, owner.create(process("GET", "export/"))).read("M1", "Cost") == ["3"]


@pytest.mark.parametrize("template", ["design", "process", "medical-device", "hospital"])
def test_a_project_starts_from_a_template_and_has_every_form_at_once(owner, template):
    owner.post("projects/new/", name="Line 4", template=template, scale="1-10", factors=["S"])
    sheet = Worksheet(owner, f"projects/{owner.rows('projects/')[0]['id']}/")
    assert (sheet("GET", "")["name"], len(sheet("GET", "worksheet/")["header"]) > 3) == ("Line 4", True)
    sheet.change(insert=[{"cells": {"failure-mode": "Leak", "rating:S": 2}}])
    for layout in ("own", "aiag-4", "aiag-vda"):
        assert "Leak" in owner.page(f"{sheet.project}form/?layout={layout}")
        assert not any(sheet("POST", "imports/", sheet("GET", f"export/form/?layout={layout}"))["counts"].values())


def test_a_stale_header_page_overwrites_nothing_unseen(owner, plain):
    seen = re.search(r'name="seen" value="(\w+)"', owner.page(f"{plain.project}header/"))[1]
    plain("PATCH", "worksheet/", {"header": [{"label": "Customer", "value": "Rail"}]})
    page = owner.post(f"{plain.project}header/", seen=seen, label=["Team"], value=["Design"], kind="design")
    assert ("Somebody else changed this" in page, ">Design</textarea>" in page) == (True, True)
    assert plain("GET", "worksheet/")["header"][0]["value"] == "Rail"


def test_a_revision_stays_as_it_was_and_compares_cell_by_cell(owner, process):
    assert process("POST", "revisions/", {"reason": " "}, 400)["field"] == "reason"
    first = process("POST", "revisions/", {"reason": "For the customer"}, 201)
    assert (first["number"], first["released_by"], process("GET", "revisions/1/differences/")["count"]) == (
        1,
        "owner",
        0,
    )
    then = shown_texts(process.form("?revision=1").active)
    process.type("M1", {"O": 5})
    process.change(delete=["M2"], insert=[{"cells": {"failure-mode": "Runs"}}])
    process("PATCH", "worksheet/", {"notes": []})
    process("POST", "revisions/", {"reason": "After the audit"})
    process.type("M1", {"Gauge": "G-20"})
    assert shown_texts(process.form("?revision=1").active) == then
    assert "Revision 1, released" in then[0][0]

    def changes(query=""):
        found = process("GET", f"revisions/1/differences/{query}")["results"]
        return {tuple(own[field] for field in ("change", "failure_mode", "column", "old", "new")) for own in found}

    assert changes() - changes("?with=2") == {("changed", "M1", "Gauge", "G-17", "G-20")}
    assert changes("?with=2") > {
        ("changed", "", "Notes", "Approved by: Plant quality", ""),
        ("changed", "M1", "O", "4", "5"),
        ("changed", "M1", "RPN", "216", "270"),
        ("removed", "M2", "Cause", "Gas flow too low", ""),
        ("added", "M4", "Failure mode", "", "Runs"),
    }
    assert "Gas flow too low" in owner.page(f"{process.project}form/?revision=1")
    assert "<ins>G-20</ins>" in owner.page(f"{process.project}revisions/2/")
    process("GET", "export/form/?revision=3", expect=404)


@pytest.mark.parametrize("seed", range(3))
def test_a_form_of_any_few_columns_is_written_and_imports_back(process, seed):
    def hide(columns, named):
        chance = random.Random(seed)
        chance.shuffle(columns)
        for place, column in enumerate(columns):
            column["hidden"] = place >= 4 * seed and column is not named["Failure mode"]

    edit_columns(process, hide)
    before = process("GET", "export/")
    for layout in ("own", "aiag-4", "aiag-vda"):
        process("POST", "imports/", process("GET", f"export/form/?layout={layout}"))
        assert process("GET", "export/") == before
    edit_columns(process, lambda _, named: named["Failure mode"].update(hidden=True), 400)
