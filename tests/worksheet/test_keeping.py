"""An import loses nothing, and a form gives it all back."""

import copy
import random
import re

import pytest

from tests.cases import DATA, case, weighted
from tests.formats import messy
from tests.worksheet.sheets import PROCESS_SHEET, Worksheet, saved, shown_texts, workbook

LAYOUTS = ("own", "aiag-4", "aiag-vda")


def test_every_column_keeps_its_place_heading_and_meaning(process):
    sheet = process("GET", "worksheet/")
    own = [column for column in sheet["columns"] if not column.get("extra")]
    assert [column["heading"] for column in own] == PROCESS_SHEET[3]
    assert " ".join(column.get("meaning", "own") for column in own) == (
        "number item function requirement failure-mode effect effect rating class cause prevention-control rating "
        "detection-control rating rpn own action owner due status action-taken after after after after-rpn"
    )
    assert [(field.get("label"), field["value"]) for field in sheet["header"]] == [
        (None, "Process FMEA"),
        ("FMEA number", "PF-204"),
        ("Core team", "Quality, Welding"),
        ("Key date", "2027-03-01"),
    ]
    assert (sheet["kind"], sheet["notes"]) == ("process", ["Approved by: Plant quality"])
    assert process.read("M1", "Target date", "Status", "O'", "RPN'") == ["Q3", "Closed", "2", "108"]
    assert process.read("M2", "Op. no", "Function", "End effect", "S", "Recommended action") == [
        "10", "Join the bracket", "Bracket breaks", "9", "None",
    ]  # fmt: skip
    assert process.read("M3", "D", "RPN", "Responsibility") == ["TBD", "", "Paint shop"]


def test_released_fields_go_on_working(owner, process):
    path = owner.row(f"{process.project}failure-modes/", "M1")
    assert owner("GET", path)["controls"] == "Dry store\nVisual check"
    process.type("M1", {"Detection controls": "Leak test"})
    assert owner("GET", path)["controls"] == "Dry store\nLeak test"
    owner("PATCH", path, {"controls": "Sealed drum\nLeak test"})
    assert process.read("M1", "Prevention controls", "Detection controls") == ["Sealed drum", "Leak test"]
    action = owner.rows(f"{process.project}actions/")[0]
    process("PATCH", f"actions/{action['id']}/", {"status": "open", "due": "2027-05-01"})
    assert process.read("M1", "Target date", "Status") == ["2027-05-01", "Open"]


def with_more_columns(table, seed):
    """Adds columns that no reader knows, with awkward texts."""
    chance = random.Random(seed)
    names = {name for name, *_ in table.expected}
    body = [row for row in table.rows if {cause for _, cause, *_ in table.expected} & set(row)]
    header = table.rows[next(place for place, row in enumerate(table.rows) if names & set(row) or row in body) - 1]
    width = max(map(len, table.rows))
    for place, heading in enumerate(["Zeichnung", "Lot code", ""][: chance.randint(1, 3)], width):
        for row in body:
            row += [""] * (place - len(row)) + [
                chance.choice(["", "◆", f"=A{chance.random():.4f}", "two\nlines", "<b>&"])
            ]
        header += [""] * (place - len(header)) + [heading]
    return table


@pytest.mark.parametrize("seed", range(36))
def test_every_filled_cell_of_a_messy_sheet_is_in_its_form(owner, seed):
    table = with_more_columns(messy.messy_table(seed), seed)
    sheet = Worksheet.imported(owner, messy.saved(table.rows, messy.FORMATS[seed % 6], table.merged))
    out = "".join("".join(str(text) for row in shown_texts(sheet.form(data_only=True).active) for text in row).split())
    for cell in (cell for row in table.rows for cell in row if cell not in ("", 0)):
        if isinstance(cell, float):
            continue  # a form rounds such a rating, and its RPN follows
        words = "".join(str(cell).split())
        assert re.sub(r"^(\d+)-\D+$", r"\1", words) in out, cell  # "7 - Major" is the rating 7


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    "name", ["merged-cells.xlsx", "title-and-two-row-header.xlsx", "row-per-expert.csv", "canal", "process"]
)
def test_a_form_imports_back_with_nothing_changed(owner, name, layout):
    if name == "canal":
        sheet = Worksheet(owner, owner.create(case(name)))
    else:
        sheet = Worksheet.imported(
            owner, PROCESS_SHEET if name == "process" else (DATA / "worksheets" / name).read_bytes()
        )
    before, book = sheet("GET", "export/"), sheet.form(f"?layout={layout}")
    assert len(book.sheetnames) == 1
    for data in (sheet("GET", f"export/form/?layout={layout}"), saved(book)):
        assert not any(sheet("POST", "imports/", data)["counts"].values())
        assert sheet("GET", "export/") == before
    again = Worksheet.imported(owner, sheet("GET", f"export/form/?layout={layout}"))
    for one, other in zip(shown_texts(again.form().active)[1:], shown_texts(book.active)[1:], strict=True):
        assert one == other


