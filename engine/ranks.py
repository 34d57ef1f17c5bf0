"""Ranks with ties, and the fusion of three rankings into one."""

import numpy as np

from engine.numeric import TIE, Array, blocks

# A product of twelve ratings reaches 1e12, where rounding noise alone exceeds the tie tolerance.
RELATIVE_TIE = 1e-13
FEW_ROWS, BLOCK_ROWS = 500, 192  # with more rows, pairs are compared a block at a time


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
    net = np.empty(flat.shape[1:], dtype=np.int32)
    if count > FEW_ROWS:
        for draw in range(len(net)):
            net[draw] = _net_wins_of_many(flat[:, draw], None if groups is None else groups[draw])
        return net.reshape(rankings.shape[1:])
    for draws in blocks(len(net), count * count):
        lead = _lead(flat[:, draws, :, None], flat[:, draws, None, :])
        if groups is not None:
            lead *= groups[draws, :, None] == groups[draws, None, :]
        net[draws] = lead.sum(axis=-1, dtype=flat.dtype)
    return net.reshape(rankings.shape[1:])


def _net_wins_of_many(rankings: Array, groups: Array | None) -> Array:
    """Block by block from the top. Most later rows lose to a whole block, and only the rest need their pairs."""
    order = np.argsort(np.sort(rankings, axis=0)[len(rankings) // 2] if groups is None else groups)
    ranks, net = rankings.take(order, axis=1), np.zeros(len(order), dtype=np.int32)
    group = None if groups is None else groups[order]
    for rows in blocks(len(order), 1, BLOCK_ROWS):
        own, size = ranks[:, rows], rows.stop - rows.start
        if group is None:
            behind = (ranks[:, rows.start :] > own.max(axis=1, keepdims=True)).sum(axis=0, dtype=np.int8)
            beaten = 2 * behind > len(rankings)
            net[rows] += np.count_nonzero(beaten)
            net[rows.start :] -= size * beaten
            others = np.flatnonzero(~beaten) + rows.start
        else:
            others = np.arange(rows.start, np.searchsorted(group, group[rows.stop - 1], "right"))
        lead = _lead(own[:, :, None], ranks.take(others, axis=1)[:, None, :])
        if group is not None:
            lead *= group[rows, None] == group[others]
        net[rows] += lead.sum(axis=1, dtype=ranks.dtype)
        net[others[size:]] -= lead[:, size:].sum(axis=0, dtype=ranks.dtype)
    found = np.empty_like(net)
    found[order] = net
    return found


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
