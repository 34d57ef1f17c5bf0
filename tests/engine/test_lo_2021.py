import pytest
from numpy.testing import assert_allclose

from tests.cases import case, codes, column, order, published, run, step

TURBINE, PAPER = case("turbine"), published("turbine")


def test_itara_weights():
    result, table = run(TURBINE, "itara-topsis"), PAPER["itara"]
    for name, key in (("Gap norm v", "v"), ("Variation cv", "cv"), ("Weight", "weights")):
        assert_allclose(step(result, "weights", name), table[key], atol=table["tolerance"], rtol=0)
    assert_allclose(list(result["weights"].values()), table["weights"], atol=table["tolerance"], rtol=0)


@pytest.mark.parametrize(("key", "name"), [("near-low", "grey_to_lowest_risk"), ("near-high", "grey_to_highest_risk")])
def test_grey_coefficients(key, name):
    found, table = step(run(TURBINE, "itara-topsis"), key), PAPER[name]
    assert_allclose(found[:, :4], table["coefficients"], atol=table["tolerance"], rtol=0)
    assert_allclose(found[:, 4], table["sum"], atol=table["tolerance"], rtol=0)


@pytest.mark.parametrize(
    ("name", "method", "options"),
    [
        ("itara_topsis", "itara-topsis", {}),
        ("rpn", "rpn", {}),
        ("rpn_with_cost", "rpn", {"factors": ["S", "O", "D", "E"]}),
        ("saw", "saw", {"weights": run(TURBINE, "itara-topsis")["weights"]}),
        ("topsis", "topsis", {}),
    ],
)
def test_scores_and_ranks(name, method, options):
    result, table = run(TURBINE, method, **options), PAPER[name]
    assert_allclose(column(result, "score"), table["score"], atol=table["tolerance"], rtol=0)
    assert column(result, "rank") == table["rank"]


@pytest.mark.parametrize("tenths", range(1, 10))
def test_m3_leads_until_w_plus_reaches_seven_tenths(tenths):
    assert (order(run(TURBINE, "itara-topsis", w_plus=tenths / 10))[0] == "M3") == (tenths <= 6)


def test_the_weights_move_only_the_weighted_form():
    plain, weighted = run(TURBINE, "itara-topsis"), run(TURBINE, "itara-topsis", weighted=True)
    assert column(plain, "score") == column(run(TURBINE, "itara-topsis", alpha=0.1), "score")
    assert (order(plain)[:3], order(weighted)[:3]) == (["M3", "M9", "M4"], ["M9", "M4", "M3"])
    assert "itara-weights-unused" in codes(plain) - codes(weighted)


def test_given_weights_use_the_weighted_form_and_say_so():
    result = run(TURBINE, "itara-topsis", weights={"S": 5, "O": 0, "D": 0, "E": 0})
    assert order(result)[0] == "M4"
    assert result["weights"] == {"S": 1, "O": 0, "D": 0, "E": 0}
    assert codes(result) == {"itara-weighted-form"}
