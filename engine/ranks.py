"""Ranks with ties, and the fusion of three rankings into one."""

import numpy as np

from engine.numeric import TIE, Array, blocks

# A product of twelve ratings reaches 1e12, where rounding noise alone exceeds the tie tolerance.
RELATIVE_TIE = 1e-13


def rank(scores: Array) -> Array:
    """Rank 1 for the highest score along the last axis. Ties share the better rank: 1, 2, 2, 4."""
    order = np.argsort(-scores, axis=-1)
    ordered = np.take_along_axis(scores, order, axis=-1)
    gaps = ordered[..., :-1] - ordered[..., 1:]
    places = np.ones(scores.shape, dtype=np.int32)
    apart = gaps > np.maximum(TIE, RELATIVE_TIE * np.abs(ordered[..., 1:]))
    places[..., 1:] = apart * np.arange(2, scores.shape[-1] + 1, dtype=np.int32)
    ranks = np.empty_like(places)
    np.put_along_axis(ranks, order, np.maximum.accumulate(places, axis=-1), axis=-1)
    return ranks


def rank_then(first: Array, second: Array) -> Array:
    """Ranks by `first`, its ties split by `second`."""
    return rank(-(rank(first) * (first.shape[-1] + 1.0) + rank(second)))


def average_ranks(ranks: Array) -> Array:
    """Shared ranks 1, 2, 2, 4 as 1, 2.5, 2.5, 4, which rank statistics need."""
    return ranks + (np.bincount(ranks)[ranks] - 1) / 2


def net_wins(rankings: Array, rivals: Array | None = None) -> Array:
    """Wins minus losses of each failure mode, from (rankings, ..., failure modes).

    With `rivals`, only pairs that have the same value there are counted.
    """
    count = rankings.shape[-1]
    flat = rankings.reshape(len(rankings), -1, count).astype(np.int16 if count < 2**15 else np.int32)
    groups = None if rivals is None else rivals.reshape(-1, count)
    net = np.zeros(flat.shape[1:], dtype=np.int32)
    for draws in blocks(flat.shape[1], count * count):
        for rows in blocks(count, count):
            # Each pair is met once: these rows against themselves and all later ones.
            lead = _lead(flat[:, draws, rows, None], flat[:, draws, None, rows.start :])
            if groups is not None:
                lead *= groups[draws, rows, None] == groups[draws, None, rows.start :]
            net[draws, rows] += lead.sum(axis=-1, dtype=flat.dtype)
            net[draws, rows.stop :] -= lead[..., rows.stop - rows.start :].sum(axis=-2, dtype=flat.dtype)
    return net.reshape(rankings.shape[1:])


def _lead(own: Array, other: Array) -> Array:
    """1 where a failure mode is ahead in more rankings than it is behind, -1 for the reverse."""
    ahead = np.zeros(np.broadcast_shapes(own.shape[1:], other.shape[1:]), dtype=np.int8)
    for mine, theirs in zip(own, other, strict=True):
        ahead += (mine < theirs).view(np.int8)
        ahead -= (mine > theirs).view(np.int8)
    return (ahead > 0).view(np.int8) - (ahead < 0).view(np.int8)


def fuse(rankings: Array, fusion: str = "dominance") -> Array:
    """One score from (3, ..., failure modes) ranks: how many failure modes each equals or beats."""
    rank_sum = rankings.sum(axis=0)
    if fusion == "dominance":
        final = rank_then(net_wins(rankings), -rank_sum)
    else:
        final = rank_then(-rank_sum, net_wins(rankings, rivals=rank_sum))
    return rankings.shape[-1] + 1.0 - final
