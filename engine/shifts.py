"""Pooled ratings under many shifts of their cells. Pooling at whole steps and interpolating keeps that cheap."""

import math
from collections.abc import Callable, Hashable

import numpy as np

from engine.numeric import Array
from engine.panel import Panel
from engine.raters import shifted_shares


class ShiftGrid:
    """A panel's pooled tables with every answer moved by each whole step up to `reach`, in both directions."""

    def __init__(self, panel: Panel, reach: float) -> None:
        self.panel = panel
        self.reach = max(1, min(panel.scale.size - 1, math.ceil(reach)))
        self._tables: dict[Hashable, tuple[Array, Array]] = {}

    def table(self, key: Hashable, pool: Callable[[Panel], Array]) -> tuple[Array, Array]:
        """The values at each step, and their rise to the next. Both are components × (steps × cells)."""
        if key not in self._tables:
            steps = range(-self.reach, self.reach + 1)
            moved = (self.panel.with_shares(shifted_shares(self.panel.shares, step)) for step in steps)
            pooled = np.stack([pool(panel).swapaxes(-1, -2) for panel in moved], axis=1)
            self._tables[key] = (
                pooled[:, :-1].reshape(len(pooled), -1),
                np.diff(pooled, axis=1).reshape(len(pooled), -1),
            )
        return self._tables[key]


class Shifts:
    """A batch of shifts, given as batch × factors × failure modes."""

    def __init__(self, grid: ShiftGrid, steps: Array) -> None:
        self.grid = grid
        place = np.clip(steps + grid.reach, 0, 2 * grid.reach)
        below = np.minimum(place.astype(np.intp), 2 * grid.reach - 1)
        self._part = place - below
        self._index = below * steps[0].size + np.arange(steps[0].size).reshape(steps[0].shape)

    def pooled(self, key: Hashable, pool: Callable[[Panel], Array]) -> Array:
        """Components × batch × failure modes × factors. `pool` gives components × failure modes × factors."""
        values, rises = self.grid.table(key, pool)
        found = rises.take(self._index, axis=1)
        found *= self._part
        found += values.take(self._index, axis=1)
        return found.swapaxes(-1, -2)
