"""The methods' rankings side by side."""

from typing import NamedTuple

from engine.registry import METHODS
from fmeaweb.analysis.stored import Mode, StoredResult
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.frame import Dashboard, result_page, weights_of
from fmeaweb.pages.shortcuts import Context, page_of


class Move(NamedTuple):
    mode: Mode
    old: int
    new: int


def largest_moves(stored: StoredResult, first: str, second: str, most: int = 8) -> list[Move]:
    pairs = zip(stored.summary.ranked, stored.ranks[first], stored.ranks[second], strict=True)
    # By ratio, as a move from 12 to 2 matters more than one from 900 to 800.
    moved = sorted((min(old, new) / max(old, new), key, old, new) for key, old, new in pairs if old != new)
    return [Move(stored.mode(key), old, new) for _, key, old, new in moved[:most]]


@result_page("methods", "Methods")
def methods(board: Dashboard) -> Context:
    stored = board.stored
    everything = "all" in board.request.GET
    wanted = [m for m in METHODS.values() if everything or not m.baseline or m.key in ("rpn", board.method.key)]
    columns = [method for method in board.methods if method in wanted]
    places = [{row.failure_mode: row for row in stored.ranked_method(method.key).ranking} for method in columns]
    page = page_of(board.request, board.result.ranking)
    rows = [(stored.mode(row.failure_mode), [found[row.failure_mode] for found in places]) for row in page]
    cards = [(method, result, weights_of(stored, result)) for method in wanted if (result := stored.method(method.key))]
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
