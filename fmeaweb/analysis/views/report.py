"""One page that prints."""

from engine.results import Json
from fmeaweb.analysis import figures
from fmeaweb.analysis.views.frame import Dashboard, result_page
from fmeaweb.analysis.views.overview import ranking_rows, table_context
from fmeaweb.analysis.views.working import options_in_words

USUAL_ROWS = 100


@result_page("report", "report")
def report(board: Dashboard) -> Json:
    stored, rows = board.stored, ranking_rows(board)
    shown = rows if "all" in board.request.GET else rows[:USUAL_ROWS]
    methods = [method for method in board.methods if not method.baseline or method.key in ("rpn", board.method.key)]
    sweeps = [sweep for sweep in stored.part(f"sensitivity:{board.method.key}") or () if sweep["kind"] == "weight"]
    return table_context(board, shown) | {
        "total": len(rows),
        "options": options_in_words(board),
        "across": figures.across_methods(stored, methods) if len(rows) > 1 else None,
        "sweeps": [figures.sweep_chart(stored, board.method.key, sweep) for sweep in sweeps if len(rows) > 1],
    }
