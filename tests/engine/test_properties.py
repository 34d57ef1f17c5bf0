"""What must hold for every method, on every scale."""

import json
from itertools import combinations, permutations

import numpy as np
import pytest

import engine
from engine.scales import CONFIDENCE_TRIANGLES, NINE_TERM, SCALES

VARIANTS = [
    {},
    {
        "itara-topsis": {"weighted": True, "rho": 0},
        "ivif-multimoora": {"operator": "arithmetic", "fusion": "rank-sum", "pooling": "most-common"},
        "z-vikor": {"use_confidence": False, "subjective_share": 0},
        "fuzzy-ahp-topsis": {"composition": "min-max"},
    },
    {"fuzzy-ahp-topsis": {"composition": "max-min"}, "vikor": {"v": 0}, "topsis": {"threshold": 0}},
]
every_scale = pytest.mark.parametrize("scale", SCALES)


def made_up(scale, seed, rows=None, skipping=True):
    """The arguments of `make_panel`, at random."""
    random = np.random.default_rng([seed, list(SCALES).index(scale)])
    shape = (random.integers(1, 5), rows or random.integers(2, 12), random.integers(1, 5))
    terms, factors = np.array(SCALES[scale].terms, dtype=object), list("SODE"[: shape[2]])
    ratings = random.choice(terms, shape)
    if skipping:
        ratings[random.random(shape) < 0.15] = None
        ratings[0, 0, 0] = {terms[0]: 0.3, terms[-1]: 0.7}
    pairs = [random.permutation(pair).tolist() for pair in combinations(factors, 2)]
    return {
        "ratings": ratings,
        "scale": scale,
        "factors": factors,
        "failure_modes": [f"M{row}" for row in range(shape[1])],
        "confidence": random.choice(list(CONFIDENCE_TRIANGLES), shape),
        "importance": random.choice(NINE_TERM.terms, (shape[0], shape[2])) if seed % 2 else None,
        "comparisons": [
            {"expert": expert, "more": more, "less": less, "strength": int(random.integers(1, 10))}
            for expert in range(shape[0])
            for more, less in pairs * (seed % 3 == 0)
        ],
    }


def analysed(arguments, options=None):
    result = engine.analyse(engine.make_panel(**arguments), options=options)
    json.dumps(result, allow_nan=False)
    return {key: method for key, method in result["methods"].items() if "ranking" in method}


def ranks(arguments, options=None):
    return {
        key: {row["failure_mode"]: row["rank"] for row in method["ranking"]}
        for key, method in analysed(arguments, options).items()
    }


def rearranged(arguments, experts=slice(None), rows=slice(None), factors=slice(None)):
    numbers = np.arange(len(arguments["ratings"]))[experts]
    importance = arguments["importance"]
    return arguments | {
        **{name: arguments[name][experts][:, rows][:, :, factors] for name in ("ratings", "confidence")},
        "failure_modes": np.array(arguments["failure_modes"])[rows].tolist(),
        "factors": np.array(arguments["factors"])[factors].tolist(),
        "importance": None if importance is None else importance[experts][:, factors],
        "comparisons": [
            answer | {"expert": new}
            for new, old in enumerate(numbers)
            for answer in arguments["comparisons"]
            if answer["expert"] == old
        ],
    }


@every_scale
def test_order_and_doubling_change_no_rank(scale):
    for seed in range(6):
        arguments, options, random = made_up(scale, seed), VARIANTS[seed // 2], np.random.default_rng(seed)
        experts, rows, factors = map(random.permutation, arguments["ratings"].shape)
        expected = ranks(arguments, options)
        assert ranks(rearranged(arguments, rows=rows, factors=factors), options) == expected
        assert ranks(rearranged(arguments, experts=experts), options) == expected
        assert ranks(rearranged(arguments, experts=np.tile(experts, 2)), options) == expected


@every_scale
def test_identical_rows_tie_and_weights_sum_to_one(scale):
    for seed in range(6):
        arguments = made_up(scale, seed)
        for name in ("ratings", "confidence"):
            arguments[name][:, -1] = arguments[name][:, 0]
        for key, method in analysed(arguments, VARIANTS[seed % 3]).items():
            found = {row["failure_mode"]: row["rank"] for row in method["ranking"]}
            assert found.get("M0") == found.get(arguments["failure_modes"][-1]), key
            assert method["weights"] is None or sum(method["weights"].values()) == pytest.approx(1), key


@every_scale
@pytest.mark.parametrize("rows", [1, 2, 5])
def test_flat_tables_are_ordinary_input(scale, rows):
    terms = SCALES[scale].terms
    for seed, options in enumerate([*VARIANTS, {"ivif-multimoora": {"expert_weights": "priority"}}]):
        arguments = made_up(scale, seed, rows, skipping=False)
        arguments["ratings"][:, :, 0] = terms[1]
        with np.errstate(all="raise"):
            assert len(analysed(arguments, options)) >= 10
            for term in (terms[0], terms[-1]):
                flat = arguments | {"ratings": np.full(arguments["ratings"].shape, term), "confidence": None}
                assert all(set(found.values()) == {1} for found in ranks(flat, options).values())


@every_scale
def test_a_failure_mode_rated_no_better_never_ranks_lower_unless_a_notice_says_so(scale):
    terms, compared = SCALES[scale].terms, 0
    for seed in range(8):
        arguments = made_up(scale, seed, 12, skipping=False)
        random = np.random.default_rng(seed)
        places = np.vectorize(terms.index)(arguments["ratings"])
        places[:, 6:] = np.minimum(places[:, :6] + (random.random(places[:, :6].shape) < 0.3), len(terms) - 1)
        arguments["ratings"] = np.array(terms)[places]
        arguments["confidence"][:] = arguments["confidence"][:, :1]
        no_better = [(f"M{a}", f"M{b}") for a, b in permutations(range(12), 2) if (places[:, a] >= places[:, b]).all()]
        for key, method in analysed(arguments).items():
            found = {row["failure_mode"]: row["rank"] for row in method["ranking"]}
            warned = [tuple(pair) for notice in method["notices"] for pair in notice.get("pairs", ())]
            assert not warned or key in ("fuzzy-ahp-topsis", "combined")
            assert all(found[a] <= found[b] or (a, b) in warned for a, b in no_better), key
            compared += len(no_better)
    assert compared > 400


def test_a_product_of_twelve_ratings_still_ties_across_rounding():
    row = np.random.default_rng(0).uniform(8, 10, 12)
    panel = engine.make_panel([row, row[::-1]], factors=[f"F{n}" for n in range(12)])
    assert [found["rank"] for found in engine.analyse(panel, ["rpn"])["methods"]["rpn"]["ranking"]] == [1, 1]
