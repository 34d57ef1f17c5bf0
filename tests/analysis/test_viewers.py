"""A viewer must not be able to work single answers out."""

import csv
import io
import json

import pytest

from tests.cases import small_document, weighted
from tests.formats.reading import exported, imported

THIRD = {"M2": ["A", "C", "E"]}


def seen_by_a_viewer(owner, pair, name):
    ratings = {"E1": {"M1": [pair[0], "B", "B"]} | THIRD, "E2": {"M1": [pair[1], "B", "B"], "M2": ["E", "C", "A"]}}
    path = owner.create(small_document(ratings | {"E3": THIRD}, "five-grade"))
    analysis = f"{path}analyses/{owner.analyse(path)['id']}/"
    viewer = owner.join(path, name, "viewer")
    result = viewer("GET", analysis)["result"]
    fuzzy = [result["methods"][key] for key in ("ivif-multimoora", "z-vikor", "fuzzy-ahp-topsis")]
    assert all("M1" not in step["rows"] for own in fuzzy for step in own["steps"] if step["about"] == "failure_modes")
    assert [row["failure_mode"] for row in fuzzy[2]["ranking"] if "grades" in row] == ["M2"]
    tried = viewer("POST", f"{analysis}what-if/", {"weights": {"S": 1, "O": 2, "D": 1}, "method": "fuzzy-ahp-topsis"})
    assert "grades" not in json.dumps(tried)
    insights = viewer("GET", f"{analysis}insights/")
    assert insights["agreement"]["cells"]["disputed"][1] == [True, False, True]
    owner.type_ratings(path, "M1", O="C")
    factors = viewer("GET", f"{analysis}failure-mode/?key=M1")["factors"]
    before = viewer.rows(f"{path}ratings/")
    owner.type_ratings(path, "M1", S="A")
    return [
        insights["agreement"]["cells"],
        [then["concordance"] for then in insights["rounds"]],
        result.get("noise"),
        [{part: own[part] for part in ("rating", "spread", "range", "answers", "origin")} for own in factors],
        before,
        viewer.rows(f"{path}ratings/"),
        viewer("GET", f"{path}worksheet/answers/?key=M1&factor=S"),
        viewer.page(f"{path}agreement/").split('id="disputed"')[1].split("<form")[0].replace(path, ""),
    ]


def test_two_answers_with_the_same_mean_look_the_same(owner):
    assert seen_by_a_viewer(owner, "AE", "first") == seen_by_a_viewer(owner, "BD", "second")


@pytest.mark.parametrize("kind", ["", "workbook/"])
def test_an_anonymous_export_has_no_weight_and_says_so(owner, kind):
    path = owner.create(weighted({key: {"M1": [s, 1, 1]} for key, s in (("A", 9), ("B", 1), ("C", 5))}, 3, 1, 0))
    data = owner("GET", f"{path}export/{kind}?anonymous=true")
    back = imported(owner, data if kind else json.dumps(data).encode())
    assert [expert["weight"] for expert in owner.rows(f"{back}experts/")] == [1, 1]
    assert (owner("GET", back)["name"], owner.pooled(back)["M1"][0]) == ("Pump (experts weighed equally)", 5)
    assert "give other numbers" in owner.page(f"{path}export/")
    true = owner("GET", f"{path}export/worksheet/?anonymous=true").decode("utf-8-sig")
    assert next(csv.DictReader(io.StringIO(true)))["Severity (S)"] == exported(owner, path)[0]["Severity (S)"] == "7"
