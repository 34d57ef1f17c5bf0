"""The five grades as fuzzy sets over ten classes, and the compositions that merge factors."""

from functools import cache, reduce

import numpy as np

from engine.numeric import ZERO, Array, blocks, ratio, round_half_up, unit

CLASSES = 10
# Rows are the grades E to A.
MEMBERSHIP = np.array(
    [
        (1, 1, 0, 0, 0, 0, 0, 0, 0, 0),
        (0, 0, 1, 1, 1 / 3, 0, 0, 0, 0, 0),
        (0, 0, 0, 1 / 2, 1, 1, 1 / 2, 0, 0, 0),
        (0, 0, 0, 0, 0, 1 / 3, 1, 1, 0, 0),
        (0, 0, 0, 0, 0, 0, 0, 0, 1, 1),
    ]
)


def memberships(shares: Array) -> Array:
    """(grades, ...) shares as (classes, ...) memberships."""
    table = np.tensordot(MEMBERSHIP.T, shares.swapaxes(-1, -2), axes=1).swapaxes(-1, -2)
    table *= table > ZERO
    return table


def topsis_profile(table: Array, weights: Array) -> Array:
    """(classes, ..., failure modes) from (classes, ..., failure modes, factors)."""
    distinct = table[1:-1]  # the first two classes are always alike, and so are the last two
    shape = (len(distinct), *np.broadcast_shapes(table.shape[1:], weights.shape)[:-1])
    to_ideal, to_anti_ideal, term = np.zeros(shape), np.zeros(shape), np.empty(shape)
    for factor in range(table.shape[-1]):
        column = distinct[..., factor]
        best = column.max(axis=0)
        least = (column + (column == 0)).min(axis=0)  # no membership is above 1
        least[best - least <= ZERO] = 0
        stretch = weights[..., factor] ** 2 / np.einsum("c...,c...->...", table[..., factor], table[..., factor])
        for total, target in ((to_ideal, best), (to_anti_ideal, least)):
            gap = np.subtract(column, target, out=term if column.shape == shape else None)
            total += np.multiply(np.square(gap, out=gap), stretch, out=term)
    np.sqrt(to_anti_ideal, out=to_anti_ideal)
    return ratio(to_anti_ideal, to_anti_ideal + np.sqrt(to_ideal)).take([0, *range(len(distinct)), -1], axis=0)


def outcome_profile(table: Array, weights: Array, composition: str) -> Array:
    """The max-min or min-max profile, shaped as `topsis_profile` gives it."""
    shape = np.broadcast_shapes(table.shape[1:], weights.shape)
    rows = np.broadcast_to(table, (CLASSES, *shape)).reshape(CLASSES, -1, shape[-1])
    row_weights = np.broadcast_to(weights, shape).reshape(-1, shape[-1])
    distinct, group = np.unique(row_weights, axis=0, return_inverse=True)
    members = np.split(np.argsort(group.ravel(), kind="stable"), np.cumsum(np.bincount(group.ravel()))[:-1])
    profile = np.zeros(rows.shape[:2])
    for shared, chosen in zip(distinct, members, strict=True):
        outcomes = round_half_up(_choices(shape[-1]) @ shared) - 1
        for block in blocks(len(chosen), len(outcomes), 8_000_000):
            profile[:, chosen[block]] = _compose(rows[:, chosen[block]], outcomes, composition)
    return profile.reshape(CLASSES, *shape[:-1])


@cache
def _choices(factors: int) -> Array:
    return np.indices((CLASSES,) * factors).reshape(factors, -1).T + 1.0


def _compose(table: Array, outcomes: Array, composition: str) -> Array:
    _, rows, factors = table.shape
    flat = table.transpose(2, 0, 1).reshape(-1, rows)
    # Only the order of a row's memberships matters, so a byte stands for each, and 0 for an empty class.
    # Reversing that order turns max-min into min-max.
    order = np.argsort(flat if composition == "max-min" else -flat, axis=0)
    codes = ((np.argsort(order, axis=0) + 1) * (flat > 0)).astype(np.uint8).reshape(factors, CLASSES, rows)
    degree = reduce(lambda so_far, more: np.minimum(so_far[:, None], more).reshape(-1, rows), codes)
    best = np.array([degree[outcomes == outcome].max(axis=0, initial=0) for outcome in range(CLASSES)])
    decoded = np.concatenate([np.zeros((1, rows)), np.take_along_axis(flat, order, axis=0)])
    return np.take_along_axis(decoded, best.astype(np.intp), axis=0)


def grade_degrees(profile: Array) -> Array:
    """(..., failure modes, grades E to A): how near the profile lies to each grade."""
    shape = (CLASSES,) + (1,) * (profile.ndim - 1)
    gaps = (profile - grade.reshape(shape) for grade in MEMBERSHIP)
    distance = np.sqrt([np.einsum("c...,c...->...", gap, gap) for gap in gaps])
    exact = distance <= ZERO
    nearness = np.where(exact.any(axis=0), exact, ratio(1.0, distance)) if exact.any() else 1 / distance
    return unit(np.moveaxis(nearness, 0, -1))
