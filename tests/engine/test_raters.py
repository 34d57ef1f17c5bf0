"""Leans, noise and the likely ranks that follow from them."""

import numpy as np
import pytest
from scipy import stats

import engine
from benchmarks.made_up_panels import Kind, coverage
from engine.ranking import prepare
from tests.cases import codes, column, order, panel_of, small_document, weighted

WEIGHTS = [3, 1, 2, 1, 0.5]


def patchy(seed, rows=12):
    """Five experts with leans, each failure mode rated by one to five."""
    chance = np.random.default_rng(seed)
    given = chance.integers(3, 9, (rows, 3)) + chance.integers(-1, 2, (5, 1, 3)) + chance.integers(-1, 2, (5, rows, 3))
    given = given.astype(object)
    given[chance.random((5, rows)).argsort(axis=0) > chance.integers(0, 5, rows)] = None
    return given


def stability(panel, method="rpn", **wanted):
    return engine.analyse(panel, [method], stability=True, **wanted)["methods"][method]


@pytest.mark.parametrize("seed", range(5))
def test_the_model_is_the_least_squares_fit(seed):
    given = patchy(seed)
    model = prepare(engine.make_panel(given, expert_weights=WEIGHTS)).raters
    for factor, fitted in enumerate(model.factors):
        experts, rows = np.nonzero(np.not_equal(given[..., factor], None))
        answers = given[experts, rows, factor].astype(float)
        design = np.hstack([np.eye(5)[experts], np.eye(12)[rows]])
        residue = ((answers - design @ np.linalg.lstsq(design, answers)[0]) ** 2).sum()
        freedom = len(answers) - np.linalg.matrix_rank(design)
        lean = np.linalg.lstsq(np.vstack([design, 2 * np.eye(5, 17)]), [*answers, *[0] * 5])[0][:5]
        lean -= np.average(lean, weights=WEIGHTS)
        assert fitted.freedom == freedom
        assert fitted.noise**2 == pytest.approx((residue + 10 * 1.125**2) / (freedom + 10))
        for row in range(12):
            raters = experts[rows == row]
            shares = np.take(WEIGHTS, raters) / np.take(WEIGHTS, raters).sum()
            assert model.correction[row, factor] == pytest.approx(-shares @ lean[raters], abs=1e-9)
            assert model.scatter[row, factor] == pytest.approx(fitted.noise * np.linalg.norm(shares))


@pytest.mark.parametrize("noise", [0.05, 0.125])
def test_one_experts_chances_match_their_closed_form(noise):
    found = stability(engine.make_panel([[6], [5]], factors=["S"], noise=noise), top_k=1)
    chance = stats.norm.cdf(1 / (9 * noise * 2**0.5))
    assert found["stability"][0]["in_top"] == pytest.approx(chance, abs=3 * (chance * (1 - chance) / 1000) ** 0.5)
    assert codes(found) >= {"one-expert"}


@pytest.mark.parametrize("seed", range(3))
def test_ranges_hold_the_rank_shown_and_chances_sum_to_k(seed):
    panel = engine.make_panel(patchy(seed), expert_weights=WEIGHTS)
    for result in engine.analyse(panel, stability=True, top_k=4)["methods"].values():
        assert sum(row["in_top"] for row in result["stability"]) == pytest.approx(4)
        assert all(
            s["best"] <= r["rank"] <= s["worst"] for s, r in zip(result["stability"], result["ranking"], strict=True)
        )


def test_eight_rows_that_tie_share_the_first_three():
    found = stability(engine.make_panel([[10, 10, 10]] * 8 + [[1, 1, 1]]), "action-priority")
    assert [row["in_top"] for row in found["stability"]] == pytest.approx([3 / 8] * 8 + [0], abs=0.02)


def test_the_order_of_experts_and_rows_changes_no_range():
    ratings = {f"E{e}": {f"M{n}": row.tolist() for n, row in enumerate(rows)} for e, rows in enumerate(patchy(1))}
    document = weighted(ratings, *WEIGHTS)
    backwards = document | {part: document[part][::-1] for part in ("experts", "failure_modes", "factors", "ratings")}
    one, other = (
        {row["failure_mode"]: (row["best"], row["worst"], row["in_top"]) for row in stability(panel_of(d))["stability"]}
        for d in (document, backwards)
    )
    assert one == other


def test_more_raters_narrow_the_ranges():
    rows = np.random.default_rng(0).integers(2, 10, (20, 3))
    found = [stability(engine.make_panel([rows] * experts))["stability"] for experts in (1, 2, 8)]
    one, two, eight = (sum(row["worst"] - row["best"] for row in ranges) for ranges in found)
    assert one > two > eight > 0


def gloomy(**more):
    """E1 rates three steps above E2, as the common rows show."""
    common = {f"C{n}": [2 + n % 2] * 3 for n in range(12)}
    ratings = {
        "E1": {key: [value + 3 for value in values] for key, values in common.items()} | {"A": [8, 8, 8]},
        "E2": common | {"B": [7, 7, 7]},
    }
    return small_document(ratings, **more)


def test_a_lean_that_decides_the_top_is_named_and_can_be_evened_out():
    found = stability(panel_of(gloomy()), top_k=1)
    notice = next(notice for notice in found["notices"] if notice["code"] == "lean-decides")
    assert (order(found)[0], notice["failure_modes"]) == ("A", ["B", "A"])
    assert column(found, "raters", ["A", "B", "C0"]) == [1, 1, 2]
    evened = stability(panel_of(gloomy(settings={"even_out_lean": True})), top_k=1)
    lean = 12 * 3 / (2 * 12 + 8)
    assert column(evened, "score", ["B", "A", "C0"]) == pytest.approx([(7 + lean) ** 3, (8 - lean) ** 3, 3.5**3])
    assert "lean-decides" not in codes(evened)


def test_evening_out_changes_nothing_where_everybody_rated_everything():
    given = np.random.default_rng(3).integers(1, 11, (5, 9, 3))
    plain, evened = (
        engine.analyse(engine.make_panel(given, expert_weights=WEIGHTS, even_out_lean=on)) for on in (False, True)
    )
    assert [m["ranking"] for m in plain["methods"].values()] == [m["ranking"] for m in evened["methods"].values()]


def test_one_rater_a_row_is_said_to_rest_on_assumptions():
    found = stability(panel_of(small_document({"E1": {"M1": [9, 9, 9]}, "E2": {"M2": [8, 8, 8]}})), top_k=1)
    assert codes(found) >= {"noise-assumed", "leans-unknown"}
    assert 0.6 < found["stability"][0]["in_top"] < 0.9


def test_an_expert_of_weight_0_is_no_rater():
    ratings = {"E1": {"M1": [6, 6, 6], "M2": [5, 5, 5]}, "E2": {"M1": [1, 9, 1], "M2": [5, 5, 5]}}
    found, alone = (
        stability(panel_of(weighted(ratings, 1, 0))),
        stability(panel_of(small_document({"E1": ratings["E1"]}))),
    )
    assert (column(found, "raters"), found["stability"]) == ([1, 1], alone["stability"])


@pytest.mark.parametrize("kind", [Kind(1, 1), Kind(8, 1), Kind(3, 3, scale="five-grade")], ids=str)
def test_ranges_hold_a_large_panels_rank(kind):
    for method, (held, width) in coverage(kind, panels=6).items():
        assert held >= 0.85, method
        assert width < 0.6 * kind.rows, method
