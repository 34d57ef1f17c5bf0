"""Where the experts disagree."""

from typing import NamedTuple

from engine.registry import METHODS
from fmeaweb.analysis.part_types import Agreement, ExpertAgreement
from fmeaweb.analysis.stored import Mode, StoredResult
from fmeaweb.document.discretion import FEWEST_TO_STAY_ANONYMOUS
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import Context, page_of
from fmeaweb.text import rating_in_words

MOST_DISPUTED = 10


class DisputedCell(NamedTuple):
    mode: Mode
    factor: str
    deviation: float
    range: list[str]  # the lowest and the highest answer, for those who may see them
    median: str


class ExpertRow(NamedTuple):
    name: str
    answers: int
    lean: float | None
    enters: list[Mode]
    leaves: list[Mode]


def _disputed_cells(stored: StoredResult, found: Agreement) -> list[DisputedCell]:
    """In the order of the project."""
    cells = found.cells
    return [
        DisputedCell(
            stored.mode(key),
            name,
            cells.deviation[row][column],
            [rating_in_words(end[row][column], stored.scale) for end in (cells.lowest, cells.highest) if end],
            rating_in_words(cells.median[row][column], stored.scale) if cells.median else "",
        )
        for row, key in enumerate(found.failure_modes)
        for column, name in enumerate(stored.factors.values())
        if cells.disputed[row][column]
    ]


def _expert_row(stored: StoredResult, expert: ExpertAgreement) -> ExpertRow:
    enters = [stored.mode(key) for key in expert.enters[:5]]
    leaves = [stored.mode(key) for key in expert.leaves[:5]]
    return ExpertRow(stored.summary.experts[expert.expert], expert.answers, expert.lean, enters, leaves)


@result_page("agreement", "Agreement")
def agreement(board: Dashboard) -> Context:
    stored = board.stored
    found = stored.agreement()
    rounds = stored.rounds()
    fewest = 2 if stored.sees_experts else FEWEST_TO_STAY_ANONYMOUS
    if not found or rounds is None:
        return {"waiting": True}
    if max(map(max, found.cells.answers)) < fewest:
        return {}
    row_of = {key: row for row, key in enumerate(found.failure_modes)}
    page = page_of(board.request, [row.failure_mode for row in board.result.ranking if row.failure_mode in row_of], 25)
    disputed = _disputed_cells(stored, found)
    return {
        "disputed": sorted(disputed, key=lambda cell: -cell.deviation)[:MOST_DISPUTED],
        "shared_cells": sum(count >= fewest for row in found.cells.answers for count in row),
        "cells": len(found.failure_modes) * len(stored.factors),
        "disputed_cells": len(disputed),
        "disputed_keys": list(dict.fromkeys(cell.mode.key for cell in disputed)),
        "page": page,
        "chart": figures.disagreement(stored, found.cells, [(key, row_of[key]) for key in page], fewest),
        "rounds": [(then.round, [then.concordance[key] for key in stored.factors]) for then in rounds],
        "factors": stored.factors.values(),
        "experts": [_expert_row(stored, expert) for expert in found.experts],
        "influence_method": METHODS[found.method],
    }
