"""The methods' rankings side by side."""

from engine.registry import METHODS
from engine.results import Json
from fmeaweb.analysis.views.frame import Dashboard, result_page, weights_of
from fmeaweb.web.pages import page_of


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
        "columns": columns,
        "page": page,
        "rows": rows,
        "cards": sorted(cards, key=lambda card: card[0] != board.method),
    }
