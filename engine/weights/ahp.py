"""Weights from pairwise comparisons, by the analytic hierarchy process."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import Any

import numpy as np

from engine.numeric import TIE, Array, unit
from engine.panel import Comparison, Panel
from engine.results import Notice, Step, Weights, listed, named

RANDOM_INDEX = dict(enumerate((0.58, 0.89, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.48), start=3))
CONSISTENT_UP_TO = 0.1

Pair = tuple[int, int]


def by_pair(comparisons: Iterable[Comparison]) -> dict[Pair, list[Comparison]]:
    pairs = defaultdict(list)
    for answer in comparisons:
        pairs[min(answer.more, answer.less), max(answer.more, answer.less)].append(answer)
    return pairs


def pooled_matrix(comparisons: Iterable[Comparison], size: int, expert_weights: Array, pooling: str) -> Array:
    """A pair that nobody compared takes the ratio that the others imply."""
    pooled = {}
    for (first, second), answers in by_pair(comparisons).items():
        given = [np.log(a.strength) * (1 if a.more == first else -1) for a in answers]
        if pooling == "most-common":
            votes = Counter(given)
            pooled[first, second] = np.mean([value for value, count in votes.items() if count == max(votes.values())])
        else:
            pooled[first, second] = np.average(given, weights=expert_weights[[a.expert for a in answers]])
    fitted = log_weights(pooled, size)
    logs = fitted[:, None] - fitted
    for (first, second), log_ratio in pooled.items():
        logs[first, second], logs[second, first] = log_ratio, -log_ratio
    return np.exp(logs)


def log_weights(log_ratios: Mapping[Pair, Any], size: int) -> Array:
    """The least-squares fit to the compared pairs. Of several, the one of least norm."""
    axes = np.eye(size)
    equations = np.array([axes[first] - axes[second] for first, second in log_ratios])
    return np.linalg.lstsq(equations, np.array(list(log_ratios.values())))[0]


def principal(matrix: Array) -> tuple[Array, float]:
    values, vectors = np.linalg.eig(matrix)
    largest = values.real.argmax()
    return unit(np.abs(vectors[:, largest].real)), float(values[largest].real)


def consistency_ratio(eigenvalue: float, size: int) -> float:
    if size <= 2:
        return 0.0
    return max(0.0, eigenvalue - size) / (size - 1) / RANDOM_INDEX[min(size, max(RANDOM_INDEX))]


def own_consistency(answers: Iterable[Comparison], size: int) -> float:
    """One expert's ratio. A pair left out is no contradiction, so it is not filled with 1 (Harker's rule)."""
    matrix = np.zeros((size, size))
    for answer in answers:
        matrix[answer.more, answer.less] = answer.strength
        matrix[answer.less, answer.more] = 1 / answer.strength
    matrix += np.diag((matrix == 0).sum(axis=1))
    return consistency_ratio(float(np.linalg.eigvals(matrix).real.max()), size)


def expert_ratios(comparisons: Iterable[Comparison], size: int) -> dict[int, float]:
    answers = defaultdict(list)
    for answer in comparisons:
        answers[answer.expert].append(answer)
    return {expert: own_consistency(answers[expert], size) for expert in sorted(answers)}


def inconsistent(ratio: float) -> bool:
    return ratio > CONSISTENT_UP_TO + TIE


def least_fitting(answers: Sequence[Comparison], size: int) -> Comparison | None:
    """In an inconsistent set, the answer most at odds with the others, restated as those imply it.

    Among equally odd ones, as in any set of three, it is the last.
    """
    if not inconsistent(own_consistency(answers, size)):
        return None
    rests = [[other for other in answers if other is not answer] for answer in answers]
    ratios = [round(own_consistency(rest, size), 9) for rest in rests]
    place = max(index for index, ratio in enumerate(ratios) if ratio == min(ratios))
    logs = log_weights({(other.more, other.less): np.log(other.strength) for other in rests[place]}, size)
    odd = answers[place]
    less, more = sorted((odd.more, odd.less), key=lambda factor: logs[factor])
    return odd._replace(more=more, less=less, strength=float(min(9, np.exp(logs[more] - logs[less]))))


def ahp_weights(panel: Panel, comparisons: Sequence[Comparison], pooling: str = "geometric") -> Weights:
    size = len(panel.factors)
    matrix = pooled_matrix(comparisons, size, panel.expert_weights, pooling)
    weights, eigenvalue = principal(matrix)
    ratio = consistency_ratio(eigenvalue, size)
    own = {panel.experts[expert]: value for expert, value in expert_ratios(comparisons, size).items()}
    steps = [
        Step(
            "comparisons",
            "Pooled comparisons",
            "How many times more the row's factor matters than the column's.",
            panel.factors,
            named(panel.factors, matrix),
            "factors",
        ),
        Step(
            "consistency",
            "Consistency of the panel",
            "A ratio above 0.1 means that the comparisons contradict each other.",
            ["Panel"],
            {"Largest eigenvalue": [eigenvalue], "Consistency ratio": [ratio]},
            "other",
        ),
        Step(
            "expert-consistency",
            "Consistency of each expert",
            "The same ratio over the pairs that each expert compared.",
            list(own),
            {"Consistency ratio": list(own.values())},
            "experts",
        ),
    ]
    return Weights(weights, "comparisons", steps, _notices(panel, comparisons, ratio, own))


def _notices(panel: Panel, comparisons: Sequence[Comparison], ratio: float, own: dict[str, float]) -> list[Notice]:
    notices = []
    compared = by_pair(comparisons)
    missing = [
        f"{panel.factors[first]} with {panel.factors[second]}"
        for first, second in combinations(range(len(panel.factors)), 2)
        if (first, second) not in compared
    ]
    if missing:
        message = f"Nobody compared {listed(missing)}, so the ratio that the other comparisons imply is used."
        notices.append(Notice("pairs-not-compared", message))
    if inconsistent(ratio):
        message = f"The panel's comparisons contradict each other: their consistency ratio is {ratio:.3f}, above 0.1."
        notices.append(Notice("inconsistent-panel", message))
    if experts := [expert for expert, value in own.items() if inconsistent(value)]:
        who = "one expert" if len(experts) == 1 else f"{len(experts)} experts"
        message = f"The comparisons of {who} contradict each other: the consistency ratio is above 0.1."
        notices.append(Notice("inconsistent-expert", message, {"experts": experts}))
    return notices
