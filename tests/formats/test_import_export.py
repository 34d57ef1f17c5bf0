import io
import zipfile

import openpyxl
import pytest

from tests.cases import case, small_document
from tests.formats.reading import WORKSHEETS, edited, imported, rows_of

SHEET = b"Failure mode,Cause,S,O,D,Action\nLeak,Wear,8,2,5,Add a seal\nLeak,Heat,8,3,3,\nJam,,4,4,4,\n"
TRICKY = ["=1+1", "+A1", "-2", "@x", "'=quoted", "<r>bold</r>", "a_x000D_b", "007", "two\nlines"]


def ranks(person, project):
    methods = person.result(project)["methods"]
    return {key: {row["name"]: row["rank"] for row in method.get("ranking", ())} for key, method in methods.items()}


def test_a_preview_stores_nothing_and_takes_choices(owner):
    preview = owner("POST", "imports/?preview=true&column=C=occurrence&column=D=severity", SHEET, 200)
    assert [row["ratings"] for row in preview["first_rows"]] == [[2, 8, 5], [3, 8, 3], [4, 4, 4]]
    assert owner("POST", "imports/?column=Z=severity", SHEET, 400)["field"] == "columns"
    assert owner.rows("projects/") == []


def test_a_multipart_upload_names_the_project(owner):
    with (WORKSHEETS / "merged-cells.xlsx").open("rb") as file:
        assert owner.client.post("/api/v1/imports/", {"file": file}).json()["name"] == "merged-cells"


def test_importing_again_makes_no_duplicates_and_asks_before_replacing(owner):
    project = imported(owner, SHEET)
    before = owner("GET", f"{project}export/")
    assert not any(owner("POST", f"{project}imports/", SHEET)["counts"].values())
    changed = SHEET.replace(b"Leak,Wear,8", b"Crack,,9,9,9,\nLeak,Wear,7")
    assert owner("POST", f"{project}imports/", changed, 409)["affected"] == ["1 answer would be replaced: M1 S by E1."]
    assert owner("GET", f"{project}export/") == before
    owner("POST", f"{project}imports/?confirm=true", changed)
    assert owner.scores(project) == {"M1": 70, "M2": 72, "M3": 64, "M4": 729}
    assert len(owner("GET", f"{project}export/")["actions"]) == 1


def test_an_import_that_does_not_fit_changes_nothing(owner):
    project = owner.create()
    before = owner("GET", f"{project}export/")
    assert "no factor E" in owner("POST", f"{project}imports/", b"Failure mode,S,O,D,E\nLeak,8,2,5,3", 400)["detail"]
    owner("PATCH", f"{project}rounds/1/", {"closed": True})
    assert owner("POST", f"{project}imports/", SHEET, 409)["code"] == "closed"
    assert owner("GET", f"{project}export/")["failure_modes"] == before["failure_modes"]


@pytest.mark.parametrize("name", ["turbine", "canal", "geothermal", "excavator"])
def test_a_workbook_comes_back_as_the_same_project(owner, name):
    project = owner.create(case(name))
    expected = ranks(owner, project)
    data = owner("GET", f"{project}export/workbook/")
    assert owner("POST", "imports/?preview=true", edited(data, "Notices"))["notices"] == []
    again = imported(owner, data)
    assert owner("GET", f"{again}export/") == owner("GET", f"{project}export/")
    assert ranks(owner, again) == expected
    for kind in ("workbook", "worksheet", "answers"):
        assert not any(owner("POST", f"{project}imports/", owner("GET", f"{project}export/{kind}/"))["counts"].values())
    for kind in ("worksheet", "answers"):
        copy = imported(owner, owner("GET", f"{project}export/{kind}/"), f"?scale={case(name)['scale']}")
        assert ranks(owner, copy)["rpn"] == expected["rpn"]


def test_what_a_project_cannot_take_from_a_document_is_named(owner):
    document = small_document(importance=[{"expert": "E1", "factor": "S", "value": "H"}])
    assert "importance would be left out" in owner("POST", f"{owner.create()}imports/", document, 409)["detail"]


@pytest.mark.parametrize(
    "ratings", [{}, {"E1": {"M1": [5]}}, {"E1": {"M1": [None, 5, 5]}}], ids=["empty", "gaps", "skips"]
)
def test_a_project_with_nothing_to_rank_exports_too(owner, ratings):
    project = owner.create(small_document(ratings))
    again = imported(owner, owner("GET", f"{project}export/workbook/"))
    assert owner("GET", f"{again}export/") == owner("GET", f"{project}export/")
    for kind in ("worksheet", "answers"):
        assert "Severity (S)" in owner("GET", f"{project}export/{kind}/?anonymous=true").decode()
    for page in ("actions/", "evidence/", "history/", "before-after/", "report/"):
        assert "Pump" in owner.page(project + page)


def test_a_workbook_holds_the_ranks_the_working_and_a_chart(owner):
    data = owner("GET", f"{owner.create()}export/workbook/")
    book = openpyxl.load_workbook(io.BytesIO(data))
    assert {"Rankings", "Chart", "Weights", "Answers", "Notices", "ITARA-TOPSIS", "RPN"} < set(book.sheetnames)
    first = dict(zip(*list(book["FMEA"].values)[:2], strict=True))
    assert [first[title] for title in ("Key", "Severity (S)", "Rank by ITARA-TOPSIS", "RPN")] == ["M2", 5, 1, 210]
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(io.BytesIO(data)).namelist()


