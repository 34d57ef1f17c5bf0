import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.cases import case, column, published, run, step

CANAL, PAPER = case("canal"), published("canal")
RESULT = run(CANAL, "ivif-multimoora")


def test_pooled_ratings():
    table = PAPER["pooled"]
    assert_allclose(step(RESULT, "pooled").reshape(11, 3, 4), table["values"], atol=table["tolerance"], rtol=0)


def test_subjective_weights():
    table = PAPER["subjective_weights"]
    assert_allclose(step(RESULT, "importance", "Score"), table["score"], atol=table["tolerance"], rtol=0)
    assert_allclose(step(RESULT, "weights", "Judged"), table["weights"], atol=table["tolerance"], rtol=0)


def test_objective_weights():
    table = PAPER["objective_weights"]
    assert_allclose(step(RESULT, "weights", "From ratings"), table["weights"], atol=table["tolerance"], rtol=0)


@pytest.mark.parametrize(
    ("name", "columns"), [("ratio_system", "abcd"), ("reference_point", ["Distance"]), ("multiplicative_form", "abcd")]
)
def test_partial_rankings(name, columns):
    table, key = PAPER[name], name.replace("_", "-")
    assert_allclose(step(RESULT, key, *columns), table["values"], atol=table["tolerance"], rtol=0)
    assert step(RESULT, key, "Rank").tolist() == table["rank"]


def test_final_ranking():
    assert column(RESULT, "rank") == PAPER["ivif_multimoora"]["rank"]


@pytest.mark.parametrize("weights", PAPER["weight_cases"]["weights"])
def test_weight_cases_weigh_the_pooled_ratings(weights):
    result = run(CANAL, "ivif-multimoora", weights=dict(zip("OSD", weights, strict=True)))
    expected = np.einsum("mfc,f->mc", PAPER["pooled"]["values"], weights)
    assert_allclose(step(result, "ratio-system", *"abcd"), expected, atol=PAPER["pooled"]["tolerance"], rtol=0)
