import numpy as np
import pytest
from scipy import stats

import engine
from engine.insight.agreement import concordance, influence, kendalls_w, leans, spearman, without_expert
from engine.insight.sensitivity import sensitivity, what_if
from engine.insight.stability import draw_count
from engine.ranking import prepare
from engine.ranks import rank
from tests.cases import case, panel_of, run


def made_up(seed, experts=4, rows=9):
    return np.random.default_rng(seed).integers(1, 6, (experts, rows, 3))


@pytest.mark.parametrize("seed", range(20))
def test_kendalls_w_and_spearman_agree_with_scipy_under_ties(seed):
    table = made_up(seed)[..., 0].astype(float)
    experts, rows = table.shape
    assert kendalls_w(table) == pytest.approx(stats.friedmanchisquare(*table.T).statistic / (experts * (rows - 1)))
    assert spearman(rank(table[0]), rank(table[1])) == pytest.approx(stats.spearmanr(table[0], table[1]).statistic)


def test_agreement_on_nothing_is_undefined():
    assert kendalls_w(np.ones((3, 4))) is None
    assert kendalls_w(np.array([[1.0, 2]])) is None
    assert spearman(np.array([1, 1]), np.array([1, 2])) is None


def test_concordance_counts_only_experts_who_rated_every_row():
    ratings = [[[1, 1, 1], [2, 2, 2]], [[3, 4, 3], [4, 3, 4]], [[9, 9, 1], [None, None, 5]]]
    found = concordance(prepare(engine.make_panel(ratings)).panel)
    assert found == {"S": {"w": 1, "experts": 2}, "O": {"w": 0, "experts": 2}, "D": {"w": 1, "experts": 3}}


def test_lean_and_influence():
    study = prepare(engine.make_panel([[[4] * 3, [3] * 3], [[4] * 3, [3] * 3], [[4] * 3, [9] * 3]]))
    assert leans(study.panel) == pytest.approx([-1.5, -1.5, 3])
    assert influence(study, "rpn", 1, without_expert(study.panel, 2)) == {"enters": ["M1"], "leaves": ["M2"]}
    assert influence(study, "rpn", 1, without_expert(study.panel, 0)) == {"enters": [], "leaves": []}


def test_one_seed_gives_one_result_whichever_methods_run():
    panel = engine.make_panel(made_up(1))
    everything = engine.analyse(panel, stability=True, seed=7)
    assert engine.analyse(panel, stability=True, seed=7) == everything
    assert engine.analyse(panel, stability=True, seed=8) != everything
    for key, result in everything["methods"].items():
        assert engine.analyse(panel, [key], stability=True, seed=7)["methods"][key] == result
        assert [row["failure_mode"] for row in result["stability"]] == [r["failure_mode"] for r in result["ranking"]]
        assert all(1 <= row["best"] <= row["median"] <= row["worst"] <= 9 for row in result["stability"])


def test_large_projects_get_fewer_draws_but_never_under_a_hundred():
    assert [draw_count(rows) for rows in (1, 500, 2000, 10_000)] == [1000, 1000, 250, 100]


def test_the_turbines_w_plus_sweep_is_the_published_one():
    sweeps = sensitivity(prepare(panel_of(case("turbine")), case("turbine").get("options")), "itara-topsis")
    sweep = next(sweep for sweep in sweeps if sweep["key"] == "w_plus")
    ranks = dict(zip(sweep["values"], sweep["ranks"]["M3"], strict=True))
    assert [ranks[tenth / 10] == 1 for tenth in range(1, 10)] == [True] * 6 + [False] * 3
    at, leader = sweep["change"]["at"], sweep["change"]["leader"]
    firsts = [run(case("turbine"), "itara-topsis", w_plus=w)["ranking"][0]["failure_mode"] for w in (at - 1e-3, at)]
    assert firsts == ["M3", leader]


@pytest.mark.parametrize("method", ["itara-topsis", "ivif-multimoora", "z-vikor", "fuzzy-ahp-topsis", "saw", "vikor"])
def test_a_weight_sweep_equals_ranking_again_with_those_weights(method):
    study = prepare(engine.make_panel(made_up(2)))
    sweep, own = sensitivity(study, method)[0], study.outcome(method).moving_weights
    for place in (3, 15):
        share = sweep["values"][place]
        weights = dict(zip("SOD", [share, *(1 - share) * own[1:] / own[1:].sum()], strict=True))
        again = {row["failure_mode"]: row["rank"] for row in what_if(study, method, weights)}
        assert {key: ranks[place] for key, ranks in sweep["ranks"].items()} == again


@pytest.mark.parametrize("ratings", [[[5, 5, 5]], [[1, 1, 1]] * 3, [[[10, 10, None]] * 2, [[10, None, 10]] * 2]])
def test_degenerate_panels_have_insights_too(ratings):
    panel = engine.make_panel(ratings)
    for key, result in engine.analyse(panel, stability=True)["methods"].items():
        assert {row["best"] for row in result["stability"]} == {1}
        assert sum(row["in_top"] for row in result["stability"]) == pytest.approx(len(result["ranking"]))
        assert all(sweep["change"] is None for sweep in sensitivity(prepare(panel), key))


@pytest.mark.parametrize("name", ["turbine", "canal", "geothermal", "excavator"])
def test_every_sweep_starts_from_the_leader_of_the_ranking(name):
    study = prepare(panel_of(case(name)), case(name).get("options"))
    for key in study.outcomes(list(study.methods)):
        first = run(case(name), key)["ranking"][0]["failure_mode"]
        assert {sweep["leader"] for sweep in sensitivity(study, key)} <= {first}
