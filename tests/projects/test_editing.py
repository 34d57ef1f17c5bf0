"""An edit never drops or reinterprets an answer without asking."""

import pytest

from fmeaweb.formats.pasted_list import read_pasted_list
from tests.cases import small_document


@pytest.mark.parametrize(
    ("rows", "key", "lost"), [("failure-modes", "M1", 3), ("factors", "S", 3), ("experts", "E1", 9)]
)
def test_deleting_says_how_many_answers_go(owner, rows, key, lost):
    project = owner.create()
    row = owner.row(f"{project}{rows}/", key)
    assert f"{lost} answers would be deleted" in owner("DELETE", row, expect=409)["affected"][0]
    assert f"{lost} answers would be deleted" in owner.post(f"{row}delete/")
    assert len(owner("GET", f"{project}export/")["ratings"]) == 9
    owner("DELETE", f"{row}?confirm=true", expect=204)
    assert len(owner("GET", f"{project}export/")["ratings"]) == 9 - lost


def test_a_new_scale_asks_and_then_converts(owner):
    project = owner.create(small_document({"E1": {"M1": [10, 1, 4]}}))
    assert "3 ratings on 1-10" in owner("PATCH", project, {"scale": "five-grade"}, 409)["detail"]
    assert owner("GET", project)["scale"] == "1-10"
    owner("PATCH", f"{project}?confirm=true", {"scale": "five-grade"})
    values = [rating["value"] for rating in owner("GET", f"{project}export/")["ratings"]]
    assert values == ["A", "E", pytest.approx({"D": 2 / 3, "C": 1 / 3})]


def test_rewording_a_factor_asks_once_there_are_answers(owner):
    project = owner.create()
    owner("PATCH", owner.row(f"{project}factors/", "S"), {"terms": {"1": {"label": "Deadly"}}}, 409)
    factor = owner.row(f"{project}factors/", "S")
    assert "3 answers under the old wording" in owner.post(factor, name="Harm", key="S")
    assert owner("GET", factor)["name"] == "Severity"
    owner.post(factor, name="Harm", key="S", confirm="yes")
    assert owner("GET", factor)["name"] == "Harm"


def test_options_and_weights_follow_their_factor(owner):
    options = {"saw": {"weights": {"S": 1, "O": 2, "D": 3}}, "rpn": {"factors": ["S", "D"]}}
    project = owner.create(small_document(options=options))
    owner("PATCH", owner.row(f"{project}failure-modes/", "M1"), {"weights": {"S": 1, "O": 1, "D": 2}})
    owner("PATCH", owner.row(f"{project}factors/", "D") + "?confirm=true", {"key": "X"})
    owner("DELETE", owner.row(f"{project}factors/", "S") + "?confirm=true")
    exported = owner("GET", f"{project}export/")
    assert exported["options"] == {"saw": {"weights": {"O": 2, "X": 3}}, "rpn": {"factors": ["X"]}}
    assert exported["failure_modes"][0]["weights"] == {"O": 1, "X": 2}
    assert len(owner("POST", f"{project}factors/", {"name": "Cost"}, 409)["affected"]) == 2


def test_a_pasted_list_drops_bullets_and_keeps_cells():
    assert read_pasted_list('- Leak\r\n\r\n2. "Big" crack\n3.5 V rail sags') == [
        {"name": "Leak"},
        {"name": '"Big" crack'},
        {"name": "3.5 V rail sags"},
    ]
    assert read_pasted_list('Leak\tSeal\t"Wear\nor heat"') == [
        {"name": "Leak", "item": "Seal", "cause": "Wear\nor heat"}
    ]


def test_a_rerating_follows_a_renamed_factor_and_a_new_scale(owner):
    project = owner.create(small_document({"E1": {"M1": [10, 10, 10]}}))
    owner("POST", f"{project}reratings/", {"failure_mode": "M1", "values": {"O": 4}})
    owner("PATCH", owner.row(f"{project}factors/", "O") + "?confirm=true", {"key": "F"})
    assert owner.pooled(project)["M1"] == [10, 4, 10]
    owner("PATCH", f"{project}?confirm=true", {"scale": "1-4"})
    assert owner.pooled(project)["M1"] == [4, 2, 4]
