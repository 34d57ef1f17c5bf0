"""Whom to ask about what next."""

import heapq

import numpy as np

from engine.numeric import TIE, Array


def choose_pairs(
    in_top: Array, ranks: Array, rated: Array, knows: Array, most: int, most_each: int | None = None
) -> Array:
    """At most `most` new pairs of an expert and a failure mode, as a table like `rated` and `knows`.

    Those two are experts × failure modes. `in_top` is NaN for a failure mode that is not ranked yet.
    """
    pairs = _Pairs(rated, knows, most, most_each or most)
    unranked = np.isnan(in_top)
    # Those that few know come first, or their experts would be busy by then.
    for row in sorted(np.flatnonzero(unranked).tolist(), key=lambda row: knows[:, row].sum()):
        pairs.add(row)
    doubt = np.where(unranked, 0.25, in_top * (1 - in_top))
    _spend(pairs, doubt, ranks, np.flatnonzero(doubt > TIE))
    if not pairs.chosen.any():  # the first k are settled, and somebody asks all the same
        _spend(pairs, doubt, ranks, np.arange(len(doubt)))
    return pairs.chosen


def _spend(pairs: "_Pairs", doubt: Array, ranks: Array, rows: Array) -> None:
    def priority(row: int) -> tuple[float, int, int]:
        return -round(doubt[row] / (pairs.raters(row) + 1), 12), ranks[row], row

    queue = [priority(row) for row in rows]
    heapq.heapify(queue)
    while queue and pairs.left:
        row = heapq.heappop(queue)[-1]
        if pairs.add(row):
            heapq.heappush(queue, priority(row))


class _Pairs:
    def __init__(self, rated: Array, knows: Array, left: int, most_each: int) -> None:
        self.rated = rated.copy()
        self.knows = knows
        self.left = left
        self.most_each = most_each
        self.chosen = np.zeros_like(rated)
        self.load = np.zeros(len(rated), dtype=int)
        self.shared = rated.astype(float) @ rated.T  # how many failure modes each two experts have in common

    def raters(self, row: int) -> int:
        return max(1, int(self.rated[:, row].sum()))  # the team's rating counts as one

    def add(self, row: int) -> bool:
        """The least busy expert gets it; of those, the one who shares least with its raters so far."""
        free = np.flatnonzero(self.knows[:, row] & ~self.rated[:, row] & (self.load < self.most_each))
        if not self.left or not len(free):
            return False
        others = self.rated[:, row].copy()
        expert = free[np.lexsort((self.shared[free, free], self.shared[free] @ others, self.load[free]))[0]]
        self.shared[expert] += others
        self.shared[:, expert] += others
        self.shared[expert, expert] += 1
        self.rated[expert, row] = self.chosen[expert, row] = True
        self.load[expert] += 1
        self.left -= 1
        return True