def find(sheet, text):
    return next(cell for row in sheet.iter_rows() for cell in row if cell.value == text)


def test_a_form_has_whole_ratings_formulas_groups_and_print_titles(owner):
    document = weighted({"E1": {"M1": [10, 2, 3], "M2": [10, 4, 4]}, "E2": {"M1": [7, 4, 3], "M2": [7, 4, 4]}}, 3, 1)
    document["failure_modes"][1]["name"] = "Failure M1"
    sheet = Worksheet(owner, owner.create(document))
    sheet.type("M2", {"Detection": "4.5"})
    assert sheet.read("M1", "Severity", "Occurrence", "RPN") == ["9.25", "2.5", "69.38"]
    values, formulas = sheet.form(data_only=True).active, sheet.form().active
    first = find(values, "Failure M1").row
    assert shown_texts(values)[first - 1 : first + 1] == [["Failure M1", 9, 3, 3, 81, "L"], [4, 4.5, 162, "H"]]
    assert formulas.cell(first + 1, find(values, "RPN").column).value == f"=F{first}*G{first + 1}*H{first + 1}"
    assert {f"B{first}:B{first + 1}", f"F{first}:F{first + 1}"} <= set(map(str, values.merged_cells.ranges))
    assert (values.print_title_rows, values.page_setup.orientation) == (f"${first - 2}:${first - 1}", "landscape")
    assert "rounded half up" in shown_texts(values)[-1][0]
    assert "own, aiag-4" in sheet("GET", "export/form/?layout=x", expect=400)["detail"]


def test_the_standard_forms_put_each_column_under_its_own_heading(process):
    process("POST", "actions/", {"failure_mode": "M1", "title": "X-ray all", "kind": "detective", "owner": "Lab"})
    form = process.form("?layout=aiag-vda").active
    row = find(form, "Damp wire").row
    under = {cell.value: form.cell(row, cell.column).value for cell in form[row - 1][::-1]}
    assert [under[heading] for heading in ("Process step", "Current detection controls", "AP", "Gauge")] == [
        "Welding",
        "Visual check",
        "H",
        "G-17",
    ]
    assert [under[heading] for heading in ("Prevention action", "Detection action", "Responsible")] == [
        "Add a wire heater\n–", "–\nX-ray all", "Welding lead\nLab",
    ]  # fmt: skip
    header = [text for line in shown_texts(form)[: row - 3] for text in line]
    assert header[header.index("Team:") + 1] == "Quality, Welding"


def test_only_what_was_edited_on_a_form_is_read(process):
    book = process.form("?layout=aiag-4")
    process.type("M1", {"Cause": "Wet wire", "O": 7})
    form = book.active
    find(form, "Flow alarm").value = "Flow interlock"
    find(form, "TBD").value = 2
    find(form, "Welding lead").value = "Maintenance"
    assert process("POST", "imports/", saved(book), 409)["code"] == "needs-confirmation"
    process("POST", "imports/?confirm=true", saved(book))
    assert process.read("M1", "Cause", "O", "Responsibility") == ["Wet wire", "7", "Maintenance"]
    assert process.read("M2", "Prevention controls", "Detection controls") == ["Flow interlock", "X-ray of 1 in 50"]
    assert process.read("M3", "D", "RPN") == ["2", "30"]
    assert len(process("GET", "actions/")["results"]) == 1


def test_another_projects_form_adds_its_rows(process, plain):
    assert plain("POST", "imports/", process("GET", "export/form/"))["counts"]["failure_modes"] == 3
    assert plain.read("M4", "Failure mode", "Gauge", "S") == ["Weld is porous", "G-17", "9"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("Weld is porous", "Weld is porrous"),
        ("Damp wire", "Dmap wire"),
        ("Coating", "Coatings"),
        ("Add a wire heater", "Add a wire heaters"),
    ],
)
def test_a_mended_typo_updates_its_row(owner, old, new):
    misspelt = [[new if cell == old else cell for cell in row] for row in PROCESS_SHEET]
    sheet = Worksheet.imported(owner, misspelt)
    counts = sheet("POST", "imports/?confirm=true", workbook(PROCESS_SHEET))["counts"]
    assert counts["failure_modes"] == 0
    assert sheet.rows() == Worksheet.imported(owner, PROCESS_SHEET).rows()


def test_the_same_sheet_again_undoes_no_progress_and_a_new_row_is_no_typo(process):
    process("PATCH", f"actions/{process('GET', 'actions/')['results'][0]['id']}/", {"status": "in-progress"})
    assert not any(process("POST", "imports/", workbook(PROCESS_SHEET))["counts"].values())
    assert process.read("M1", "Status") == ["In progress"]
    longer = copy.deepcopy(PROCESS_SHEET)
    longer.insert(7, ["Coat too thick" if cell == "Coat too thin" else cell for cell in longer[6]])
    assert process("POST", "imports/", workbook(longer))["counts"]["failure_modes"] == 1


