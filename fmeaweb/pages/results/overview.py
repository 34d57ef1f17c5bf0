"""What to fix first."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import QueryDict

from engine.study import Method
from fmeaweb.analysis.stored import Mode, StoredResult
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.results.ranking_table import RankingRow, ranking_rows, table_context
from fmeaweb.pages.shortcuts import Context, page_of
from fmeaweb.projects.experts import unmarked_team

SHORT_LIST = 8


class SortHeading(NamedTuple):
    label: str
    hint: str
    state: str  # for aria-sort
    next: str  # the order that a click gives


def _filtered(rows: list[RankingRow], query: QueryDict) -> list[RankingRow]:
    if search := query.get("q", "").strip().casefold():
        rows = [row for row in rows if search in " ".join(row.mode).casefold()]
    if item := query.get("item"):
        rows = [row for row in rows if row.mode.item.split() == item.split()]
    return [row for row in rows if row.severe] if query.get("severe") else rows


def _orders(board: Dashboard) -> dict[str, Callable[[RankingRow], Any]]:
    """Each puts the riskiest first."""

    def by_factor(column: int) -> Callable[[RankingRow], float]:
        return lambda row: -row.ratings[column]

    rpns = board.rows_by("rpn")
    return {
        "rpn": lambda row: -rpns[row.mode.key].score if rpns else 0,
        "rank": lambda row: row.result.rank,
        "name": lambda row: row.mode.name.casefold(),
        "chance": lambda row: -row.interval.in_top if row.interval else 0,
        **{f"factor{column}": by_factor(column) for column in range(len(board.stored.factors))},
    }


def _heading(sort: str, name: str, label: str, hint: str = "") -> SortHeading:
    state = ""
    if sort.lstrip("-") == name:
        rising = (name in ("rank", "name")) != sort.startswith("-")
        state = "ascending" if rising else "descending"
    return SortHeading(label, hint, state, f"-{name}" if sort == name else name)


def _first_places(stored: StoredResult, method: Method) -> list[tuple[int, Mode]]:
    ranks = stored.ranks[method.key]
    first = sorted(range(len(ranks)), key=ranks.__getitem__)[:3]
    return [(ranks[row], stored.mode(stored.summary.ranked[row])) for row in first]


@result_page("overview", "Overview")
def overview(board: Dashboard) -> Context:
    query = board.request.GET
    rows = ranking_rows(board)
    orders = _orders(board)
    sort = query.get("sort", "rank")
    if sort.lstrip("-") not in orders:
        sort = "rank"
    chosen = sorted(_filtered(rows, query), key=orders[sort.lstrip("-")], reverse=sort.startswith("-"))
    page = page_of(board.request, chosen, 15)
    main_methods = [method for method in board.methods if not method.baseline and method.key != "combined"]
    factors = enumerate(board.stored.factors.items())
    return table_context(board, list(page)) | {
        "page": page,
        "kept": {name: query[name] for name in ("analysis", "method", "scores") if query.get(name)},
        "with_scores": bool(query.get("scores")),
        "evened_out": any(notice.code == "leans-evened-out" for notice in board.stored.summary.notices),
        "unmarked_team": board.stored.summary.invited > 1 and unmarked_team(board.request.project),
        "searchable": len(rows) > SHORT_LIST,
        "items": sorted({row.mode.item for row in rows} - {""}),
        "side_by_side": [(method, _first_places(board.stored, method)) for method in main_methods],
        "sorting": {
            "rank": _heading(sort, "rank", "Rank"),
            "rpn": _heading(sort, "rpn", "RPN"),
            "name": _heading(sort, "name", "Failure mode"),
            "chance": _heading(sort, "chance", f"In first {board.stored.analysis.top_k}"),
            "factors": [_heading(sort, f"factor{column}", key, name) for column, (key, name) in factors],
        },
    }
