"""The ranking as the overview and the report show it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fmeaweb.analysis.narrative import sentences
from fmeaweb.analysis.stored import Mode
from fmeaweb.document import schema as doc
from fmeaweb.document.results import RankedFailureMode, RankInterval
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.frame import Dashboard
from fmeaweb.pages.shortcuts import Context
from fmeaweb.text import rating_in_words


class RankingRow(NamedTuple):
    result: RankedFailureMode
    mode: Mode
    ratings: list[float]
    interval: RankInterval | None
    severe: bool


class ShownRow(NamedTuple):
    rank: int
    mode: Mode
    ratings: list[str]
    score: str
    raters: int | None
    interval: RankInterval | None
    severe: bool


def ranking_rows(board: Dashboard) -> list[RankingRow]:
    stored = board.stored
    severe = set(stored.summary.severe)
    intervals = {interval.failure_mode: interval for interval in board.result.stability}

    def full(row: RankedFailureMode) -> RankingRow:
        key = row.failure_mode
        return RankingRow(
            row, stored.mode(key), stored.summary.ratings[stored.row_of[key]], intervals.get(key), key in severe
        )

    return [full(row) for row in board.result.ranking]


def _decimals(scores: list[float]) -> int:
    """One number of them for the column, enough for four digits of its largest score."""
    if all(score.is_integer() for score in scores):
        return 0
    largest = max(map(abs, scores))
    return min(9, max(1, 3 - math.floor(math.log10(largest))))


def table_context(board: Dashboard, rows: Sequence[RankingRow]) -> Context:
    stored = board.stored
    decimals = _decimals([row.score for row in board.result.ranking])

    def in_words(row: RankingRow) -> ShownRow:
        score = row.result.label or f"{row.result.score:z,.{decimals}f}".replace("-", "−")
        ratings = [rating_in_words(rating, stored.scale) for rating in row.ratings]
        return ShownRow(row.result.rank, row.mode, ratings, score, row.result.raters, row.interval, row.severe)

    shown = {row.mode.key for row in rows}
    elsewhere = [
        (stored.mode(key), stored.rank(board.method.key, key)) for key in stored.summary.severe if key not in shown
    ]
    return {
        "rows": [in_words(row) for row in rows],
        "factors": stored.factors,
        "has_raters": board.result.ranking[0].raters is not None,
        "last": max((max(row.result.rank, row.interval.worst) for row in rows if row.interval), default=1),
        "severe_elsewhere": sorted(elsewhere, key=lambda pair: pair[1] or 0),
        "sentences": sentences(stored, board.method.key),
        "matrix": figures.risk_matrix(stored, (board.request.project.sheet or doc.Worksheet()).zones),
        "unranked": [stored.mode(key) for key in stored.summary.unranked],
    }
