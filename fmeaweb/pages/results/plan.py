"""What to fund."""

import math

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from engine import InputError
from fmeaweb.pages.results.plan_table import plan_context
from fmeaweb.pages.shortcuts import ProjectRequest, page_url, project_page
from fmeaweb.projects.factors import factor_keys
from fmeaweb.workflows.planning import budget_of, planner_of
from fmeaweb.workflows.project_edits import change_project


@project_page("plan", methods="GET POST")
def plan(request: ProjectRequest) -> HttpResponse:
    project = request.project
    planner = planner_of(project)
    if request.method == "POST":
        budget = budget_of(project, planner, given) if (given := request.POST.get("budget")) else None
        change_project(project, {"settings": {"budget": budget}}, request.actor)
        messages.success(request, "The reports now plan for this budget." if given else "No budget is kept.")
        return redirect(request.path)
    try:
        shown = plan_context(planner, budget_of(project, planner, request.GET.get("budget")))
    except InputError:
        shown = plan_context(planner, budget_of(project, planner, None)) | {
            "problem": "Give a budget that is a number, and not negative."
        }
    step = 10 ** (math.floor(math.log10(planner.most_cost or 1)) - 2)
    context = {
        "title": "Budget plan",
        "plan": shown,
        "has_actions": bool(planner.actions),
        "expects_more": any(action.expected.keys() - set(planner.factors) for action in planner.actions.values()),
        "multiplied": planner.factors,
        "outside": [key for key in factor_keys(project) if key not in planner.factors],
        "typed": f"{round(shown['budget'], 6):.15g}",
        "slider": {"step": f"{step:.15g}", "most": f"{math.ceil(planner.most_cost / step) * step:.15g}"},
        "board": {"mode_link": page_url(request, "worksheet") + "?key="},
    }
    return render(request, "actions/plan.html", context)
