"""Each notice appears when it applies, and only then."""

import pytest

import engine
from tests.cases import codes

ROWS = [[8, 3, 4], [5, 6, 7], [2, 2, 2]]


def pairs(*strengths, expert=0, **more):
    names = [("S", "O"), ("O", "D"), ("S", "D")]
    return [
        {"expert": expert, "more": a, "less": b, "strength": s, **more}
        for (a, b), s in zip(names, strengths, strict=False)
    ]


def result_of(method, ratings=ROWS, options=None, **more):
    return engine.analyse(engine.make_panel(ratings, **more), [method], {method: options or {}})["methods"][method]


PRIORITY = {"scale": "nine-term", "options": {"expert_weights": "priority"}}
DOUBTED = {"ratings": [[9] * 3, [7] * 3, [6] * 3, [5] * 3], "confidence": [["L"] * 3] + [["VH"] * 3] * 3}
CLOSE = [[1.2, 1.2, 1.2], [1.5, 1.4, 1.3]]
FUZZY = "fuzzy-ahp-topsis"


@pytest.mark.parametrize(
    ("code", "method", "applies", "does_not"),
    [
        ("scale-converted", "z-vikor", {}, {"ratings": [["H", "L", "M"]], "scale": "seven-term"}),
        ("scale-converted", "rpn", {"ratings": [["A", "B", "C"]], "scale": "five-grade"}, {"scale": "1-9"}),
        ("equal-weights", "saw", {}, {"factor_weights": [1, 2, 3]}),
        ("equal-weights", "vikor", {}, {"options": {"subjective_share": 0}}),
        ("weights-all-zero", "saw", {"factor_weights": [0, 0, 0]}, {"factor_weights": [0, 0, 1]}),
        ("other-weight-question", "saw", {"importance": ["H"] * 3}, {"importance": ["H"] * 3, "comparisons": pairs(1)}),
        ("importance-zero", "ivif-multimoora", {"importance": ["H", "M", "H"]}, {"importance": ["H", "MH", "H"]}),
        ("importance-incomplete", "ivif-multimoora", {"importance": ["H", None, "H"]}, {}),
        ("pairs-not-compared", "saw", {"comparisons": pairs(2, 2)}, {"comparisons": pairs(2, 2, 4)}),
        ("inconsistent-panel", "z-vikor", {"comparisons": pairs(9, 9, 1)}, {"comparisons": pairs(2, 2, 3)}),
        ("inconsistent-expert", "saw", {"comparisons": pairs(9, 9, 1)}, {"comparisons": pairs(9, 9)}),
        (
            "failure-mode-inconsistent-panel",
            FUZZY,
            {"comparisons": pairs(9, 9, 1, failure_mode="M2")},
            {"comparisons": pairs(2, 2, 4, failure_mode="M2")},
        ),
        ("itara-gaps-vanish", "itara-topsis", {"ratings": CLOSE}, {}),
        ("itara-factor-vanishes", "topsis", {"ratings": [[9, 2, 2], [3, 2.3, 5]]}, {}),
        ("no-spread", "z-vikor", {"ratings": [ROWS[0]] * 2}, {}),
        (
            "priority-silenced",
            "ivif-multimoora",
            {"ratings": [[["M", "H", "H"]], [["L", "L", "L"]]], **PRIORITY},
            {"ratings": [[["L", "L", "L"]], [["M", "H", "H"]]], **PRIORITY},
        ),
        ("confidence-lowers-risk", "z-vikor", DOUBTED, DOUBTED | {"options": {"use_confidence": False}}),
        ("confidence-lowers-risk", "z-vikor", DOUBTED, DOUBTED | {"confidence": [["H"] * 3] + [["VH"] * 3] * 3}),
        ("rank-inversion", FUZZY, {"ratings": [[10, 3, 9], [10, 4, 9]], "failure_mode_weights": {"M2": [0, 1, 0]}}, {}),
        ("severe-but-low", "action-priority", {"ratings": [[8.5, 1, 9]]}, {"ratings": [[8.4, 1, 9], [10, 9, 9]]}),
        ("rpn-other-factors", "rpn", {"factors": ["S", "O", "X"]}, {}),
    ],
)
def test_notice(code, method, applies, does_not):
    assert code in codes(result_of(method, **applies))
    assert code not in codes(result_of(method, **does_not))


def test_a_method_that_cannot_apply_says_why_and_the_others_run():
    panel = engine.make_panel([[1] * 6, [2] * 6], factors=list("ABCDEF"))
    methods = engine.analyse(panel, options={FUZZY: {"composition": "max-min"}})["methods"]
    skipped = {key: method["skipped"] for key, method in methods.items() if "skipped" in method}
    assert set(skipped) == {FUZZY, "action-priority"}
    assert "five factors" in skipped[FUZZY]
    assert "method-left-out" in codes(methods["combined"])


def test_an_unanswered_cell_or_a_weight_of_zero_leaves_a_row_out_of_everything():
    ratings = [[*ROWS, [10, None, 10]], [[1, 1, 1]] * 4]
    result = engine.analyse(engine.make_panel(ratings, expert_weights=[3, 0]))
    assert (result["unranked"], codes(result)) == (["M4"], {"unranked"})
    for key, alone in engine.analyse(engine.make_panel(ROWS))["methods"].items():
        assert result["methods"][key]["ranking"] == alone["ranking"]


@pytest.mark.parametrize(
    ("method", "option"), [(method.key, option) for method in engine.METHODS.values() for option in method.options]
)
def test_every_option_is_checked(method, option):
    for wrong in (-1, option.high + 1, float("nan"), "nonsense", {"X": 1}, ["X"], *[True] * (option.kind != "switch")):
        with pytest.raises(engine.InputError) as refusal:
            result_of(method, options={option.key: wrong})
        assert refusal.value.field == f"options.{method}.{option.key}"


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"ratings": [[1, 2]]}, "ratings"),
        ({"ratings": [[1, 2, 11]]}, "ratings[0][0][2]"),
        ({"scale": "1-2"}, "scale"),
        ({"failure_modes": ["A", "A", "B"]}, "failure_modes"),
        ({"factor_weights": [1, 1, -1]}, "factor_weights"),
        ({"confidence": [["sure"] * 3] * 3}, "confidence"),
        ({"comparisons": pairs(2, expert=1)}, "comparisons[0].expert"),
    ],
)
def test_a_wrong_table_names_the_argument(arguments, field):
    with pytest.raises(engine.InputError) as refusal:
        engine.make_panel(**{"ratings": ROWS} | arguments)
    assert refusal.value.field == field
