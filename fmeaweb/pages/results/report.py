"""One page that prints."""

from fmeaweb.analysis.part_types import SENSITIVITY
from fmeaweb.analysis.unaddressed import without_action
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.before_after import compared_rows, riskiest_before
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.results.ranking_table import ranking_rows, table_context
from fmeaweb.pages.results.working import options_in_words
from fmeaweb.pages.shortcuts import Context
from fmeaweb.projects.actions import actions_by_urgency

USUAL_ROWS = 100


@result_page("report", "report")
def report(board: Dashboard) -> Context:
    stored = board.stored
    project = board.request.project
    most = None if "all" in board.request.GET else USUAL_ROWS
    rows = ranking_rows(board)
    actions = actions_by_urgency(project)
    methods = [method for method in board.methods if not method.baseline or method.key in ("rpn", board.method.key)]
    sweeps = [sweep for sweep in stored.part(SENSITIVITY.of(board.method.key)) or () if sweep.kind == "weight"]
    return table_context(board, rows[:most]) | {
        "total": len(rows),
        "compared": compared_rows(board, riskiest_before(board)[:most]),
        "actions": actions[:most],
        "cut": most and max(len(stored.compared), actions.count()) > most,
        "unaddressed": [stored.mode(key) for key in without_action(project, stored, board.method.key)],
        "options": options_in_words(board),
        "across": figures.across_methods(stored, methods) if len(rows) > 1 else None,
        "sweeps": [figures.sweep_chart(stored, board.method.key, sweep) for sweep in sweeps if len(rows) > 1],
    }
