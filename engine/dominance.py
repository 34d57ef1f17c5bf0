"""Who is ahead of whom in most of three rankings. A set of failure modes is a row of bits: 64 pairs take one step."""

import numpy as np

from engine.numeric import Array, blocks

OPPONENTS_AT_ONCE = 512
WORDS_AT_ONCE = 8192  # so that the working stays in the processor's cache


def net_wins(rankings: Array, rivals: Array | None = None) -> Array:
    """Wins minus losses of each failure mode, from (3, ..., failure modes) ranks.

    With `rivals`, which are whole numbers from 0, only pairs that have the same value there are counted.
    """
    count = rankings.shape[-1]
    keys = rankings if rivals is None else np.concatenate([rankings, rivals[None]])
    keys = keys.reshape(len(keys), -1, count)
    net = np.empty(keys.shape[1:], dtype=np.int32)
    if count > 2 * OPPONENTS_AT_ONCE:
        for draw in range(len(net)):
            net[draw] = _net_wins_of_many(keys[:, draw])
    else:
        for draws in blocks(len(net), count, 4000):
            net[draws] = _net_wins(keys[:, draws], keys[:, draws])
    return net.reshape(rankings.shape[1:])


def _net_wins_of_many(keys: Array) -> Array:
    """Against a block of neighbours at a time. Most rows beat all of a block or lose to it, and need no pairs."""
    order = np.argsort(keys[3] if len(keys) > 3 else keys.sum(axis=0) - keys.min(axis=0) - keys.max(axis=0))
    keys = keys.take(order, axis=1)
    net = np.zeros(len(order), dtype=np.int32)
    for block in blocks(len(order), 1, OPPONENTS_AT_ONCE):
        opponents = keys[:, block]
        ahead = keys < opponents.min(axis=1, keepdims=True)
        behind = keys > opponents.max(axis=1, keepdims=True)
        if len(keys) > 3:
            decided = ahead[3] | behind[3]
        else:
            beats, loses = _any_most_all(ahead)[1], _any_most_all(behind)[1]
            net += np.int32(opponents.shape[1]) * (beats.view(np.int8) - loses.view(np.int8))
            decided = beats | loses
        close = np.flatnonzero(~decided)
        net[close] += _net_wins(keys.take(close, axis=1)[:, None], opponents[:, None])[0]
    found = np.empty_like(net)
    found[order] = net
    return found


def _net_wins(keys: Array, opponents: Array) -> Array:
    """Both are kinds × draws × failure modes."""
    kinds, draws, size = opponents.shape
    values = int(keys.max()) + 2
    offsets = values * np.arange(kinds * draws).reshape(kinds, draws, 1)
    sets, first = _sets_from_each_value(opponents + offsets, values)
    level, behind = (first.take(keys + (offsets + step)).reshape(kinds, -1) for step in (0, 1))
    counted = np.empty((level.shape[1], sets.shape[1]), dtype=np.float32)
    for rows in blocks(len(counted), sets.shape[1], WORDS_AT_ONCE):
        counted[rows] = _count(sets.take(behind[:, rows], axis=0), sets.take(level[:, rows], axis=0))
    # A product sums short rows many times faster than `sum`, and is exact for such small numbers.
    net = (counted @ np.ones(sets.shape[1], dtype=np.float32)).astype(np.int32).reshape(draws, -1)
    return net - size if kinds == 3 else net


def _sets_from_each_value(cells: Array, values: int) -> tuple[Array, Array]:
    """Sets of opponents, and for each cell the place among them of those who have its value or a higher one."""
    kinds, draws, size = cells.shape
    lists = kinds * draws
    words = -(-size // 64)
    order = np.argsort(-cells.reshape(lists, size), axis=-1)
    single = np.zeros((size, words), dtype=np.uint64)
    single[np.arange(size), np.arange(size) // 64] = np.uint64(1) << np.arange(size, dtype=np.uint64) % np.uint64(64)
    sets = np.zeros((lists, size + 1, words), dtype=np.uint64)
    np.bitwise_or.accumulate(single.take(order, axis=0), axis=1, out=sets[:, 1:])
    # `lower` also counts every opponent of the lists before, and a list has one set more than opponents.
    lower = np.bincount(cells.ravel() + 1, minlength=lists * values).cumsum().reshape(lists, values)
    return sets.reshape(-1, words), (np.arange(lists) * (2 * size + 1) + size)[:, None] - lower


def _count(behind: Array, not_ahead: Array) -> Array:
    """The opponents who lose, plus those who do not win. Among rivals: those who lose, less those who win."""
    any_behind, most_behind, _ = _any_most_all(behind)
    _, most_not_ahead, none_ahead = _any_most_all(not_ahead)
    losing = most_behind | (any_behind & none_ahead)
    not_winning = none_ahead | (most_not_ahead & any_behind)
    if len(behind) == 3:
        return np.bitwise_count(losing) + np.bitwise_count(not_winning)
    rivals = not_ahead[3] ^ behind[3]
    return np.bitwise_count(losing & rivals).view(np.int8) - np.bitwise_count(rivals & ~not_winning).view(np.int8)


def _any_most_all(sets: Array) -> tuple[Array, Array, Array]:
    either, both = sets[0] | sets[1], sets[0] & sets[1]
    return either | sets[2], both | (either & sets[2]), both & sets[2]
