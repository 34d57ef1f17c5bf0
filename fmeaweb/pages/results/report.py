"""The two pages that print: a summary for those who decide, and the full report."""

from django.db.models import Count

from fmeaweb.analysis.part_types import SENSITIVITY
from fmeaweb.analysis.unaddressed import without_action
from fmeaweb.pages.results import figures
from fmeaweb.pages.results.before_after import compared_rows, riskiest_before
from fmeaweb.pages.results.frame import Dashboard, result_page
from fmeaweb.pages.results.plan_table import plan_context
from fmeaweb.pages.results.ranking_table import ranking_rows, table_context
from fmeaweb.pages.results.working import options_in_words
from fmeaweb.pages.shortcuts import Context
from fmeaweb.projects.actions import actions_by_urgency
from fmeaweb.projects.models import Action, Project
from fmeaweb.workflows.planning import budget_of, planner_of

LEADERS = 6
SECTIONS = {
    "summary": "Summary",
    "ranking": "Every row",
    "matrix": "Matrix",
    "actions": "Actions",
    "plan": "Budget plan",
    "before-after": "Before and after",
    "method": "Method and settings",
    "robustness": "Other methods and weights",
}
_FOR_SPECIALISTS = {"method", "robustness"}


def _plan(project: Project) -> Context | None:
    if not project.actions.filter(status__in=Action.PENDING, cost__isnull=False).exists():
        return None
    planner = planner_of(project)
    shown = plan_context(planner, budget_of(project, planner, None))
    return shown if shown["is_costed"] else None


@result_page("summary", "Summary")
def summary(board: Dashboard) -> Context:
    """Every list on it is cut short, so that it prints on two pages whatever the project."""
    project = board.request.project
    context = table_context(board, ranking_rows(board)[:LEADERS])
    statuses = dict(project.actions.order_by().values_list("status").annotate(Count("pk")))
    acted_on = set(project.actions.exclude(status="dropped").values_list("failure_mode__key", flat=True))
    return context | {
        "gravest": [(mode, rank, mode.key in acted_on) for mode, rank in context["severe_elsewhere"]],
        "plan": _plan(project),
        "pending": actions_by_urgency(project).filter(status__in=Action.PENDING)[:LEADERS],
        "pending_count": sum(statuses.get(status, 0) for status in Action.PENDING),
        "done_count": statuses.get("done", 0),
        "overdue_count": project.actions.filter(Action.overdue_filter()).count(),
    }


@result_page("report", "Full report")
def report(board: Dashboard) -> Context:
    stored = board.stored
    project = board.request.project
    query = board.request.GET
    chosen = set(query.getlist("section")) if "section" in query else SECTIONS.keys() - _FOR_SPECIALISTS
    rows = ranking_rows(board)
    context = table_context(board, rows)
    texts = stored.texts() if "ranking" in chosen else {}
    context |= {
        "sections": SECTIONS,
        "chosen": chosen,
        "severe": set(stored.summary.severe),
        "described": [(row, texts.get(row.mode.key)) for row in context["rows"]],
        "not_ranked": [(mode, texts.get(mode.key)) for mode in context["unranked"]],
        "compared": compared_rows(board, riskiest_before(board)),
        "actions": actions_by_urgency(project),
        "unaddressed": [stored.mode(key) for key in without_action(project, stored, board.method.key)],
        "plan": _plan(project) if "plan" in chosen else None,
        "options": options_in_words(board),
    }
    if "robustness" in chosen and len(rows) > 1:
        methods = [method for method in board.methods if not method.baseline or method.key in ("rpn", board.method.key)]
        sweeps = [sweep for sweep in stored.part(SENSITIVITY.of(board.method.key)) or () if sweep.kind == "weight"]
        context["across"] = figures.across_methods(stored, methods)
        context["sweeps"] = [figures.sweep_chart(stored, board.method.key, sweep) for sweep in sweeps]
    return context