def test_a_project_from_before_gets_its_lost_columns_by_importing_again(owner, process):
    document = process("GET", "export/")
    del document["worksheet"]
    for mode in document["failure_modes"]:
        del mode["cells"]
    old = Worksheet(owner, owner.create(document))
    assert [old("POST", "imports/", workbook(PROCESS_SHEET))["adds_text"] for _ in range(2)] == [True, False]
    assert old.read("M1", "Class", "Prevention controls", "Detection controls") == ["CC", "Dry store", "Visual check"]


def test_a_column_that_identifies_experts_is_not_kept(owner):
    rows = [["Expert", "Email", "Failure mode", "Drawing", "S", "O", "D"]]
    rows += [
        [who, f"{who}@example.org", mode, f"D-{mode}", 5, 5, 5]
        for who in ("Design", "Test")
        for mode in ("Leak", "Jam")
    ]
    sheet = Worksheet.imported(owner, rows)
    assert sheet.read("M1", "Drawing") == ["D-Leak"]
    assert "example.org" not in str(sheet("GET", "export/"))


def test_a_new_row_keeps_each_text_in_its_own_column(process):
    row = [
        "30",
        "Packing",
        "Protect",
        "No dents",
        "Dented",
        "",
        "Complaint",
        "4",
        "",
        "Dropped",
        "",
        "2",
        "Final look",
        "4",
        "32",
    ]
    process("POST", "imports/", workbook([*PROCESS_SHEET[:7], row]))
    headings = "Local effect", "End effect", "Prevention controls", "Detection controls"
    assert process.read("M4", *headings) == ["", "Complaint", "", "Final look"]


def test_a_form_of_a_namesake_project_edits_no_row(owner):
    one, other = (
        Worksheet.imported(owner, [["Failure mode", "S", "O", "D"], [name, 2, 3, 4]]) for name in ("Leaks", "Rattles")
    )
    assert other("POST", "imports/", one("GET", "export/form/"))["counts"]["failure_modes"] == 1


def test_an_old_form_undoes_nothing_however_often_it_is_imported(process):
    process.type("M1", {"D'": 3})
    process("POST", "actions/", {"failure_mode": "M1", "title": "X-ray all", "kind": "detective"})
    book = process.form("?layout=aiag-vda")
    form = book.active
    header = process("GET", "worksheet/")["header"]
    header[-1]["value"] = "2028-01-01"
    process("PATCH", "worksheet/", {"header": header, "notes": []})
    process.change(delete=["M3"])
    columns = process.columns()
    find(form, "PF-204").value = "PF-205"
    cause = find(form, "Damp wire")
    next(cell for cell in form[cause.row] if cell.value == 3).value = 6
    form.cell(cause.row + 3, cause.column, "Bent jig")
    form.cell(cause.row + 3, cause.column - 1, "Weld is short")
    for _ in range(2):
        process("POST", "imports/?confirm=true", saved(book))
    sheet = process("GET", "worksheet/")
    assert ([field["value"] for field in sheet["header"]][1::2], sheet["notes"]) == (["PF-205", "2028-01-01"], [])
    assert [row["cells"]["cause"] for row in process.rows().values()] == ["Damp wire", "Gas flow too low", "Bent jig"]
    assert (process.read("M1", "D'", "RPN'"), process.columns()) == (["6", "108"], columns)


def test_columns_that_were_swapped_on_a_form_keep_their_meanings(process):
    book = process.form()
    form = book.active
    one, other = find(form, "Prevention controls"), find(form, "Detection controls")
    for row in range(one.row, one.row + 4):
        a, b = form.cell(row, one.column), form.cell(row, other.column)
        a.value, b.value = b.value, a.value
    assert not any(process("POST", "imports/", saved(book))["counts"].values())


def test_the_levels_of_a_seven_step_sheet_come_out_under_their_own_headings(owner):
    cells = {
        "1. Process Item System, Subsystem, Part Element or Name of Process": "Motor line",
        "2. Process Step Station No. and Name of Focus Element": "Pressing",
        "3. Process Work Element 4M Type": "Machine",
        "1. Function of the Process Item": "Make motors",
        "2. Function of the Process Step and Product Characteristic": "Seat the bearing",
        "2. Failure Mode (FM) of the Process Step": "Too deep",
    }
    sheet = Worksheet.imported(owner, [[*cells, "S", "O", "D"], [*cells.values(), 8, 3, 4]])
    form = sheet.form("?layout=aiag-vda").active
    assert [form.cell((cell := find(form, text)).row - 1, cell.column).value for text in cells.values()] == [
        "Process item", "Process step", "Process work element", "Function of the process item",
        "Function of the process step and product characteristic", "Failure mode",
    ]  # fmt: skip
