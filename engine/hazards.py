"""Notices that several methods share."""

import numpy as np

from engine.numeric import TIE, Array, blocks
from engine.panel import Panel
from engine.ranks import rank
from engine.results import Notice, Step, Working, listed, named
from engine.scales import Scale

MOST_PAIRS = 1000


def conversion_notices(panel: Panel, target: Scale) -> list[Notice]:
    if panel.scale == target:
        return []
    message = f"The ratings were converted from {panel.scale.key} to {target.key}, the scale that this method uses."
    return [Notice("scale-converted", message)]


def crisp_working(panel: Panel, *steps: Step) -> Working:
    """The working of a method that starts from the mean ratings."""
    note = f"The experts' weighted mean, from 1 to {panel.scale.crisp.size}."
    pooled = Step("pooled", "Pooled ratings", note, panel.failure_modes, named(panel.factors, panel.means()))
    return Working([pooled, *steps], conversion_notices(panel, panel.scale.crisp))


def inversion_notices(panel: Panel, score: Array) -> list[Notice]:
    """Names pairs in which the one with no lower mean rating, and some higher, ranks below the other."""
    ranks = rank(score)
    order = np.lexsort((np.array(panel.failure_modes), ranks))
    ratings, ranks = np.ascontiguousarray(panel.means()[order].T), ranks[order]
    total = ratings.sum(axis=0)
    pairs: list[list[str]] = []
    count = 0
    for rows in blocks(len(order), len(order)):
        above = slice(0, rows.stop)
        inverted = (ranks[rows, None] > ranks[above]) & (total[rows, None] - TIE > total[above])
        for column in ratings:
            inverted &= column[rows, None] + TIE >= column[above]
        count += int(np.count_nonzero(inverted))
        if len(pairs) < MOST_PAIRS:
            found = np.argwhere(inverted)[: MOST_PAIRS - len(pairs)] + np.array([rows.start, 0])
            pairs += [[panel.failure_modes[row] for row in order[pair]] for pair in found]
    if not count:
        return []
    names = listed([f"{worse} below {milder}" for worse, milder in pairs[:10]], count)
    message = f"A failure mode stands below one that is rated no worse on any factor: {names}."
    return [Notice("rank-inversion", message, {"pairs": pairs, "count": count})]
