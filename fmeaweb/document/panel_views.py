"""What an expert is told about the earlier rounds."""

from itertools import takewhile

import numpy as np

from engine.scales import SCALES, AnswerBook
from fmeaweb.document import questionnaire as shapes
from fmeaweb.document import schema as doc
from fmeaweb.document.discretion import FEWEST_TO_STAY_ANONYMOUS
from fmeaweb.document.schema import Cell
from fmeaweb.document.which_count import CellCount, Timeline, time_of


def _as_the_round_opened(timeline: Timeline, cell: Cell, round: int) -> CellCount:
    return timeline.count(cell, before=time_of("after-actions", round))


def panel_views(timeline: Timeline, round: int, reader: str | None) -> list[shapes.PanelView]:
    """How the other experts' answers that count were spread, wherever that gives nobody away."""
    book = AnswerBook(SCALES[timeline.document.scale])
    others = {}
    for cell in (cell for cell in timeline.answers if cell[1] not in timeline.measures):
        answers = [answer for answer in _as_the_round_opened(timeline, cell, round).answers if answer.expert != reader]
        codes = [book.code(answer.value) for answer in answers if answer.value is not None]
        if len(codes) >= FEWEST_TO_STAY_ANONYMOUS:
            others[cell] = answers, codes
    shares = book.shares
    views = []
    for cell, (answers, codes) in others.items():
        mean = shares[codes].mean(axis=0)
        by_term = {book.scale.terms[term]: float(mean[term].round(4)) for term in np.flatnonzero(mean)}
        # Sorted, because their order would give the authors away.
        comments = sorted(filter(None, (_reason(timeline, answer) for answer in answers)))
        views.append(shapes.PanelView(*cell, len(codes), by_term, comments))
    return views


def _reason(timeline: Timeline, answer: doc.Rating) -> str:
    """It still holds when its author kept the answer without writing it again."""
    if answer.comment or answer.round == 1:
        return answer.comment
    own = (
        old
        for old in reversed(timeline.answers[answer.cell])
        if old.expert == answer.expert and old.round < answer.round
    )
    return next((old.comment for old in takewhile(lambda old: old.value == answer.value, own) if old.comment), "")


def superseded_cells(timeline: Timeline, round: int, expert: str | None) -> list[Cell]:
    """Where this expert's earlier rating does not carry forward."""
    after_action = round in timeline.document.after_action_rounds()

    def stands(cell: Cell) -> bool:
        return not after_action and any(a.expert == expert for a in _as_the_round_opened(timeline, cell, round).answers)

    return [
        cell
        for cell, answers in timeline.answers.items()
        if any(answer.expert == expert and answer.round < round for answer in answers) and not stands(cell)
    ]
