"""What the customer's form must and must not say."""

from django.utils import timezone

from tests.cases import small_document
from tests.worksheet.sheets import Worksheet, shown_texts

SHEET = [
    ["Failure mode", "S", "O", "D", "Recommended action", "Responsibility & Target Completion Date", "Actions taken"],
    ["Weld breaks", 10, 3, 4, "Add a fixture", "Welding lead 2027-02-15", ""],
    ["Coat is thin", 5, 3, 4, "", "", ""],
]


def test_a_top_severity_that_is_averaged_away_is_flagged_until_it_is_settled(owner):
    sheet = Worksheet.imported(owner, SHEET)
    for number, (first, second) in enumerate([(10, 9), (5, 5), (8, 5)]):
        sheet("POST", "experts/", {"key": f"X{number}"})
        owner.answer(sheet.project, f"X{number}", {"M1": [first], "M2": [second]})
        flagged = [key for key in ("M1", "M2") if "severity-averaged" in sheet.checks(key)]
        assert flagged == ["M1", "M2"][:number]  # with two answers, the flag would give one of them away
    assert "still open" in sheet.person.page(f"{sheet.project}revisions/")
    owner.type_ratings(sheet.project, "M1", S=10)
    assert "severity-averaged" not in sheet.checks("M1")


def test_a_standard_form_has_status_and_dates_and_no_costs(owner):
    sheet = Worksheet.imported(owner, SHEET)
    (action,) = sheet("GET", "actions/")["results"]
    assert (action["owner"], action["due"]) == ("Welding lead", "2027-02-15")
    sheet("PATCH", f"actions/{action['id']}/", {"status": "done", "cost": 98765, "expected": {"O": 1}})
    sheet.type("M1", {"Actions taken": "Fixture in use"})
    assert sheet.read("M1", "Status") == ["Done"]
    sheet("POST", "revisions/", {"reason": "For the customer"})

    def texts():
        return [str(cell) for row in shown_texts(sheet.form("?layout=aiag-vda").active) for cell in row]

    assert {"Done", "2027-02-15", str(timezone.localdate())} <= set(texts())
    assert [text for text in texts() if "98" in text or text == "O 1" or "Not released" in text] == []
    sheet.type("M2", {"S": 6})
    assert any("Not released" in text for text in texts())


def test_a_mean_is_shown_rounded_half_up(owner):
    path = owner.create(small_document({f"E{n}": {"M1": [4 + (n == 0), 2, 1]} for n in range(4)}))
    owner.result(path)
    assert ">4.3<" in owner.page(f"{path}summary/")
