"""The methods' rankings side by side."""

from engine.registry import METHODS
from engine.results import Json
from fmeaweb.analysis.stored import Stored
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.frame import Dashboard, result_page, weights_of
from fmeaweb.pages.shortcuts import page_of


def largest_moves(stored: Stored, first: str, second: str, most: int = 8) -> list[Json]:
    pairs = zip(stored.general["ranked"], stored.ranks[first], stored.ranks[second], strict=True)
    # By ratio, as a move from 12 to 2 matters more than one from 900 to 800.
    moved = sorted((min(a, b) / max(a, b), key, a, b) for key, a, b in pairs if a != b)[:most]
    return [{"mode": stored.mode(key), "old": a, "new": b} for _, key, a, b in moved]


@result_page("methods", "methods")
def methods(board: Dashboard) -> Json:
    stored, everything = board.stored, "all" in board.request.GET
    wanted = [m for m in METHODS.values() if everything or not m.baseline or m.key in ("rpn", board.method.key)]
    wanted = [method for method in wanted if stored.part(f"method:{method.key}")]
    results = {method.key: stored.method(method.key) for method in wanted}
    columns = [method for method in board.methods if method.key in results]
    places = [{row["failure_mode"]: row for row in results[method.key]["ranking"]} for method in columns]
    page = page_of(board.request, board.result["ranking"])
    rows = [(stored.mode(key := row["failure_mode"]), [found[key] for found in places]) for row in page]
    cards = [(method, results[method.key], weights_of(stored, results[method.key])) for method in wanted]
    return {
        "everything": everything,
        "chart": figures.across_methods(stored, columns),
        "correlations": figures.correlations(stored, columns),
        "unlike_rpn": [] if board.method.key == "rpn" else largest_moves(stored, "rpn", board.method.key),
        "columns": columns,
        "page": page,
        "rows": rows,
        "cards": sorted(cards, key=lambda card: card[0] != board.method),
    }
