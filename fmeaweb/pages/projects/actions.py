from functools import partial

from django.http import HttpResponse
from django.shortcuts import render

from fmeaweb.analysis.stored import latest_ranking
from fmeaweb.analysis.unaddressed import without_action
from fmeaweb.pages.projects.action_forms import STATUSES, ActionForm
from fmeaweb.pages.projects.rows import edit_row
from fmeaweb.pages.shortcuts import ProjectRequest, page_of, project_page
from fmeaweb.projects.actions import actions_by_urgency
from fmeaweb.projects.models import Action, Role
from fmeaweb.workflows.lists import ACTION_LIST

CALLED_OUT = 8


@project_page("actions")
def actions(request: ProjectRequest) -> HttpResponse:
    project = request.project
    status = request.GET.get("status", "")
    everything = rows = actions_by_urgency(project)
    overdue = everything.filter(Action.overdue_filter())
    if status:
        rows = overdue if status == "overdue" else everything.filter(status=status)
    context = {
        "title": "Actions",
        "page": page_of(request, rows),
        "total": everything.count(),
        "overdue": overdue.count(),
        "statuses": [("overdue", "Overdue"), *STATUSES],
        "done": list(dict.fromkeys(everything.filter(status="done").values_list("failure_mode__key", flat=True))),
        "has_experts": project.experts.exists(),
    }
    if stored := latest_ranking(project, sees_experts=False):
        method = stored.first_that_ran(project.settings.lead_method)
        keys = without_action(project, stored, method)
        shown = [
            (stored.mode(key), stored.rank(method, key), key in stored.summary.severe) for key in keys[:CALLED_OUT]
        ]
        context |= {"analysis": stored.analysis, "unaddressed": shown, "more_unaddressed": len(keys) - len(shown)}
    return render(request, "actions/actions.html", context)


@project_page("actions", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    make_form = partial(ActionForm, request.project, request.GET.get("key", ""))
    return edit_row(request, ACTION_LIST, id, make_form, then="plan" if request.GET.get("back") == "plan" else "")
