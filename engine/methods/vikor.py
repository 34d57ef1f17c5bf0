"""VIKOR with entropy weights, on the mean ratings. Z-number VIKOR shares its later steps."""

from typing import NamedTuple

import numpy as np

from engine.hazards import crisp_working
from engine.numeric import (
    TIE,
    Array,
    by_column,
    column_max,
    column_min,
    denoise,
    ratio,
    unit,
    weighted_max,
    weighted_sum,
)
from engine.options import SUBJECTIVE_SHARE, WEIGHTS, Option, Options
from engine.panel import Panel
from engine.ranks import rank
from engine.results import Outcome, Step, Variation, Weights, Working, named
from engine.study import Method, Study
from engine.weights.spread import entropy
from engine.weights.subjective import final_weights, mixed, subjective_weights


class Indexes(NamedTuple):
    s: Array
    r: Array
    q: Array


def crisp_distances(ratings: Array) -> Array:
    table = by_column(ratings)
    low = column_min(table)
    return (table - low) * ratio(1.0, column_max(table) - low)


def indexes(distances: Array, weights: Array, v: float) -> Indexes:
    s, r = weighted_sum(distances, weights), weighted_max(distances, weights)
    q = _stretched(s, v)
    q += _stretched(r, 1 - v)
    return Indexes(s, r, q)


def _stretched(values: Array, top: float) -> Array:
    low = values.min(axis=-1, keepdims=True)
    stretched = values - low
    stretched *= ratio(top, values.max(axis=-1, keepdims=True) - low)
    return stretched


def vikor(ratings: Array, weights: Array, v: float = 0.5) -> Array:
    return indexes(crisp_distances(ratings), weights, v).q


def compromise_set(found: Indexes) -> Array:
    """The rows that VIKOR cannot tell from the safest, lowest Q first."""
    order = np.argsort(found.q, kind="stable")
    if len(order) == 1:
        return order
    best, margin = order[0], 1 / (len(order) - 1)
    behind = found.q[order] - found.q[best]
    if behind[1] < margin - TIE:
        return order[behind < margin - TIE]
    if any(values[best] <= values.min() + TIE for values in (found.s, found.r)):
        return order[:1]
    return order[behind <= behind[1] + TIE]  # the lowest two, and any that tie with the second


def entropy_weights(study: Study, options: Options, crisp: Array) -> Weights:
    judged, disorder = subjective_weights(study, options), entropy(crisp)
    spread = denoise(1 - disorder)
    parts = {"Judged": judged.values, "Entropy": disorder, "From ratings": unit(spread)}
    return final_weights(study.panel, options, mixed(judged, spread, "entropy", options["subjective_share"]), parts)


def add_indexes(working: Working, panel: Panel, distances: Array, found: Indexes) -> Working:
    rows, safest = panel.failure_modes, compromise_set(found)
    columns = {"S": found.s, "R": found.r, "Q": found.q, "Rank by S": rank(found.s), "Rank by R": rank(found.r)}
    working.extra["compromise_set"] = [rows[row] for row in safest]
    working.steps += [
        Step(
            "distances",
            "Distance from the mildest rating",
            "0 is the mildest in its column, and 1 the worst.",
            rows,
            named(panel.factors, distances),
        ),
        Step(
            "indexes",
            "S, R and Q",
            "S sums the weighted distances, R is the largest of them, and the score Q blends the two.",
            rows,
            columns,
        ),
        Step(
            "compromise-set",
            "Compromise set",
            "VIKOR's compromise starts from the lowest Q, so these are the safest failure modes.",
            working.extra["compromise_set"],
            {"Q": found.q[safest]},
        ),
    ]
    return working


def run(study: Study, options: Options) -> Outcome:
    panel = study.panel
    weights = entropy_weights(study, options, panel.means())

    def vary(change: Variation) -> Array:
        return vikor(change.means(panel), change.weights(weights.values), options["v"])

    def explain() -> Working:
        distances = crisp_distances(panel.means())
        found = indexes(distances, weights.values, options["v"])
        return add_indexes(crisp_working(panel, *weights.steps), panel, distances, found)

    return Outcome(vary(Variation()), weights, vary, explain)


OPTIONS = (
    Option(
        "v",
        "Emphasis on all factors together",
        "At 1 the sum over all factors decides, and at 0 the single worst factor.",
        0.5,
    ),
    SUBJECTIVE_SHARE,
    Option(
        "use_confidence",
        "Use the experts' confidence",
        "On, an unsure answer counts as a smaller one. In crisp VIKOR this touches only the comparisons.",
        True,
        kind="switch",
    ),
    WEIGHTS,
)
METHOD = Method(
    "vikor",
    "VIKOR",
    "Balances the sum of the mean ratings against the single worst one.",
    run,
    OPTIONS,
    baseline=True,
)
