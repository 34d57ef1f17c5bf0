"""Trapezoidal fuzzy numbers (a, b, c, d)."""

import numpy as np

from engine.numeric import Array, ratio

SEVEN_TERM_NUMBERS = np.array(
    [(0, 0, 1, 2), (1, 2, 2, 3), (2, 3, 4, 5), (4, 5, 5, 6), (5, 6, 7, 8), (7, 8, 8, 9), (8, 9, 10, 10)],
    dtype=float,
)


def centroid(numbers: Array) -> Array:
    # Measured from a, so that a very narrow trapezoid loses no digits and a point gives a.
    b, c, d = numbers[1:] - numbers[0]
    return numbers[0] + ratio(c * d + ((d - c) ** 2 - b**2) / 3, c + d - b)
