"""Ranks along each factor's weight and each numeric option."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from engine.numeric import ZERO, Array, blocks, unit
from engine.options import WEIGHTS, Option
from engine.ranking import riskiest_first
from engine.ranks import rank
from engine.results import Json, Outcome, Variation
from engine.study import Method, Study

MOST_FOLLOWED, FOLLOWED_WHEN_MORE = 30, 10
HALVINGS, HALVINGS_WHEN_COSTLY = 8, 5
COSTLY_FROM = 2000  # rows, or the work of as many

Evaluate = Callable[[Array], Array]  # values to ranks, a row for each


def sensitivity(study: Study, key: str) -> list[Json]:
    panel, outcome = study.panel, study.outcome(key)
    work = len(panel.failure_modes) * outcome.cost
    points = 21 if work <= COSTLY_FROM else 11
    sweeps = []
    if outcome.weights and len(panel.factors) > 1:
        for place, factor in enumerate(panel.factors):
            along = partial(_along_weight, outcome, place)
            # A finer search, where it is cheap, finds a change of leader between two plotted points.
            found = _sweep(study, outcome, along, outcome.moving_weights[place], 1, points, 5 if work <= 500 else 1)
            sweeps.append({"kind": "weight", "key": factor, "weighted_form": outcome.weights_cancel, **found})
    for option in study.methods[key].options:
        idle = option.key in outcome.idle_options or (option.sets_weights and study.options[key]["weights"])
        if option.kind in ("number", "number-per-factor") and not idle:
            current = study.options[key][option.key]
            current = float(np.mean([*current.values()] or option.default)) if isinstance(current, Mapping) else current
            along = partial(_along_option, study, key, option)
            found = _sweep(study, outcome, along, current, max(current, option.sweep_to or option.high), points)
            sweeps.append({"kind": "option", "key": option.key, "weighted_form": False, **found})
    return sweeps


def _ranks_under(outcome: Outcome, factor_weights: Array | None = None, tilt: Array | None = None) -> Array:
    given = tilt if factor_weights is None else factor_weights
    assert given is not None
    parts = []
    for batch in blocks(len(given), outcome.score.size * given.shape[1], 200_000):
        change = Variation(tilt=given[batch]) if factor_weights is None else Variation(factor_weights=given[batch])
        parts.append(change.ranks(outcome))
    return np.concatenate(parts)


def _along_weight(outcome: Outcome, place: int, values: Array) -> Array:
    present = outcome.moving_weights
    weights = np.insert(np.outer(1 - values, unit(np.delete(present, place))), place, values, axis=1)
    # As a tilt, which keeps the weights that failure modes have of their own.
    return _ranks_under(outcome, tilt=weights / present) if present.min() > ZERO else _ranks_under(outcome, weights)


def _along_option(study: Study, key: str, option: Option, values: Array) -> Array:
    outcomes = (study.with_options(key, {option.key: float(value)}).outcome(key) for value in values)
    return np.array([rank(outcome.score) for outcome in outcomes])


def _sweep(
    study: Study, outcome: Outcome, evaluate: Evaluate, current: float, top: float, points: int, finer: int = 1
) -> Json:
    keys = study.panel.failure_modes
    values = np.linspace(0, top, (points - 1) * finer + 1).round(9)
    ranks = evaluate(values)
    now = rank(outcome.score)
    order = np.argsort(now, kind="stable")
    if len(order) > MOST_FOLLOWED:
        ever_first = order[(ranks == 1).any(axis=0)[order]]
        order = np.array(list(dict.fromkeys([*order[:FOLLOWED_WHEN_MORE], *ever_first]))[:MOST_FOLLOWED])
    halvings = HALVINGS if len(keys) * outcome.cost <= COSTLY_FROM else HALVINGS_WHEN_COSTLY
    change = _nearest_change(evaluate, values, ranks, current, now == 1, halvings)
    return {
        "current": float(current),
        "values": values[::finer].tolist(),
        "leader": keys[order[0]],
        "leaders": int(np.count_nonzero(now == 1)),
        "ranks": {keys[row]: ranks[::finer, row].tolist() for row in order},
        "change": change and {"at": change[0], "leader": keys[change[1]]},
    }


def _nearest_change(
    evaluate: Evaluate, values: Array, ranks: Array, current: float, leads: Array, halvings: int
) -> tuple[float, int] | None:
    """The nearest value at which none of the present leaders is first, and the row that is."""
    changed = ranks[:, leads].min(axis=1) > 1
    brackets = []
    for side in (np.flatnonzero(values < current)[::-1], np.flatnonzero(values > current)):
        if changed[side].any():
            first = changed[side].argmax()
            brackets.append((values[side[first - 1]] if first else current, values[side[first]], ranks[side[first]]))
    for _ in range(halvings if brackets else 0):
        # A side that can no longer be the nearer one needs no more work.
        reach = min(abs(far - current) for _, far, _ in brackets)
        brackets = [bracket for bracket in brackets if abs(bracket[0] - current) <= reach]
        middles = np.array([(near + far) / 2 for near, far, _ in brackets])
        brackets = [
            (near, middle, at_middle) if (at_middle[leads] > 1).all() else (middle, far, at_far)
            for (near, far, at_far), middle, at_middle in zip(brackets, middles, evaluate(middles), strict=True)
        ]
    found = [(float(far), int(at_far.argmin())) for _, far, at_far in brackets]
    return min(found, key=lambda change: abs(change[0] - current), default=None)


def has_weights(method: Method) -> bool:
    return method.key == "combined" or WEIGHTS in method.options


def ranks_without_each_factor(study: Study, key: str) -> list[list[int]]:
    """Factors × failure modes. Empty where that has no meaning."""
    factors = len(study.panel.factors)
    if factors == 1 or not has_weights(study.methods[key]):
        return []
    return _ranks_under(study.outcome(key), tilt=1 - np.eye(factors)).tolist()


def what_if(study: Study, key: str, weights: Mapping[str, float]) -> list[Json]:
    """The ranking with these factor weights in place of the method's own."""
    for method in study.methods.values():
        if WEIGHTS in method.options:
            study = study.with_options(method.key, {"weights": weights})
    panel, score = study.panel, study.outcome(key).score
    order, ranks = riskiest_first(score)
    rows = zip(order.tolist(), ranks[order].tolist(), score[order].tolist(), strict=True)
    return [
        {"failure_mode": panel.failure_modes[row], "name": panel.names[row], "rank": r, "score": s}
        for row, r, s in rows
    ]
