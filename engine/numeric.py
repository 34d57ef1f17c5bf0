"""Guarded arithmetic. Tables are (..., failure modes, factors); leading axes are a batch."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]

ZERO = 1e-12
TIE = 1e-9


def ratio(top: ArrayLike, bottom: ArrayLike, otherwise: float = 0.0) -> Array:
    """top / bottom, and `otherwise` where the denominator is zero."""
    usable = np.abs(bottom) > ZERO
    if usable.all():
        return np.divide(top, bottom)
    return np.where(usable, np.divide(top, np.where(usable, bottom, 1.0)), otherwise)


def unit(values: ArrayLike) -> Array:
    """Shares along the last axis; equal ones when the sum is zero."""
    array = np.asarray(values, dtype=float)
    return ratio(array, array.sum(axis=-1, keepdims=True), 1 / array.shape[-1])


def given_shares(values: ArrayLike) -> Array:
    """`unit` for numbers that a person chose: 1e-15 and 2e-15 are a ratio, not rounding noise."""
    array = np.asarray(values, dtype=float)
    largest = array.max(axis=-1, keepdims=True)
    return unit(array / np.where(largest > 0, largest, 1.0))


def denoise(values: Array) -> Array:
    """Negative values and rounding noise become exactly zero."""
    return np.where(values > ZERO, values, 0.0)


def blend(first: Array, second: Array, share: float) -> Array:
    return share * first + (1 - share) * second


def round_half_up(values: ArrayLike) -> Array:
    return np.floor(np.add(values, 0.5 + TIE)).astype(np.intp)


def half_up(number: float) -> int:
    """`round_half_up` for one number, where numpy is slow."""
    return math.floor(number + 0.5 + TIE)


def by_column(table: Array) -> Array:
    """The same table with each column contiguous, which makes column statistics many times faster."""
    return np.ascontiguousarray(table.swapaxes(-1, -2)).swapaxes(-1, -2)


def column_min(table: Array) -> Array:
    return table.min(axis=-2, keepdims=True)


def column_max(table: Array) -> Array:
    return table.max(axis=-2, keepdims=True)


def weighted_sum(table: Array, weights: Array) -> Array:
    if table.ndim == 2:
        return weights @ table.T
    return (weights[..., None, :] @ table.swapaxes(-1, -2))[..., 0, :]


def weighted_max(table: Array, weights: Array) -> Array:
    largest = table[..., 0] * weights[..., :1]
    term = np.empty_like(largest)
    for factor in range(1, table.shape[-1]):
        np.multiply(table[..., factor], weights[..., factor, None], out=term)
        np.maximum(largest, term, out=largest)
    return largest


def blocks(count: int, cost: int, budget: int = 250_000) -> Iterator[slice]:
    """Slices of range(count), each holding about `budget` numbers when an item takes `cost`."""
    step = max(1, budget // max(1, cost))
    for start in range(0, count, step):
        yield slice(start, min(count, start + step))
