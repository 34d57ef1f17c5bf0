"""The answers that count, as the engine's panel."""

import dataclasses
from collections.abc import Iterable
from typing import Any

import numpy as np
from msgspec.structs import replace

from engine.insight.agreement import without_expert
from engine.panel import STAND_IN, Answers, Comparison, Panel
from engine.scales import NINE_TERM, RELIABILITY, SCALES, AnswerBook
from fmeaweb.document import schema as doc
from fmeaweb.document.which_count import Counted, Timeline


def _places(parts: Iterable[Any]) -> dict[str, int]:
    return {part.key: index for index, part in enumerate(parts)}


def build_panel(counted: Counted) -> Panel:
    document = counted.document
    experts = _places(document.experts)
    modes = _places(document.failure_modes)
    factors = _places(document.factors)
    book = AnswerBook(SCALES[document.scale])
    weights = [doc.USUAL_WEIGHT if expert.team else expert.weight for expert in document.experts]
    # In the order that pooling needs, which makes the sorting cheap.
    cells = [counted.cells[cell] for cell in sorted(counted.cells, key=lambda cell: (factors[cell[1]], modes[cell[0]]))]
    ratings = [rating for cell in cells if not cell.alone for rating in cell.ratings]
    if alone := [rating for cell in counted.cells.values() if cell.alone for rating in cell.ratings]:
        ratings += [replace(rating, expert=STAND_IN) for rating in alone]
        experts[STAND_IN] = len(experts)
        weights.append(max(weights, default=0) or 1)
    importance = np.zeros((len(experts), len(factors), NINE_TERM.size))
    for answer in counted.importance:
        if answer.value is not None:
            importance[experts[answer.expert], factors[answer.factor]] = NINE_TERM.shares(answer.value)

    def as_answers(given: list[doc.Rating]) -> Answers:
        return Answers(
            np.array([experts[rating.expert] for rating in given], dtype=np.intp),
            np.array([modes[rating.failure_mode] for rating in given], dtype=np.intp),
            np.array([factors[rating.factor] for rating in given], dtype=np.intp),
            np.array(book.codes([rating.value for rating in given]), dtype=np.intp),
            np.array([RELIABILITY[rating.confidence] for rating in given], dtype=float),
        )

    answers = as_answers(ratings)
    overruled = as_answers([rating for cell in counted.cells.values() for rating in cell.overruled])
    settings = document.settings or doc.Settings()
    own_weights = [[mode.weights.get(key) for key in factors] for mode in document.failure_modes]
    return Panel(
        scale=book.scale,
        factors=tuple(factors),
        failure_modes=tuple(modes),
        names=tuple(mode.name for mode in document.failure_modes),
        experts=tuple(experts),
        expert_weights=np.array(weights, dtype=float),
        answers=answers,
        overruled=overruled,
        noise=settings.noise,
        even_out_lean=settings.even_out_lean,
        measured=tuple(document.measures()),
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


def panel_without(timeline: Timeline, panel: Panel, expert: str) -> Panel:
    """`panel` is the timeline's whole one. A cell that only this expert rated gets what would then count."""
    rest = without_expert(panel, panel.experts.index(expert))
    emptied = (
        cell
        for cell, count in timeline.counted.cells.items()
        if count.start and [rating.expert for rating in count.ratings] == [expert]
    )
    if not (cells := {cell: timeline.count(cell, without=expert) for cell in emptied}):
        return rest
    more = build_panel(Counted(timeline.document, cells))
    added = dataclasses.replace(more.answers, code=more.answers.code + len(rest.shares))
    new_experts = slice(len(rest.experts), None)  # the stand-in, if the panel had none
    return dataclasses.replace(
        rest,
        experts=rest.experts + more.experts[new_experts],
        expert_weights=np.concatenate([rest.expert_weights, more.expert_weights[new_experts]]),
        importance=np.concatenate([rest.importance, more.importance[new_experts]]),
        answers=rest.answers.joined(added),
        shares=np.concatenate([rest.shares, more.shares]),
    )
