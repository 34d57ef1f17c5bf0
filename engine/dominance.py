"""Who is ahead of whom in most of three rankings. A set of failure modes is a row of bits: 64 pairs take one step."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from engine.numeric import Array, blocks

OPPONENTS_AT_ONCE = 1024
WORDS_AT_ONCE = 8192  # so that the working stays in the processor's cache
_PLACE_BITS = 10  # enough for OPPONENTS_AT_ONCE


def net_wins(rankings: Array, rivals: Array | None = None) -> Array:
    """Wins minus losses of each failure mode, from (3, ..., failure modes) ranks.

    With `rivals`, which are whole numbers from 0, only pairs that have the same value there are counted.
    """
    count = rankings.shape[-1]
    keys = rankings if rivals is None else np.concatenate([rankings, rivals[None]])
    keys = keys.reshape(len(keys), -1, count)
    net = np.empty(keys.shape[1:], dtype=np.int32)
    if count > OPPONENTS_AT_ONCE:
        for draw in range(len(net)):
            net[draw] = _net_wins_of_many(keys[:, draw])
    else:
        for draws in blocks(len(net), count, 4000):
            net[draws] = _net_wins(keys[:, draws], keys[:, draws], np.True_)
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
        among_them = (block.start <= close) & (close < block.stop)
        net[close] += _net_wins(keys.take(close, axis=1)[:, None], opponents[:, None], among_them)[0]
    found = np.empty_like(net)
    found[order] = net
    return found


def _net_wins(keys: Array, opponents: Array, among_them: Array | np.bool_) -> Array:
    """Both are kinds × draws × failure modes."""
    kinds, draws, size = opponents.shape
    values = int(keys.max()) + 2
    offsets = values * np.arange(kinds * draws).reshape(kinds, draws, 1)
    sets, first = _sets_from_each_value(opponents, offsets, values)
    level, behind = (first.take(keys + (offsets + step)).reshape(kinds, -1) for step in (0, 1))

    def total(count: Callable[..., Array], rows: Array, *places: Array) -> Array:
        counted = np.empty((len(rows), sets.shape[1]), dtype=np.float32)
        for part in blocks(len(rows), sets.shape[1], WORDS_AT_ONCE):
            counted[part] = count(*(sets.take(each.take(rows[part], axis=1), axis=0) for each in places))
        # A product sums short rows many times faster than `sum`, and is exact for such small numbers.
        return (counted @ np.ones(sets.shape[1], dtype=np.float32)).astype(np.int32)

    if kinds > 3:
        return total(_net_among_rivals, np.arange(level.shape[1]), behind, level).reshape(draws, -1)
    # A row that ties with no opponent loses to all whom it does not beat, which takes a third of the work.
    has_ties = (level - behind).sum(axis=0) > 3 * among_them
    tied, plain = np.flatnonzero(has_ties), np.flatnonzero(~has_ties)
    net = np.full(len(has_ties), -size, dtype=np.int32) + (among_them & ~has_ties)
    net[plain] += 2 * total(_beaten, plain, behind)
    net[tied] += total(_losing_and_not_winning, tied, behind, level)
    return net.reshape(draws, -1)


def _sets_from_each_value(opponents: Array, offsets: Array, values: int) -> tuple[Array, Array]:
    """Sets of opponents, and for each offset value the place among them of those who have it or a higher one."""
    kinds, draws, size = opponents.shape
    lists = kinds * draws
    # Sorting numbers that end in their place is faster than `argsort`.
    labelled: Array = opponents.reshape(lists, size).astype(np.int64 if values > 2**21 else np.int32)
    labelled <<= _PLACE_BITS
    labelled |= np.arange(size, dtype=np.int32)
    order = np.sort(labelled)[:, ::-1] & (2**_PLACE_BITS - 1)
    sets = np.zeros((lists, size + 1, -(-size // 64)), dtype=np.uint64)
    np.bitwise_or.accumulate(_singles(size).take(order, axis=0), axis=1, out=sets[:, 1:])
    # `lower` also counts every opponent of the lists before, and a list has one set more than opponents.
    lower = np.bincount((opponents + (offsets + 1)).ravel(), minlength=lists * values).cumsum().reshape(lists, values)
    return sets.reshape(-1, sets.shape[-1]), (np.arange(lists) * (2 * size + 1) + size)[:, None] - lower


@lru_cache(8)
def _singles(size: int) -> Array:
    """For each opponent, the set that holds it alone."""
    return np.packbits(np.eye(size, -(-size // 64) * 64, dtype=bool), axis=1).view(np.uint64)


def _beaten(behind: Array) -> Array:
    return np.bitwise_count((behind[0] & behind[1]) | ((behind[0] | behind[1]) & behind[2]))


def _outcomes(behind: Array, not_ahead: Array) -> tuple[Array, Array]:
    """The opponents who lose, and those who do not win."""
    any_behind, most_behind, _ = _any_most_all(behind)
    _, most_not_ahead, none_ahead = _any_most_all(not_ahead)
    return most_behind | (any_behind & none_ahead), none_ahead | (most_not_ahead & any_behind)


def _losing_and_not_winning(behind: Array, not_ahead: Array) -> Array:
    losing, not_winning = _outcomes(behind, not_ahead)
    return np.bitwise_count(losing) + np.bitwise_count(not_winning)


def _net_among_rivals(behind: Array, not_ahead: Array) -> Array:
    losing, not_winning = _outcomes(behind, not_ahead)
    rivals = not_ahead[3] ^ behind[3]
    return np.bitwise_count(losing & rivals).view(np.int8) - np.bitwise_count(rivals & ~not_winning).view(np.int8)


def _any_most_all(sets: Array) -> tuple[Array, Array, Array]:
    either, both = sets[0] | sets[1], sets[0] & sets[1]
    return either | sets[2], both | (either & sets[2]), both & sets[2]
