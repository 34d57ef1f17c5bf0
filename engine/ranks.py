"""Ranks with ties, and the fusion of three rankings into one."""

import numpy as np

from engine.dominance import net_wins
from engine.numeric import TIE, Array

# A product of twelve ratings reaches 1e12, where rounding noise alone exceeds the tie tolerance.
RELATIVE_TIE = 1e-13


def rank(scores: Array) -> Array:
    """Rank 1 for the highest score along the last axis. Ties share the better rank: 1, 2, 2, 4."""
    count = scores.shape[-1]
    if not scores.size:
        return np.zeros(scores.shape, dtype=np.int32)
    falling = -scores.reshape(-1, count)
    order = falling.argsort(axis=-1)
    order += np.arange(0, scores.size, count)[:, None]  # flat places are much faster than places along an axis
    ordered = falling.take(order)
    are_large = RELATIVE_TIE * max(-ordered[:, 0].min(), ordered[:, -1].max()) > TIE
    tolerance = np.maximum(TIE, RELATIVE_TIE * np.abs(ordered[:, 1:])) if are_large else TIE
    apart = ordered[:, 1:] - ordered[:, :-1] > tolerance
    places = np.empty(order.shape, dtype=np.int32)
    places[:] = np.arange(1, count + 1, dtype=np.int32)
    if not apart.all():
        places[:, 1:] *= apart
        np.maximum.accumulate(places, axis=-1, out=places)
    ranks = np.empty(scores.size, dtype=np.int32)
    ranks[order] = places
    return ranks.reshape(scores.shape)


def rank_then(first: Array, second: Array) -> Array:
    """Ranks by `first`, its ties split by `second`."""
    count = first.shape[-1]
    ranks = rank(first)
    tied = ranks.sum(axis=-1, dtype=np.int64) < count * (count + 1) // 2
    if tied.any():
        ranks[tied] = rank(-(ranks[tied] * (count + 1.0) + rank(second[tied])))
    return ranks


def average_ranks(ranks: Array) -> Array:
    """Shared ranks 1, 2, 2, 4 as 1, 2.5, 2.5, 4, which rank statistics need."""
    return ranks + (np.bincount(ranks)[ranks] - 1) / 2


def fuse(rankings: Array, fusion: str = "dominance") -> Array:
    """One score from (3, ..., failure modes) ranks: how many failure modes each equals or beats."""
    count = rankings.shape[-1]
    rank_sum = rankings.sum(axis=0)
    step = 3.0 * count  # more than the second criterion can differ by
    if fusion == "dominance":
        return count + 1.0 - rank(step * net_wins(rankings) - rank_sum)
    return count + 1.0 - rank(net_wins(rankings, rivals=rank_sum) - step * rank_sum)
