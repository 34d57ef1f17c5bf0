"""The fast kernels against slow, literal readings of their definitions."""

import csv
import math
from itertools import combinations, product

import numpy as np
import pytest
from numpy.testing import assert_allclose

import engine
from engine.dominance import net_wins
from engine.fuzzy import grades, ivif
from engine.methods.action_priority import LABELS, action_priority
from engine.methods.vikor import Indexes, compromise_set
from engine.ranks import fuse, rank
from engine.scales import SCALES, conversion
from engine.weights.spread import deviation
from tests.cases import DATA, step


def test_scores_within_the_tolerance_share_the_better_rank():
    assert rank(np.array([0.3, 0.5, 0.1 + 0.2, 0.3 - 1e-8])).tolist() == [2, 1, 2, 4]


def test_conversion_splits_a_share_between_neighbours():
    assert_allclose(SCALES["1-10"].shares(5.59)[4:6], [0.41, 0.59])
    assert_allclose(conversion(SCALES["five-grade"], SCALES["1-10"])[1], [0, 0, 0.75, 0.25, 0, 0, 0, 0, 0, 0])


@pytest.mark.parametrize("fusion", ["dominance", "rank-sum"])
@pytest.mark.parametrize("count", [25, 600])
def test_fusion(fusion, count):
    ranks = rank(np.random.default_rng(count).integers(0, count // 2, (3, count)).astype(float))
    beats, total = np.sign(np.sign(ranks[:, None, :] - ranks[:, :, None]).sum(axis=0)), ranks.sum(axis=0)
    if fusion == "dominance":
        keys = list(zip(-beats.sum(axis=1), total, strict=True))
    else:
        keys = list(zip(total, -(beats * (total == total[:, None])).sum(axis=1), strict=True))
    assert rank(fuse(ranks, fusion)).tolist() == [1 + sum(other < key for other in keys) for key in keys]


def test_deviation_sums_every_pair():
    numbers = np.random.default_rng(1).random((4, 400, 1)).round(1)
    expected = sum(math.dist(a, b) / 2 for a, b in combinations(numbers[..., 0].T.tolist(), 2))
    assert deviation(numbers)[0] == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("composition", "inner", "outer"), [("max-min", min, max), ("min-max", max, min)])
def test_compositions(composition, inner, outer):
    random = np.random.default_rng(2)
    table = grades.memberships(np.moveaxis(random.dirichlet([0.4] * 5, (6, 3)).round(1), -1, 0))
    weights = np.array([[0.25, 0.25, 0.5]] * 3 + [[0.1, 0.6, 0.3]] * 3)
    for row, profile in enumerate(grades.outcome_profile(table, weights, composition).T):
        reached = {}
        for choice in product(*(np.flatnonzero(table[:, row, factor]) for factor in range(3))):
            outcome = math.floor(round(weights[row] @ choice, 6) + 0.5)
            reached.setdefault(outcome, []).append(inner(table[c, row, factor] for factor, c in enumerate(choice)))
        assert profile.tolist() == [outer(reached.get(outcome, [0])) for outcome in range(10)]


def test_algebraic_pooling_by_priority_skips_those_who_did_not_answer():
    ratings = [[["H", None]], [["EL", "L"]], [["VH", "MH"]]]
    panel = engine.make_panel(ratings, scale="nine-term", factors=["S", "O"], expert_weights=[1, 2, 1])
    result = engine.analyse(panel, options={"ivif-multimoora": {"expert_weights": "priority"}})
    number = dict(zip(SCALES["nine-term"].terms, ivif.NINE_TERM_NUMBERS[:, [2, 3, 0, 1]], strict=True))
    expected = []
    for terms, say in ((["H", "EL", "VH"], [1, 2 * 0.6, 0.6 * 0.875]), (["L", "MH"], [2, 0.6])):
        given, shares = np.array([number[term] for term in terms]), np.array(say)[:, None] / sum(say)
        expected += [*1 - ((1 - given[:, :2]) ** shares).prod(axis=0), *(given[:, 2:] ** shares).prod(axis=0)]
    assert_allclose(step(result["methods"]["ivif-multimoora"], "pooled"), expected, atol=1e-12)


def test_fuzzy_ahp_of_one_comparison():
    answer = {"more": "S", "less": "O", "strength": 5, "confidence": "M"}
    result = engine.analyse(engine.make_panel([[1, 2]], factors=["S", "O"], comparisons=[answer]))["methods"]["z-vikor"]
    forward = 1 + 8 * np.array([0.4, 0.5, 0.5, 0.6]) * math.sqrt(0.5)
    means = np.sqrt([forward, 1 / forward[::-1]])
    assert_allclose(step(result, "fuzzy-weights", *"abcd"), means / means.sum(axis=0)[::-1])


@pytest.mark.parametrize(("pooling", "strength"), [("geometric", (2 * 2 / 8) ** (1 / 3)), ("most-common", 2)])
def test_pooling_of_comparisons(pooling, strength):
    given = [("S", "O", 2), ("S", "O", 2), ("O", "S", 8)]
    answers = [{"expert": n, "more": more, "less": less, "strength": s} for n, (more, less, s) in enumerate(given)]
    panel = engine.make_panel([[[1, 2]]] * 3, factors=["S", "O"], comparisons=answers)
    weights = engine.analyse(panel, options={"saw": {"pooling": pooling}})["methods"]["saw"]["weights"]
    assert weights["S"] / weights["O"] == pytest.approx(strength)


@pytest.mark.parametrize(
    ("q", "s", "expected"),
    [
        ([0, 0.5, 0.7, 1], [0, 1, 2, 3], [0]),
        ([0, 0.5, 0.7, 1], [1, 0, 2, 3], [0, 1]),
        ([0.3, 0, 0.2, 1], [1, 0, 2, 3], [1, 2, 0]),
    ],
)
def test_compromise_set(q, s, expected):
    assert compromise_set(Indexes(np.array(s), np.array(s), np.array(q))).tolist() == expected


def test_action_priority_is_the_transcribed_table():
    labels = []
    for band in csv.DictReader((DATA / "action-priority.csv").read_text().splitlines()):
        cells = list(product(*(range(int(band[f"{k}_min"]), int(band[f"{k}_max"]) + 1) for k in "sod")))
        assert {LABELS[int(score) - 1] for score in action_priority(np.array(cells))} == {band["ap"]}
        labels += band["ap"] * len(cells)
    assert [labels.count(label) for label in "HML"] == [318, 214, 468]


@pytest.mark.parametrize("noise", [0, 3, 1000])
@pytest.mark.parametrize("rows", [1, 2, 64, 65, 1024, 2100])
def test_net_wins_equal_a_count_of_all_pairs(rows, noise):
    chance = np.random.default_rng(noise)
    ranks = rank((chance.integers(0, 40, rows) + chance.integers(0, noise + 1, (3, 2, rows))).astype(float))
    lead, total = np.sign(np.sign(ranks[..., None, :] - ranks[..., None]).sum(axis=0)), ranks.sum(axis=0)
    assert (net_wins(ranks) == lead.sum(axis=-1)).all()
    assert (net_wins(ranks, total) == (lead * (total[..., None] == total[:, None])).sum(axis=-1)).all()