def test_edits_to_an_exported_workbook_are_read_or_named(owner):
    project = imported(owner, SHEET)
    data = edited(owner("GET", f"{project}export/workbook/"), "FMEA", C2="Drip", G2=10)
    reply = owner("POST", "imports/", edited(data, "Answers", F2=1), 201)
    assert {notice["code"] for notice in reply["notices"]} == {"edited-export", "edits-not-read"}
    assert (reply["first_rows"][0]["name"], reply["first_rows"][0]["ratings"]) == ("Drip", [10, 2, 5])


def test_a_number_typed_over_a_mean_settles_it_and_says_so(owner):
    project = owner.create(small_document({"E1": {"M1": [2, 3, 3]}, "E2": {"M1": [4, 3, 3]}}))
    data = edited(owner("GET", f"{project}export/workbook/"), "FMEA", G2=9)
    assert "would give way to the sheet's number: M1 S" in owner("POST", f"{project}imports/", data, 409)["detail"]
    owner("POST", f"{project}imports/?confirm=true", data)
    assert owner.scores(project) == owner.scores(imported(owner, data)) == {"M1": 81}


def test_a_mistyped_query_or_address_stores_nothing(owner):
    assert owner("POST", "imports/?preveiw=true", SHEET, 400)["field"] == "preveiw"
    assert "slash" in owner("POST", "imports", SHEET, 404)["detail"]
    assert owner.rows("projects/") == []


def test_text_stays_text_in_every_file_and_comes_back(owner):
    document = small_document({"=E": {f"M{n}": [5, 5, 5] for n in range(len(TRICKY))}})
    document["experts"][0]["name"] = "=E"
    for mode, text in zip(document["failure_modes"], TRICKY, strict=True):
        mode["name"] = text
    project = owner.create(document)
    for kind, query in (("workbook", "?sheet=FMEA"), ("worksheet", ""), ("answers", "")):
        data = owner("GET", f"{project}export/{kind}/")
        if kind == "workbook":
            cells = [cell for sheet in openpyxl.load_workbook(io.BytesIO(data)) for row in sheet for cell in row]
            assert "f" not in {cell.data_type for cell in cells}
        else:
            assert not [cell for row in rows_of(data.decode()) for cell in row if cell[:1] in tuple("=+-@")]
        assert [mode["name"] for mode in owner.rows(f"{imported(owner, data, query)}failure-modes/")] == TRICKY


def test_an_anonymous_export_names_nobody_and_ranks_alike(owner):
    document = small_document(
        {"QA-lead": {"M1": [8, 3, 4], "M2": [2, 9, 9]}, "Ops": {"M1": [9, 9, 4], "M2": [3, 3, 3]}}
    )
    document["experts"][0]["email"], document["ratings"][0]["comment"] = "QA-lead@example.org", "As QA-lead, I saw it"
    document["comparisons"] = [
        {"expert": "QA-lead", "more": a, "less": b, "strength": 9} for a, b in ("SO", "OD", "DS")
    ]
    project = owner.create(document)
    expected = ranks(owner, project)
    data = owner("GET", f"{project}export/workbook/?anonymous=true")
    again, packed = imported(owner, data), zipfile.ZipFile(io.BytesIO(data))
    files = [owner("GET", f"{project}export/{kind}?anonymous=true") for kind in ("", "answers/")]
    assert "QA-lead" not in str([*map(packed.read, packed.namelist()), *files, owner("GET", f"{again}export/")])
    assert ranks(owner, again) == expected


def test_a_questionnaire_workbook_imports_as_that_experts_answers(owner):
    asks = {"ask_confidence": True, "ask_shares": True, "ask_importance": True, "ask_comparisons": True}
    project = owner.create(small_document({"E1": {"M1": [], "M2": []}, "E2": {}}, settings=asks))
    path = f"{owner.questionnaire(project)}workbook/"
    blank = owner("GET", path)
    assert len(openpyxl.load_workbook(io.BytesIO(blank))["Ratings"].data_validations.dataValidation) == 6
    data = edited(blank, "Ratings", G5="7 - Major", H5="sure", I5="60% 3, 40% 4", K5="Can't judge", G6=2, M6="Rare")
    data = edited(edited(data, "Importance", C5="VH"), "Comparisons", G5="The second", H5="3 - Moderately more")
    assert "Ratings!I6: “12”" in owner("POST", path, edited(data, "Ratings", I6=12), 400)["detail"]
    assert "someone else" in owner("POST", f"{owner.questionnaire(project, 'E2')}workbook/", data, 400)["detail"]
    assert owner("GET", f"{project}export/")["ratings"] == []
    for route in (path, f"{owner.row(f'{project}experts/', 'E1')}workbook/"):
        assert owner("POST", route, data) == {"answers": 6}
    own = owner("GET", owner.questionnaire(project))
    assert [(r["value"], r["confidence"], r["comment"]) for r in own["ratings"]] == [
        (7, "H", ""),
        ({"3": 0.6, "4": 0.4}, None, ""),
        (None, None, ""),
        (2, None, "Rare"),
    ]
    assert (own["submitted"], own["importance"][0]["value"], own["comparisons"][0]["more"]) == (True, "VH", "O")


def test_an_expert_uploads_their_workbook_on_its_page(owner, client):
    project = owner.create(small_document({"E1": {"M1": []}}))
    page = f"/q/{owner.rows(f'{project}experts/')[0]['token']}/workbook/"
    filled = edited(client.get(f"{page}?download").content, "Ratings", G5=7, H5="Remote", I5="3")
    assert "Saved and submitted: 3 answers" in client.post(page, {"file": io.BytesIO(filled)}).text
    assert owner.scores(project) == {"M1": 42}
