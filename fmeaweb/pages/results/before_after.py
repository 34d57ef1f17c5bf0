"""Whether the risk fell."""

from collections.abc import Sequence
from typing import NamedTuple

from fmeaweb.analysis.stored import Mode
from fmeaweb.document.results import BeforeAndAfter, RiskState
from fmeaweb.document.written_amounts import shown_amount
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import Context, page_of
from fmeaweb.pages.tags import figure
from fmeaweb.text import rating_in_words

SOURCES = {"experts": "By the experts", "analyst": "By an analyst", "target": "Target, not in the ranking"}


class ComparedCell(NamedTuple):
    label: str
    old: str
    new: str
    change: str = ""


class ComparedRow(NamedTuple):
    mode: Mode
    source: str
    cells: list[ComparedCell]
    fell: bool


def _source(row: BeforeAndAfter) -> str:
    if row.source == "experts" and row.rated_again < row.experts:
        return f"By {row.rated_again} of {row.experts} experts"
    return SOURCES[row.source]


def riskiest_before(board: Dashboard) -> list[BeforeAndAfter]:
    return sorted(board.stored.compared.values(), key=lambda row: row.before.ranks[board.method.key])


def compared_rows(board: Dashboard, rows: Sequence[BeforeAndAfter]) -> list[ComparedRow]:
    return [
        ComparedRow(
            board.stored.mode(row.failure_mode), _source(row), _cells(board, row), row.after.rpn < row.before.rpn
        )
        for row in rows
    ]


def _cells(board: Dashboard, row: BeforeAndAfter) -> list[ComparedCell]:
    scale = board.stored.scale
    method = board.method.key
    old = row.before
    new = row.after
    change = f"{new.rpn / old.rpn - 1:+.0%}".replace("-", "−")

    def rating(state: RiskState, key: str) -> str:
        if key in state.amounts:
            return shown_amount(state.amounts[key], board.stored.summary.amounts[key].unit)
        return rating_in_words(state.ratings[key], scale)

    return [
        *(ComparedCell(key, rating(old, key), rating(new, key)) for key in board.stored.factors),
        ComparedCell("RPN", figure(round(old.rpn, 1)), figure(round(new.rpn, 1)), change),
        ComparedCell("Action priority", old.action_priority or "–", new.action_priority or "–"),
        ComparedCell("Rank", f"{old.ranks[method]:,}", f"{new.ranks[method]:,}"),
    ]


@result_page("before_after", "Before and after")
def before_after(board: Dashboard) -> Context:
    page = page_of(board.request, riskiest_before(board))
    return {"page": page, "compared": compared_rows(board, list(page)), "factors": board.stored.factors}
