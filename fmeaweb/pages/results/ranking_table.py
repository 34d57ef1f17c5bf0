"""The ranking as the overview and the report show it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fmeaweb.analysis.narrative import narrative
from fmeaweb.analysis.stored import Mode
from fmeaweb.document import schema as doc
from fmeaweb.document.results import RankedFailureMode, RankInterval
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.decisions import decisions
from fmeaweb.pages.results.frame import Dashboard
from fmeaweb.pages.shortcuts import Context
from fmeaweb.text import rpn_text


class RankingRow(NamedTuple):
    result: RankedFailureMode
    mode: Mode
    ratings: list[float]
    interval: RankInterval | None
    severe: bool


class ShownRow(NamedTuple):
    rank: int
    mode: Mode
    ratings: list[tuple[str, str]]  # with each factor's key
    rpn: str
    priority: str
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
    rpns, priorities = (board.rows_by(method) for method in ("rpn", "action-priority"))

    def in_words(row: RankingRow) -> ShownRow:
        key = row.mode.key
        return ShownRow(
            rank=row.result.rank,
            mode=row.mode,
            ratings=[(factor, stored.shown_rating(key, factor)) for factor in stored.factors],
            rpn=rpn_text(rpns[key].score) if rpns else "",
            priority=priorities[key].label if priorities else "",
            score=row.result.label or f"{row.result.score:z,.{decimals}f}".replace("-", "−"),
            raters=row.result.raters,
            interval=row.interval,
            severe=row.severe,
        )

    shown = {row.mode.key for row in rows}
    elsewhere = [
        (stored.mode(key), stored.rank(board.method.key, key)) for key in stored.summary.severe if key not in shown
    ]
    return {
        "rows": [in_words(row) for row in rows],
        "factors": stored.factors,
        "has_priority": bool(priorities),
        "has_raters": any(row.raters for row in board.result.ranking),
        "last": max((max(row.result.rank, row.interval.worst) for row in rows if row.interval), default=1),
        "severe_elsewhere": sorted(elsewhere, key=lambda pair: pair[1] or 0),
        "said": narrative(stored, board.result, board.method.key),
        "decisions": decisions(board),
        "matrix": figures.risk_matrix(stored, (board.request.project.sheet or doc.Worksheet()).zones),
        "unranked": [stored.mode(key) for key in stored.summary.unranked],
    }
