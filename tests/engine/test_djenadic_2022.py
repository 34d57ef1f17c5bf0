import pytest
from numpy.testing import assert_allclose

import engine
from tests.cases import case, column, published, run, step

EXCAVATOR, PAPER = case("excavator"), published("excavator")
METHOD = "fuzzy-ahp-topsis"


def first_weak_point(**more):
    shares = [[[expert[key] for key in "OSD"]] for expert in PAPER["experts_on_P1_1"]["shares"]]
    panel = engine.make_panel(shares, scale="five-grade", factors=list("OSD"), **more)
    return engine.analyse(panel, [METHOD])["methods"][METHOD]


def test_mean_shares():
    assert_allclose(step(first_weak_point(), "pooled").reshape(3, 5), PAPER["experts_on_P1_1"]["mean"], atol=1e-12)


def test_ahp():
    table = PAPER["ahp"]
    result = first_weak_point(comparisons=table["comparisons"])
    assert_allclose(list(result["weights"].values()), table["weights"], atol=table["tolerance"], rtol=0)
    expected = [table["lambda_max"], table["consistency_ratio"]]
    assert_allclose(step(result, "consistency"), expected, atol=table["tolerance"], rtol=0)


def test_comparisons_for_one_failure_mode_give_its_own_weights():
    result = first_weak_point(comparisons=[answer | {"failure_mode": "M1"} for answer in PAPER["ahp"]["comparisons"]])
    assert_allclose(step(result, "row-weights", *"OSD"), PAPER["ahp"]["weights"], atol=0.001, rtol=0)
    assert result["ranking"][0]["score"] == pytest.approx(PAPER["topsis"]["score"][0], abs=0.001)
    assert list(result["weights"].values()) == pytest.approx([1 / 3] * 3)


def test_profile():
    table = PAPER["profile_of_P1_1"]
    assert_allclose(step(run(EXCAVATOR, METHOD), "profile")[0], table["values"], atol=table["tolerance"], rtol=0)


def test_grades():
    table, result = PAPER["grades"], run(EXCAVATOR, METHOD)
    assert_allclose(step(result, "grades", *"ABCDE"), table["values"], atol=table["tolerance"], rtol=0)
    assert [list(row.values()) for row in column(result, "grades")] == step(result, "grades", *"ABCDE").tolist()


@pytest.mark.parametrize("name", ["topsis", "min_max", "min_max_unweighted", "max_min", "max_min_unweighted"])
def test_scores_and_dispersion(name):
    table, composition = PAPER[name], name.removesuffix("_unweighted").replace("_", "-")
    result = run(EXCAVATOR, METHOD, composition=composition, weighted="unweighted" not in name)
    rows = 10 if name == "topsis" else 9  # the printed shares of P2.6 sum to 1.08
    for field in ("score", "dispersion"):
        assert_allclose(column(result, field)[:rows], table[field][:rows], atol=table["tolerance"], rtol=0)
