"""Interval-valued intuitionistic fuzzy numbers: membership [a, b], non-membership [c, d]."""

from collections.abc import Callable

import numpy as np

from engine.numeric import ZERO, Array

Average = Callable[[Array], Array]

NINE_TERM_NUMBERS = np.array(
    [
        (0, 0.05, 0.9, 0.9),
        (0.05, 0.1, 0.8, 0.9),
        (0.1, 0.2, 0.7, 0.8),
        (0.3, 0.4, 0.5, 0.6),
        (0.5, 0.5, 0.5, 0.5),
        (0.5, 0.6, 0.3, 0.4),
        (0.7, 0.8, 0.1, 0.2),
        (0.8, 0.9, 0.05, 0.1),
        (0.9, 0.9, 0, 0.05),
    ]
)


def swap(numbers: Array) -> Array:
    return np.concatenate([numbers[2:], numbers[:2]])


def score(numbers: Array) -> Array:
    a, b, c, d = numbers
    return (a + b - c - d) / 2


def accuracy(numbers: Array) -> Array:
    return numbers.sum(axis=0) / 2


def distance_to_ideal(numbers: Array) -> Array:
    a, b, c, d = numbers
    return np.sqrt((1 - a) ** 2 + (1 - b) ** 2 + c**2 + d**2) / 2


def mean(numbers: Array, operator: str, average: Average) -> Array:
    """The arithmetic, algebraic or geometric mean, built on a weighted `average` of plain numbers."""
    if operator == "arithmetic":
        return average(numbers)
    support, doubt = numbers[:2], numbers[2:]
    if operator == "algebraic":
        return np.concatenate([1 - _product(1 - support, average), _product(doubt, average)])
    return np.concatenate([_product(support, average), 1 - _product(1 - doubt, average)])


def _product(values: Array, average: Average) -> Array:
    """The product of value ** weight, where 0 ** 0 is 1."""
    zero = values <= ZERO
    logs = np.maximum(values, ZERO)
    product = np.exp(average(np.log(logs, out=logs)))
    if zero.any():
        product *= average(zero.astype(float)) == 0
    return product


def priority_voice(numbers: Array, group: Array) -> Array:
    """For answers sorted by group, then priority: the product of |score| of those before each."""
    strength = np.abs(score(numbers))
    strength[strength <= ZERO] = 0
    voice = np.ones(len(group))
    following = np.append(group[1:] == group[:-1], False)
    current = np.flatnonzero(np.append(True, ~following[:-1]))
    while len(current := current[following[current]]):
        voice[current + 1] = voice[current] * strength[current]
        current = current + 1
    return voice
