"""An expert of weight 2 counts as two who answer alike, in every question."""

import pytest

import engine

ROWS = [[[8, 3, 4], [5, 6, 7], [2, 9, 2]], [[2, 7, 9], [9, 1, 3], [4, 4, 6]]]
IMPORTANCE = [["EH", "MH", "H"], ["MH", "EH", "VH"]]
COMPARISONS = [[("S", "O", 5), ("S", "D", 7), ("O", "D", 2)], [("O", "S", 3), ("D", "S", 2), ("O", "D", 4)]]


def panel(experts, question, weights=None):
    asked = {
        "importance": [IMPORTANCE[expert] for expert in experts],
        "comparisons": [
            {"expert": place, "more": more, "less": less, "strength": strength}
            for place, expert in enumerate(experts)
            for more, less, strength in COMPARISONS[expert]
        ],
    }
    return engine.make_panel(
        [ROWS[expert] for expert in experts], expert_weights=weights, **{question: asked[question]}
    )


@pytest.mark.parametrize("question", ["importance", "comparisons"])
def test_a_double_weight_is_the_same_as_a_twin(question):
    weighted, twins, equal = (
        engine.analyse(panel(experts, question, weights))["methods"]
        for experts, weights in (([0, 1], [2, 1]), ([0, 0, 1], None), ([0, 1], None))
    )
    for key, method in weighted.items():
        assert method["weights"] == pytest.approx(twins[key]["weights"]), key
        assert [row["score"] for row in method["ranking"]] == pytest.approx(
            [row["score"] for row in twins[key]["ranking"]]
        )
    for key in ("saw", "z-vikor", "ivif-multimoora"):
        assert weighted[key]["weights"] != pytest.approx(equal[key]["weights"], abs=0.005)


def test_comparisons_pool_by_the_weighted_geometric_mean():
    comparisons = [
        {"expert": 0, "more": "S", "less": "O", "strength": 8},
        {"expert": 1, "more": "S", "less": "O", "strength": 1},
    ]
    given = engine.make_panel([[[1, 2]]] * 2, factors="SO", expert_weights=[2, 1], comparisons=comparisons)
    assert engine.analyse(given, ["saw"])["methods"]["saw"]["weights"] == pytest.approx({"S": 0.8, "O": 0.2})
