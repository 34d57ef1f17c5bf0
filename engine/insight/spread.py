"""How far apart the experts' answers to one cell lie."""

from typing import NamedTuple

import numpy as np

from engine.numeric import TIE, Array
from engine.panel import Panel
from engine.scales import Scale

# Of the scale's length. Two experts pass it at three points apart on 1-10, or two grades apart on five.
DISPUTED_FROM = 0.15


class Spread(NamedTuple):
    """Each is failure modes × factors, in steps of the project's own scale. Every expert counts once."""

    answers: Array
    lowest: Array
    highest: Array
    median: Array
    deviation: Array
    disputed: Array


def positions(panel: Panel) -> Array:
    """Each answer as a number from 1 to the scale's count of terms."""
    return panel.remember("positions", lambda: panel.numbers(panel.scale, panel.scale.positions[:, None])[0])


def is_disputed(deviation: Array, scale: Scale) -> Array:
    return deviation >= DISPUTED_FROM * (scale.size - 1) - TIE


def cell_spread(panel: Panel) -> Spread:
    given, counts = positions(panel), np.diff(panel.cell_starts)
    mean = np.bincount(panel.cell, given) / counts
    deviation = panel.as_table(np.sqrt(np.bincount(panel.cell, (given - mean[panel.cell]) ** 2) / counts))
    disputed = is_disputed(deviation, panel.scale)
    lowest, highest = panel.reduce(np.minimum, given), panel.reduce(np.maximum, given)
    ordered = np.sort(panel.cell * (panel.scale.size + 1.0) + given) - panel.cell * (panel.scale.size + 1.0)
    first = panel.cell_starts[:-1]
    median = panel.as_table((ordered[first + (counts - 1) // 2] + ordered[first + counts // 2]) / 2)
    return Spread(panel.as_table(counts), lowest, highest, median, deviation, disputed)


def disputed_failure_modes(panel: Panel) -> list[str]:
    if not panel.failure_modes:
        return []
    return [panel.failure_modes[row] for row in np.flatnonzero(cell_spread(panel).disputed.any(axis=1))]
