"""How far ranks move when the experts' say and the factor weights are shaken."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from engine.numeric import Array, blocks
from engine.ranking import riskiest_first
from engine.results import Json, Notice, Outcome, Variation
from engine.study import Study

MOST_DRAWS, FEWEST_DRAWS = 1000, 100
ROW_DRAWS = 500_000  # rows × draws, from which on there are fewer draws
WEIGHT_NOISE = 0.2


def draw_count(rows: int, cost: int = 1) -> int:
    return max(FEWEST_DRAWS, min(MOST_DRAWS, ROW_DRAWS // (rows * cost)))


def simulate(
    study: Study, keys: Sequence[str], seed: int, top_k: int, progress: Callable[[float], None] = lambda done: None
) -> dict[str, Json]:
    """Every method meets the same draws, so its result does not depend on which others run."""
    panel, outcomes = study.panel, study.outcomes(list(keys))
    rows, factors = panel.shape
    draws = {key: draw_count(rows, outcome.cost) for key, outcome in outcomes.items()}
    for_experts, for_factors = np.random.default_rng(seed).spawn(2)
    say = panel.expert_weights * _by_key(for_experts.exponential(size=(MOST_DRAWS, len(panel.experts))), panel.experts)
    tilt = _by_key(np.exp(for_factors.normal(0, WEIGHT_NOISE, (MOST_DRAWS, factors))), panel.factors)
    ranks: dict[str, list[Array]] = {key: [] for key in outcomes}
    for batch in blocks(max(draws.values(), default=0), rows * factors, 200_000):
        change = Variation(say[batch], tilt=tilt[batch])
        for key, outcome in outcomes.items():
            if batch.start < draws[key]:
                ranks[key].append(change.ranks(outcome))
        progress(batch.stop / max(draws.values()))
    return {key: _summary(study, outcomes[key], np.concatenate(ranks[key])[: draws[key]], top_k) for key in outcomes}


def _by_key(variates: Array, keys: Sequence[str]) -> Array:
    """Columns are dealt in the order of the keys, so that the order of the input changes nothing."""
    return variates[:, np.argsort(np.argsort(keys))]


def _summary(study: Study, outcome: Outcome, ranks: Array, top_k: int) -> Json:
    order, _ = riskiest_first(outcome.score)
    ranks = ranks[:, order]
    ordered = np.sort(ranks, axis=0)
    columns = {
        "failure_mode": [study.panel.failure_modes[row] for row in order],
        **{
            name: ordered[math.ceil(percentile * len(ranks) / 100) - 1].tolist()
            for name, percentile in (("best", 5), ("median", 50), ("worst", 95))
        },
        "in_top": (ranks <= top_k).mean(axis=0).tolist(),
        "ahead_of_next": [*(ranks[:, :-1] < ranks[:, 1:]).mean(axis=0).tolist(), None],
    }
    notices = [outcome.varies_otherwise] if outcome.varies_otherwise else []
    if np.ptp(study.panel.answers.expert) == 0:
        message = "There is one set of answers, so the intervals show only the effect of the weights, if any."
        notices.append(Notice("one-expert", message))
    return {
        "stability": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
        "draws": len(ranks),
        "top_k": top_k,
        "notices": [notice.as_json() for notice in notices],
    }


def with_stability(result: Json, simulated: Json) -> Json:
    return result | simulated | {"notices": result["notices"] + simulated["notices"]}
