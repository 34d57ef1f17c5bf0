"""Rating scales, and how an answer on one is read on another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from numbers import Real

import numpy as np

from engine.errors import InputError
from engine.numeric import TIE, ZERO, Array

Value = int | float | str | dict[str, float]

SHARE_TOLERANCE = 0.01


@dataclass(frozen=True)
class Scale:
    key: str
    terms: tuple[str, ...]  # from least to most risk

    @property
    def size(self) -> int:
        return len(self.terms)

    @property
    def numeric(self) -> bool:
        return self.key.startswith("1-")

    @property
    def crisp(self) -> "Scale":
        """The scale on which the crisp methods read this one."""
        return self if self.numeric else TEN_POINT

    @property
    def positions(self) -> Array:
        return np.arange(1.0, self.size + 1)

    def shares(self, value: object) -> Array:
        """An answer as shares over the terms, summing to exactly 1."""
        if isinstance(value, str):
            return np.eye(self.size)[self._index(value)]
        if isinstance(value, Mapping):
            return self._split(value)
        if self.numeric and is_number(value) and 1 <= value <= self.size:  # type: ignore[operator]
            return spread(float(value) - 1, self.size)  # type: ignore[arg-type]
        raise self._outside(value)

    def _index(self, term: str) -> int:
        if term not in self.terms:
            raise self._outside(term)
        return self.terms.index(term)

    def _split(self, given: Mapping[str, float]) -> Array:
        shares = np.zeros(self.size)
        for term, share in given.items():
            if not is_number(share) or not 0 <= share <= 1 + SHARE_TOLERANCE:
                raise InputError("", f"The share of {term!r:.40} must be a number from 0 to 1.")
            shares[self._index(str(term))] = share
        if abs(shares.sum() - 1) > SHARE_TOLERANCE + TIE:
            raise InputError("", f"Shares must sum to 1, and these sum to {shares.sum():.4g}.")
        return shares / shares.sum()

    @property
    def allowed(self) -> str:
        """What a rating can be, in words."""
        return f"a number from 1 to {self.size}" if self.numeric else f"one of {', '.join(self.terms)}"

    def _outside(self, value: object) -> InputError:
        return InputError("", f"{value!r:.40} is not on the {self.key} scale: give {self.allowed}.")


def is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def spread(position: float, size: int) -> Array:
    """Shares over `size` terms for a position, counted from 0, that may lie between two."""
    shares = 1 - np.abs(np.arange(size) - position)
    shares[shares < ZERO] = 0
    return shares / shares.sum()


@cache
def conversion(source: Scale, target: Scale) -> Array:
    """The matrix that turns shares on `source` into shares on `target`."""
    stretch = (target.size - 1) / (source.size - 1)
    return np.array([spread(index * stretch, target.size) for index in range(source.size)])


SCALES = {
    scale.key: scale
    for scale in (
        *(Scale(f"1-{top}", tuple(str(n) for n in range(1, top + 1))) for top in range(10, 2, -1)),
        Scale("nine-term", ("EL", "VL", "L", "ML", "M", "MH", "H", "VH", "EH")),
        Scale("seven-term", ("VL", "L", "ML", "M", "MH", "H", "VH")),
        Scale("five-grade", ("E", "D", "C", "B", "A")),
    )
}
TEN_POINT, STRENGTHS = SCALES["1-10"], SCALES["1-9"]
NINE_TERM, SEVEN_TERM, FIVE_GRADE = SCALES["nine-term"], SCALES["seven-term"], SCALES["five-grade"]

CONFIDENCE_TRIANGLES = {
    "VL": (0, 0, 0.1),
    "L": (0, 0.1, 0.3),
    "ML": (0.1, 0.3, 0.5),
    "M": (0.3, 0.5, 0.7),
    "MH": (0.5, 0.7, 0.9),
    "H": (0.7, 0.9, 1),
    "VH": (0.9, 1, 1),
}
RELIABILITY: dict[str | None, float] = {None: 1.0} | {
    term: sum(triangle) / 3 for term, triangle in CONFIDENCE_TRIANGLES.items()
}


class AnswerBook:
    """Numbers the distinct answers, so that a million ratings hold a few rows of shares between them."""

    def __init__(self, scale: Scale) -> None:
        self.scale = scale
        self._codes: dict[object, int] = {}
        self._shares: list[Array] = []

    def code(self, value: object) -> int:
        key = tuple(value.items()) if isinstance(value, dict) else (type(value), value)
        code = self._codes.get(key)
        if code is None:
            self._shares.append(self.scale.shares(value))
            code = self._codes[key] = len(self._shares) - 1
        return code

    def codes(self, values: Sequence[object]) -> list[int]:
        """Of values that have been checked before. Many times faster than one by one."""
        plain = {value: self.code(value) for value in dict.fromkeys(v for v in values if type(v) is not dict)}
        return [self.code(value) if type(value) is dict else plain[value] for value in values]

    @property
    def shares(self) -> Array:
        return np.array(self._shares).reshape(-1, self.scale.size)
