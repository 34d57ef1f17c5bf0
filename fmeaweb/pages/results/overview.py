"""What to fix first."""

import math
from collections.abc import Callable, Sequence
from typing import Any

from engine.results import Json
from engine.scales import SCALES
from fmeaweb.analysis.narrative import sentences
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.shortcuts import page_of
from fmeaweb.text import rating_in_words

SHORT_LIST = 8


def ranking_rows(board: Dashboard) -> list[Json]:
    stored, severe = board.stored, set(board.stored.general["severe"])
    intervals = board.result.get("stability") or [None] * len(board.result["ranking"])
    return [
        row
        | {
            "mode": stored.mode(key := row["failure_mode"]),
            "ratings": stored.general["ratings"][stored.row_of[key]],
            "interval": interval,
            "severe": key in severe,
        }
        for row, interval in zip(board.result["ranking"], intervals, strict=True)
    ]


def table_context(board: Dashboard, rows: Sequence[Json]) -> Json:
    """What the ranking table needs besides its rows, to which this adds the ratings in words."""
    stored, scale = board.stored, SCALES[board.stored.general["scale"]]
    # One number of decimals for the column, enough for four digits of its largest score.
    scores = [row["score"] for row in board.result["ranking"]]
    decimals = min(9, max(1, 3 - math.floor(math.log10(max(map(abs, scores)) or 1)))) * any(s % 1 for s in scores)
    for row in rows:
        row["score_shown"] = row.get("label") or f"{row['score']:z,.{decimals}f}".replace("-", "−")
        row["shown"] = [rating_in_words(rating, scale) for rating in row["ratings"]]
    shown = {row["failure_mode"] for row in rows}
    hidden = [
        {"mode": stored.mode(key), "rank": stored.rank(board.method.key, key)}
        for key in stored.general["severe"]
        if key not in shown
    ]
    return {
        "rows": rows,
        "factors": stored.factors,
        "last": max((max(row["rank"], row["interval"]["worst"]) for row in rows if row["interval"]), default=1),
        "severe_elsewhere": sorted(hidden, key=lambda row: row["rank"] or 0),
        "sentences": sentences(stored, board.method.key),
        "matrix": figures.risk_matrix(stored),
        "unranked": [stored.mode(key) for key in stored.general["unranked"]],
    }


def _filtered(rows: list[Json], query: Any) -> list[Json]:
    if search := query.get("q", "").strip().casefold():
        rows = [row for row in rows if search in " ".join(row["mode"]).casefold()]
    if item := query.get("item"):
        rows = [row for row in rows if row["mode"].item.split() == item.split()]
    return [row for row in rows if row["severe"]] if query.get("severe") else rows


def _orders(board: Dashboard) -> dict[str, Callable[[Json], Any]]:
    """Each puts the riskiest first."""
    return {
        "rank": lambda row: row["rank"],
        "name": lambda row: row["mode"].name.casefold(),
        "chance": lambda row: -row["interval"]["in_top"] if row["interval"] else 0,
        **{f"factor{n}": (lambda row, n=n: -row["ratings"][n]) for n in range(len(board.stored.factors))},  # type: ignore[misc]
    }


def _side_by_side(board: Dashboard) -> list[Json]:
    stored, columns = board.stored, []
    for method in board.methods:
        if not method.baseline and method.key != "combined":
            first = sorted(zip(stored.ranks[method.key], range(len(stored.row_of)), strict=True))[:3]
            columns.append(
                {"method": method, "first": [(rank, stored.mode(stored.general["ranked"][row])) for rank, row in first]}
            )
    return columns


@result_page("project", "overview")
def overview(board: Dashboard) -> Json:
    query, rows, orders = board.request.GET, ranking_rows(board), _orders(board)
    sort = query.get("sort", "rank")
    sort = sort if sort.lstrip("-") in orders else "rank"
    chosen = sorted(_filtered(rows, query), key=orders[sort.lstrip("-")], reverse=sort.startswith("-"))
    page = page_of(board.request, chosen, 25)

    def heading(name: str, label: str, hint: str = "") -> Json:
        rising = (name in ("rank", "name")) != sort.startswith("-")
        state = ("ascending" if rising else "descending") if sort.lstrip("-") == name else ""
        return {"label": label, "hint": hint, "state": state, "next": f"-{name}" if sort == name else name}

    return table_context(board, list(page)) | {
        "page": page,
        "searchable": len(rows) > SHORT_LIST,
        "items": sorted({row["mode"].item for row in rows} - {""}),
        "side_by_side": _side_by_side(board),
        "sorting": {
            "rank": heading("rank", "Rank"),
            "name": heading("name", "Failure mode"),
            "chance": heading("chance", f"In first {board.stored.analysis.top_k}"),
            "factors": [heading(f"factor{n}", key, name) for n, (key, name) in enumerate(board.stored.factors.items())],
        },
    }
