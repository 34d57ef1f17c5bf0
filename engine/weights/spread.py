"""Objective weights: a factor weighs more when it tells the failure modes apart."""

import numpy as np

from engine.numeric import ZERO, Array, blocks, unit


def entropy(ratings: Array) -> Array:
    """Each column's Shannon entropy, scaled so that a constant column has 1."""
    if len(ratings) == 1:
        return np.ones(ratings.shape[1])
    shares = unit(ratings.T)
    return -(shares * np.log(np.where(shares > 0, shares, 1.0))).sum(axis=1) / np.log(len(ratings))


def deviation(numbers: Array) -> Array:
    """Each factor's sum of distances over all pairs of failure modes, from (4, failure modes, factors)."""
    return np.array([_pair_distances(numbers[..., factor]) for factor in range(numbers.shape[-1])])


def _pair_distances(points: Array) -> float:
    if np.ptp(points, axis=1).max() <= ZERO:
        return 0.0
    distinct, repeats = np.unique(points, axis=1, return_counts=True)
    distinct, counts = np.ascontiguousarray(distinct), repeats.astype(float)
    total = 0.0
    for rows in blocks(len(counts), len(counts), 60_000):
        squares = np.zeros((rows.stop - rows.start, len(counts) - rows.start))
        gap = np.empty_like(squares)
        for component in distinct:
            np.subtract(component[rows, None], component[rows.start :], out=gap)
            squares += np.square(gap, out=gap)
        others = counts[rows.start :].copy()
        others[: len(squares)] /= 2  # pairs inside the block are met twice
        total += counts[rows] @ np.sqrt(squares, out=squares) @ others
    return total / 2
