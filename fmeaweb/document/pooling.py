"""Each cell's pooled rating, as a value on the project's scale."""

import math
import statistics
from collections.abc import Iterable
from typing import Any

import numpy as np
from msgspec import Struct

from engine.scales import Scale, Value
from fmeaweb.document.amounts import mean_amount
from fmeaweb.document.panel import build_panel
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import Counted
from fmeaweb.text import answer, rating_in_words

_PLACES = 12  # enough that a mean which is read back gives the same ranks


def pooled_answers(counted: Counted, in_their_units: bool = True) -> dict[Cell, Value]:
    """The weighted mean in each cell that has an answer: a number, a term, shares of terms, or an amount."""
    panel = build_panel(counted)
    scale = panel.scale
    pooled = panel.pool_any(scale.positions[:, None] if scale.numeric else np.eye(scale.size))
    rows, columns = np.nonzero(~np.isnan(pooled[0]))
    cells = zip(rows.tolist(), columns.tolist(), pooled[:, rows, columns].T.tolist(), strict=True)
    values = {
        (panel.failure_modes[row], panel.factors[column]): _as_value(numbers, scale) for row, column, numbers in cells
    }
    return values | pooled_amounts(counted) if in_their_units else values


def pooled_amounts(counted: Counted) -> dict[Cell, float]:
    """Of the measured factors."""
    if not (measures := counted.document.measures()):
        return {}
    weights = {expert.key: expert.weight for expert in counted.document.experts if not expert.team}
    return {
        cell: mean_amount(
            [r.amount or 0 for r in ratings], [weights.get(r.expert, 1) for r in ratings], measures[cell[1]]
        )
        for cell, count in counted.cells.items()
        if cell[1] in measures and (ratings := count.ratings)
    }


def _as_value(numbers: list[float], scale: Scale) -> Value:
    if scale.numeric:
        mean = round(numbers[0], _PLACES)
        return int(mean) if mean.is_integer() else mean
    split = {term: share for term, share in zip(scale.terms, numbers, strict=True) if share}
    return split if len(split) > 1 else next(iter(split))


def same_value(scale: Scale, first: Any, second: Any) -> bool:
    if first == second or first is None or second is None:
        return first == second
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-11, abs_tol=1e-9)
    return bool(np.allclose(scale.shares(first), scale.shares(second), rtol=0, atol=1e-9))


class AnswerRange(Struct):
    """Of a cell's answers, each counting once, from 1 to the scale's number of terms."""

    median: float
    least: float
    most: float


def answer_range(values: Iterable[object], scale: Scale) -> AnswerRange | None:
    if not (given := [round(float(scale.shares(value) @ scale.positions), 9) for value in values if value is not None]):
        return None
    return AnswerRange(statistics.median(given), min(given), max(given))


def range_in_words(found: AnswerRange, scale: Scale) -> str:
    def said(rating: float) -> str:
        return answer(rating) if scale.numeric else rating_in_words(rating, scale)

    if found.least == found.most:
        return f"all {said(found.median)}"
    return f"median {said(found.median)}, from {said(found.least)} to {said(found.most)}"
