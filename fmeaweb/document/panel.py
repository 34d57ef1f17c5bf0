"""The answers that count, as the engine's panel."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from engine.panel import Answers, Comparison, Panel
from engine.scales import NINE_TERM, RELIABILITY, SCALES, AnswerBook
from fmeaweb.document.which_count import Counted


def _places(parts: Iterable[Any]) -> dict[str, int]:
    return {part.key: index for index, part in enumerate(parts)}


def build_panel(counted: Counted) -> Panel:
    document = counted.document
    experts = _places(document.experts)
    modes = _places(document.failure_modes)
    factors = _places(document.factors)
    book = AnswerBook(SCALES[document.scale])
    ratings = [rating for rating in counted.ratings if rating.value is not None]
    importance = np.zeros((len(experts), len(factors), NINE_TERM.size))
    for answer in counted.importance:
        if answer.value is not None:
            importance[experts[answer.expert], factors[answer.factor]] = NINE_TERM.shares(answer.value)
    answers = Answers(
        np.array([experts[rating.expert] for rating in ratings], dtype=np.intp),
        np.array([modes[rating.failure_mode] for rating in ratings], dtype=np.intp),
        np.array([factors[rating.factor] for rating in ratings], dtype=np.intp),
        np.array([book.code(rating.value) for rating in ratings], dtype=np.intp),
        np.array([RELIABILITY[rating.confidence] for rating in ratings], dtype=float),
    )
    own_weights = [[mode.weights.get(key) for key in factors] for mode in document.failure_modes]
    return Panel(
        scale=book.scale,
        factors=tuple(factors),
        failure_modes=tuple(modes),
        names=tuple(mode.name for mode in document.failure_modes),
        experts=tuple(experts),
        expert_weights=np.array([expert.weight for expert in document.experts], dtype=float),
        answers=answers,
        shares=book.shares,
        factor_weights=np.array([factor.weight for factor in document.factors], dtype=float),
        mode_weights=np.array(own_weights, dtype=float).reshape(len(modes), len(factors)),
        importance=importance,
        comparisons=tuple(
            Comparison(
                experts[answer.expert],
                factors[answer.more],
                factors[answer.less],
                float(answer.strength),
                RELIABILITY[answer.confidence],
                None if answer.failure_mode is None else modes[answer.failure_mode],
            )
            for answer in counted.comparisons
            if answer.strength is not None
        ),
    )
