"""Weights that somebody gave are never ignored."""

import pytest

import engine
from tests.cases import codes, column, order, run, small_document, step

ROWS = [[10, 2, 2], [2, 9, 9], [5, 5, 5]]
WITH_WEIGHTS = [key for key, method in engine.METHODS.items() if any(o.key == "weights" for o in method.options)]
WITH_OWN_WEIGHTS = ["itara-topsis", "topsis", "multimoora"]


def compared(*pairs):
    return [{"more": more, "less": less, "strength": strength} for more, less, strength in pairs]


def ranked(method, options=None, rows=ROWS, **given):
    return engine.analyse(engine.make_panel(rows, **given), [method], {method: options or {}})["methods"][method]


@pytest.mark.parametrize("method", [*WITH_WEIGHTS, "combined"])
def test_the_factor_that_weighs_a_hundred_times_more_decides(method):
    assert order(ranked(method, factor_weights=[100, 1, 1]))[0] == "M1"


@pytest.mark.parametrize("method", WITH_OWN_WEIGHTS)
@pytest.mark.parametrize(
    ("given", "source"),
    [
        ({"factor_weights": [6, 3, 1]}, "analyst"),
        ({"comparisons": compared(("S", "O", 9), ("S", "D", 9), ("O", "D", 1))}, "comparisons"),
        ({"importance": [["EH", "MH", "MH"]]}, "importance"),
    ],
)
def test_judged_weights_take_the_place_of_a_methods_own(method, given, source):
    found = ranked(method, **given)
    assert (found["weight_source"], found["weights"]) == (source, pytest.approx(ranked("saw", **given)["weights"]))
    assert column(found, "score") == pytest.approx(column(ranked(method, {"weights": found["weights"]}), "score"))


@pytest.mark.parametrize("method", WITH_OWN_WEIGHTS)
def test_the_share_blends_them_and_zero_gives_the_papers_method(method):
    paper = ranked(method)
    assert ranked(method, {"subjective_share": 0}, factor_weights=[100, 1, 1])["ranking"] == paper["ranking"]
    assert ranked(method, {"subjective_share": 0.3})["ranking"] == paper["ranking"]
    blended = ranked(method, {"subjective_share": 0.25}, factor_weights=[1, 0, 0])["weights"]
    assert blended == pytest.approx({key: 0.75 * own + 0.25 * (key == "S") for key, own in paper["weights"].items()})


@pytest.mark.parametrize("method", ["saw", "itara-topsis", "fuzzy-ahp-topsis"])
def test_a_skipped_pair_takes_the_ratio_that_the_others_imply(method):
    found = ranked(method, comparisons=compared(("S", "O", 3), ("O", "D", 3)))
    assert list(found["weights"].values()) == pytest.approx([9 / 13, 3 / 13, 1 / 13])
    assert step(found, "consistency", "Consistency ratio") == pytest.approx(0, abs=1e-9)
    assert "pairs-not-compared" in codes(found)
    assert not {"inconsistent-panel", "inconsistent-expert"} & codes(found)


def test_the_incomplete_matrix_of_bozoki_fulop_and_ronyai():
    """doi:10.1016/j.mcm.2010.02.047"""
    pairs = compared(("a", "b", 1), ("a", "c", 5), ("a", "d", 2), ("b", "c", 3), ("b", "d", 4))
    found = ranked("saw", rows=[[1, 2, 3, 4]], factors="abcd", comparisons=pairs)
    assert list(found["weights"].values()) == pytest.approx([0.3738, 0.3920, 0.0985, 0.1357], abs=5e-5)


def test_a_factor_that_nobody_compared_stands_in_the_middle():
    assert list(ranked("saw", comparisons=compared(("S", "O", 4)))["weights"].values()) == pytest.approx(
        [4 / 7, 1 / 7, 2 / 7]
    )


def test_fuzzy_ahp_takes_the_implied_ratio_as_a_point():
    found = ranked("vikor", comparisons=compared(("S", "O", 3), ("O", "D", 3)))
    lowest, highest = 1 + 8 * 0.15, 1 + 8 * 0.4  # the ends of a strength of 3
    at_least = [(lowest * 9) ** (1 / 3), (lowest / highest) ** (1 / 3), (highest * 9) ** (-1 / 3)]
    at_most = [(highest * 9) ** (1 / 3), (highest / lowest) ** (1 / 3), (lowest * 9) ** (-1 / 3)]
    assert step(found, "fuzzy-weights", "a") == pytest.approx([mean / sum(at_most) for mean in at_least])


def test_a_doubtful_comparison_weighs_less_than_a_sure_one():
    def severity(confidence):
        said = [{"expert": "E1", "more": "S", "less": less, "strength": 7, "confidence": confidence} for less in "OD"]
        return run(small_document(comparisons=said), "z-vikor")["weights"]["S"]

    assert severity("VL") < severity("VH")
