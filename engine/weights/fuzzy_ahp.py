"""Weights from pairwise comparisons read as trapezoids, each with its confidence."""

from collections.abc import Sequence

import numpy as np

from engine.fuzzy.trapezoid import SEVEN_TERM_NUMBERS, centroid
from engine.numeric import Array, unit
from engine.panel import Comparison, Panel
from engine.results import Step, Weights, named
from engine.scales import SEVEN_TERM, STRENGTHS, conversion
from engine.weights.ahp import ahp_weights, by_pair, pooled_matrix


def _trapezoid(answer: Comparison, use_confidence: bool) -> Array:
    if answer.strength == 1:
        return np.ones(4)
    number = STRENGTHS.shares(answer.strength) @ conversion(STRENGTHS, SEVEN_TERM) @ SEVEN_TERM_NUMBERS / 10
    return 1 + 8 * number * (np.sqrt(answer.reliability) if use_confidence else 1)


def _pooled_matrix(panel: Panel, comparisons: Sequence[Comparison], use_confidence: bool) -> Array:
    crisp = pooled_matrix(comparisons, len(panel.factors), panel.expert_weights, "geometric")
    matrix = np.array([crisp] * 4)  # a pair that nobody compared stays this point
    for pair, answers in by_pair(comparisons).items():
        weights = panel.expert_weights[[answer.expert for answer in answers]]
        given = np.array([_trapezoid(answer, use_confidence) for answer in answers])
        for row, column in (pair, pair[::-1]):
            forward = np.array([answer.more == row for answer in answers])
            numbers = np.where(forward[:, None], given, 1 / given[:, ::-1])
            middle = np.average(numbers[:, 1:3], axis=0, weights=weights)
            matrix[:, row, column] = numbers[:, 0].min(), *middle, numbers[:, 3].max()
    return matrix


def defuzzify(fuzzy_weights: Array) -> Array:
    return unit(centroid(fuzzy_weights))


def fuzzy_ahp_weights(panel: Panel, comparisons: Sequence[Comparison], use_confidence: bool) -> Weights:
    row_means = np.exp(np.log(_pooled_matrix(panel, comparisons, use_confidence)).mean(axis=2))
    fuzzy = row_means / row_means.sum(axis=1)[::-1, None]
    crisp = ahp_weights(panel, comparisons)  # consistency is defined on the crisp comparisons
    step = Step(
        "fuzzy-weights",
        "Fuzzy weights",
        "Each factor's weight as a trapezoid. The centroids, scaled to sum to 1, are the judged weights.",
        panel.factors,
        named("abcd", fuzzy.T) | {"Centroid": centroid(fuzzy)},
        "factors",
    )
    return Weights(defuzzify(fuzzy), "comparisons", [*crisp.steps, step], crisp.notices)
