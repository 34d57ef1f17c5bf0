import pytest

from tests.cases import small_document
from tests.formats.reading import imported
from tests.worksheet.sheets import Worksheet

HOURS = {"unit": "h", "best": 1, "worst": 1000, "log": True}


def measured(measure=HOURS, amounts=(10, 1000, 0.5), scale="1-10", **more):
    data = small_document(scale=scale, **more)
    data["factors"].append({"key": "T", "name": "Downtime", "measure": measure})
    data["experts"].append({"key": "Team", "team": True})
    data["ratings"] += [
        {"expert": "Team", "failure_mode": f"M{row}", "factor": "T", "amount": amount}
        for row, amount in enumerate(amounts, 1)
    ]
    return data


def cells(owner, path, part="amount"):
    return [cell[part] for cell in owner.rows(f"{path}ratings/") if cell["factor"] == "T"]


@pytest.mark.parametrize(
    ("measure", "amounts", "places"),
    [
        (HOURS, (10, 5000, 0), [4, 10, 1]),
        ({"unit": "EUR", "best": 0, "worst": 900}, (450, -5, 100), [5.5, 1, 2]),
        ({"unit": "days to fail", "best": 100, "worst": 10}, (90, 5, 100), [2, 10, 1]),
        ({"unit": "", "best": 1000, "worst": 1, "log": True}, (10, 100, 1e9), [7, 4, 1]),
    ],
)
def test_an_amount_stands_at_its_share_of_the_range(owner, measure, amounts, places):
    path = owner.create(measured(measure, amounts, options={"rpn": {"factors": ["S", "T"]}}))
    assert (cells(owner, path), cells(owner, path, "value")) == (list(amounts), places)
    assert owner.scores(path) == pytest.approx({"M1": 8 * places[0], "M2": 5 * places[1], "M3": 2 * places[2]})


def test_amounts_outlast_a_new_range_and_a_new_scale(owner):
    path = owner.create(measured())
    factor = next(row for row in owner.rows(f"{path}factors/") if row["key"] == "T")
    owner.open_form(f"{path}factors/{factor['id']}/").send(worst="100")
    assert cells(owner, path, "value") == [5.5, 10, 1]
    owner("PATCH", f"{path}?confirm=true", {"scale": "1-5"})
    assert (cells(owner, path), cells(owner, path, "value")) == ([10, 1000, 0.5], [3, 5, 1])
    assert "must differ" in owner.open_form(f"{path}factors/{factor['id']}/").send(worst="1").text
    assert "3 values would be deleted" in owner.open_form(f"{path}factors/{factor['id']}/").send(measured=None).text


def test_experts_are_not_asked_and_no_panel_would_move_an_amount(owner):
    data = measured({"unit": "h", "best": 0, "worst": 9}, (5, 5.1, 5.2), options={"rpn": {"factors": ["T"]}})
    path = owner.create(data)
    link = owner.questionnaire(path)
    assert [factor["key"] for factor in owner("GET", link)["factors"]] == ["S", "O", "D"]
    result = owner.analyse(path)["result"]
    assert [(row["best"], row["worst"]) for row in result["methods"]["rpn"]["stability"]] == [(1, 1), (2, 2), (3, 3)]
    owner("POST", f"{link}reopen/")
    owner("PATCH", link, {"ratings": [{"failure_mode": "M1", "factor": "T", "value": 3}]}, 400)
    for page in ("", "result/?key=M2", "summary/", "report/"):
        assert "5.1 h" in owner.page(path + page)


def test_amounts_are_typed_rated_again_and_planned_in_their_unit(owner):
    sheet = Worksheet(owner, path := owner.create(measured(options={"rpn": {"factors": ["S", "T"]}})))
    sheet.type("M1", {"Downtime": "100 h"})
    assert sheet.read("M1", "Downtime", "RPN") == ["100 h", "56"]
    for bad in ("3 days", "-4"):
        sheet.type("M1", {"Downtime": bad}, expect=400)
    assert owner.scores(imported(owner, owner("GET", f"{path}export/form/")))["M1"] == 56
    owner.open_form(f"{path}rate-again/?key=M2").send(factor3="100")
    assert cells(owner, path) == [100, 100, 0.5]
    owner.result(path)
    assert "1,000 h →</span> <strong>100 h" in owner.page(f"{path}before-after/")
    owner.open_form(f"{path}actions/new/").send(failure_mode="M1", title="Spare", cost="5", factor3="10")
    assert owner("GET", f"{path}plan/")["rows"] == [{"failure_mode": "M1", "before": 56, "after": 32}]


@pytest.mark.parametrize("kind", ["document", "workbook", "worksheet", "answers", "form"])
def test_amounts_come_back_from_every_export(owner, kind):
    path = owner.create(measured(amounts=(1234.5, 7, 0.125)))
    data = owner.pages.get(f"/{path}export/{kind}/").content
    back = imported(owner, data)
    found = [cell for cell in owner.rows(f"{back}ratings/") if cell["amount"] is not None]
    assert [(cell["amount"], cell["value"]) for cell in found] == list(
        zip(cells(owner, path), cells(owner, path, "value"), strict=True)
    )


def test_a_column_is_imported_as_amounts(owner):
    text = 'Failure mode;S;O;D;Loss\nLeak;5;4;3;"12.500,50 €"\nJam;4;4;4;800 €\nRust;2;2;2;90000 JPY\n'
    path = imported(owner, text.encode(), "?column=E=amount")
    assert [cell["amount"] for cell in owner.rows(f"{path}ratings/")][3::4] == [12500.5, 800, None]
    assert owner.rows(f"{path}factors/")[-1]["measure"] == {"unit": "€", "best": 0, "worst": 12500.5, "log": False}


def test_amounts_are_taken_from_the_log(owner):
    log = [{"what": "Failure M1", "count": 3, "downtime": 9}, {"what": "failure m1", "count": 2, "downtime": 1}]
    log.append({"what": "Failure M2", "count": 4})
    path = owner.create(measured(amounts=(), failure_log=log))
    factor = owner.row(f"{path}factors/", "T")
    owner.post(f"{factor}amounts/", total="count", years="2")
    assert cells(owner, path) == [2.5, 2, None]
    wanted = {"total": "downtime", "others_are_zero": True}
    owner("POST", f"{factor}amounts/", wanted, 409)
    owner("POST", f"{factor}amounts/?confirm=true", wanted)
    assert cells(owner, path) == [10, 2, 0]


def test_an_unrated_list_with_an_amount_is_still_to_be_rated(owner):
    text = b"```csv\nFailure mode,Downtime (h),Action,Cost\nLeak,120,Spare seal,5\nJam,8,,\nTotal,128,,5\n```"
    sheet = Worksheet(owner, path := imported(owner, text, "?column=B=amount"))
    assert owner.pooled(path) == {"M1": [None, None, None, 10], "M2": [None, None, None, 1.6]}
    sheet.type("M1", {"Expected ratings": "Downtime 8 min"}, expect=400)
    sheet.type("M1", {"Expected ratings": "occurrence 2; Downtime 8 h"})
    assert list(owner.rows(f"{path}actions/")[0]["expected"].values()) == [2, 8]
    assert "does not count" in owner.page(f"{path}plan/")
