import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.stats import spearmanr

import engine
from engine.fuzzy.trapezoid import centroid
from engine.weights.fuzzy_ahp import defuzzify
from tests.cases import case, column, order, published, run, step

PAPER = published("geothermal")


def crisp(table, method, **options):
    panel = engine.make_panel(table, factors=list("OSD"), factor_weights=PAPER["fuzzy_weights"]["weights"])
    return engine.analyse(panel, [method], {method: options})["methods"][method]


def test_fuzzy_weights():
    table = PAPER["fuzzy_weights"]
    trapezoids = np.array(table["trapezoids"]).T
    assert_allclose(centroid(trapezoids), table["centroids"], atol=table["tolerance"], rtol=0)
    assert_allclose(defuzzify(trapezoids), table["weights"], atol=table["tolerance"], rtol=0)


def test_entropy_weights():
    result, table = crisp(PAPER["defuzzified"]["values"], "vikor"), PAPER["entropy_of_defuzzified"]
    assert_allclose(step(result, "weights", "Entropy"), table["entropy"], atol=table["tolerance"], rtol=0)
    assert_allclose(step(result, "weights", "From ratings"), table["weights"], atol=table["tolerance"], rtol=0)


@pytest.mark.parametrize(("share", "expected"), PAPER["vikor_of_defuzzified"]["rank_by_subjective_share"].items())
def test_vikor_on_the_defuzzified_table(share, expected):
    ranks = column(crisp(PAPER["defuzzified"]["values"], "vikor", subjective_share=float(share)), "rank")
    assert spearmanr(ranks, expected).statistic >= 0.98
    assert np.argsort(ranks)[:4].tolist() == np.argsort(expected)[:4].tolist()


def test_z_vikor_from_the_experts_answers():
    result = run(case("geothermal"), "z-vikor")
    expected = [rank for number, rank in enumerate(PAPER["z_vikor"]["rank"], 1) if number != 21]
    assert spearmanr(column(result, "rank"), expected).statistic >= 0.98
    assert order(result)[:3] == ["PFM24", "PFM5", "PFM8"]
    assert order(result)[-1] == result["compromise_set"][0] == "PFM23"


def test_rpn():
    table = PAPER["rpn"]
    assert column(crisp(np.array([table[key] for key in "OSD"]).T, "rpn"), "score") == table["score"]
