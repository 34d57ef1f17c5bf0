"""How far ranks move when the panel is another and the factor weights are shaken."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from engine.insight.rater_notices import noise_notices
from engine.numeric import Array, blocks
from engine.ranking import riskiest_first
from engine.results import Json, Outcome, Variation
from engine.shifts import ShiftGrid, Shifts
from engine.study import Study

MOST_DRAWS, FEWEST_DRAWS = 1000, 100
ROW_DRAWS = 500_000  # rows × draws, from which on there are fewer draws
WEIGHT_NOISE = 0.2
_SIGMAS = 4  # a shift beyond this many standard deviations counts as that


def draw_count(rows: int, cost: int = 1) -> int:
    return max(FEWEST_DRAWS, min(MOST_DRAWS, ROW_DRAWS // (rows * cost)))


class _Trials:
    """The draws, batch by batch. They are dealt in the order of the keys, so that of the input changes nothing."""

    def __init__(self, study: Study, seed: int) -> None:
        panel = study.panel
        self.model = study.raters
        self.for_cells, self.for_leans, self.for_weights = np.random.default_rng(seed).spawn(3)
        self.rows, self.factors = _key_order(panel.failure_modes), _key_order(panel.factors)
        # An expert with no answers must change no draw.
        self.experts = np.flatnonzero(sum(factor.shares.any(axis=1) for factor in self.model.factors))
        self.experts = self.experts[np.argsort([panel.experts[expert] for expert in self.experts])]
        self.correction = np.zeros(panel.shape) if study.as_given else self.model.correction
        self.lean_effects = np.array([factor.lean_error[self.experts] @ factor.shares for factor in self.model.factors])
        deviation = np.sqrt(self.model.scatter**2 + (self.lean_effects**2).sum(axis=1).T)
        self.grid = ShiftGrid(panel, (np.abs(self.correction) + _SIGMAS * deviation).max())

    def next(self, count: int) -> Variation:
        factors = len(self.factors)
        steps = self.for_cells.standard_normal((count, factors, len(self.rows)))[:, self.factors].take(
            self.rows, axis=2
        )
        steps *= self.model.scatter.T
        steps += self.correction.T
        leans = self.for_leans.standard_normal((count, factors, len(self.experts)))[:, self.factors]
        steps += (leans.swapaxes(0, 1) @ self.lean_effects).swapaxes(0, 1)
        tilt = np.exp(self.for_weights.normal(0, WEIGHT_NOISE, (count, factors)))[:, self.factors]
        return Variation(Shifts(self.grid, steps), tilt=tilt)


def _key_order(keys: Sequence[str]) -> Array:
    return np.argsort(np.argsort(keys))


def simulate(
    study: Study, keys: Sequence[str], seed: int, top_k: int, progress: Callable[[float], None] = lambda done: None
) -> dict[str, Json]:
    """Every method meets the same draws, so its result does not depend on which others run."""
    if not (outcomes := study.outcomes(list(keys))):
        return {}
    rows, factors = study.panel.shape
    draws = {key: draw_count(rows, outcome.cost) for key, outcome in outcomes.items()}
    trials = _Trials(study, seed)
    ranks: dict[str, list[Array]] = {key: [] for key in outcomes}
    for batch in blocks(max(draws.values()), rows * factors, 40_000):
        change = trials.next(batch.stop - batch.start)
        for key, outcome in outcomes.items():
            if batch.start < draws[key]:
                ranks[key].append(change.ranks(outcome))
        progress(batch.stop / max(draws.values()))
    notices = [notice.as_json() for notice in noise_notices(study)]
    return {
        key: _summary(study, outcomes[key], np.concatenate(ranks[key])[: draws[key]], top_k) | {"notices": notices}
        for key in outcomes
    }


def share_of_the_top(ranks: Array, top_k: int) -> Array:
    """For trials × failure modes: 1 within the first k. Rows that tie across the kth place share what is left of it."""
    last = (ranks * (ranks <= top_k)).max(axis=-1, keepdims=True)
    tied = ranks == last
    return (ranks < last) + tied * np.minimum(1, (top_k - last + 1) / tied.sum(axis=-1, keepdims=True))


def _summary(study: Study, outcome: Outcome, ranks: Array, top_k: int) -> Json:
    order, shown = riskiest_first(outcome.score)
    ranks = ranks.take(order, axis=1)
    ordered = np.sort(np.ascontiguousarray(ranks.T)).T
    best, median, worst = (ordered[math.ceil(percentile * len(ranks) / 100) - 1] for percentile in (5, 50, 95))
    columns = {
        "failure_mode": [study.panel.failure_modes[row] for row in order],
        "best": np.minimum(best, shown[order]).tolist(),
        "median": median.tolist(),
        "worst": np.maximum(worst, shown[order]).tolist(),
        "in_top": share_of_the_top(ranks, top_k).mean(axis=0).tolist(),
        "ahead_of_next": [*(ranks[:, :-1] < ranks[:, 1:]).mean(axis=0).tolist(), None],
    }
    return {
        "stability": [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)],
        "draws": len(ranks),
        "top_k": top_k,
    }


def with_stability(result: Json, simulated: Json) -> Json:
    return result | simulated | {"notices": result["notices"] + simulated["notices"]}
