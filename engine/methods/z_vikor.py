"""Mohsen and Fereshteh (2017), doi:10.1016/j.ssci.2016.10.006."""

import numpy as np

from engine.fuzzy.trapezoid import SEVEN_TERM_NUMBERS, centroid
from engine.hazards import conversion_notices
from engine.methods.vikor import OPTIONS, add_indexes, entropy_weights, indexes
from engine.numeric import Array, column_max, column_min, ratio
from engine.options import Options
from engine.panel import Panel
from engine.ranks import rank
from engine.results import Notice, Outcome, Step, Variation, Working, listed, named, named_parts
from engine.scales import SEVEN_TERM
from engine.study import Method, Study

PLACES_LOST_TO_DOUBT = 3


def _pool(panel: Panel, use_confidence: bool) -> Array:
    numbers = panel.numbers(SEVEN_TERM, SEVEN_TERM_NUMBERS)
    if use_confidence:
        numbers *= np.sqrt(panel.answers.reliability)
    parts = panel.reduce(np.minimum, numbers[0]), *panel.pool(numbers[1:3]), panel.reduce(np.maximum, numbers[3])
    return np.array([part.T for part in parts]).swapaxes(-1, -2)


def fuzzy_distances(pooled: Array) -> Array:
    low = column_min(pooled)
    reach = np.sqrt(((column_max(pooled) - low) ** 2).sum(axis=0))
    return ratio(np.sqrt(((pooled - low) ** 2).sum(axis=0)), reach)


def _doubt_notices(study: Study, score: Array) -> list[Notice]:
    if not study.options["z-vikor"]["use_confidence"]:
        return []
    certain = rank(study.with_options("z-vikor", {"use_confidence": False}).outcome("z-vikor").score)
    rows = np.flatnonzero(rank(score) - certain >= PLACES_LOST_TO_DOUBT)
    lowered = [study.panel.failure_modes[row] for row in rows[np.argsort(certain[rows], kind="stable")]]
    if not lowered:
        return []
    message = f"Doubt counts as less risk here: without it, {listed(lowered)} would stand three or more places higher."
    return [Notice("confidence-lowers-risk", message, {"failure_modes": lowered})]


def run(study: Study, options: Options) -> Outcome:
    panel, sure, v = study.panel, options["use_confidence"], options["v"]
    pooled = panel.remember(("z-pooled", sure), lambda: _pool(panel, sure))
    centroids, distances = centroid(pooled), fuzzy_distances(pooled)
    weights = entropy_weights(study, options, centroids)
    found = indexes(distances, weights.values, v)

    def vary(change: Variation) -> Array:
        varied = distances
        if change.shifts:
            varied = fuzzy_distances(change.shifts.pooled("trapezoids", lambda moved: _pool(moved, sure)))
        return indexes(varied, change.weights(weights.values), v).q

    def explain() -> Working:
        rows = panel.failure_modes
        note = "Trapezoids from the lowest answer (a), over the mean (b to c), to the highest (d)."
        steps = [
            Step("pooled", "Pooled ratings", note, rows, named_parts(panel.factors, pooled)),
            Step("centroids", "Centroids", "The centre of each trapezoid.", rows, named(panel.factors, centroids)),
            *weights.steps,
        ]
        notices = conversion_notices(panel, SEVEN_TERM) + _doubt_notices(study, found.q)
        return add_indexes(Working(steps, notices), panel, distances, found)

    return Outcome(found.q, weights, vary, explain)


METHOD = Method(
    "z-vikor",
    "Z-number VIKOR",
    "Takes each expert's confidence into account, and balances overall risk against the worst factor. "
    "Made for seven terms.",
    run,
    OPTIONS,
)
