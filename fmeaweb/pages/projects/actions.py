from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from fmeaweb.analysis.stored import latest_ranking
from fmeaweb.analysis.unaddressed import without_action
from fmeaweb.pages.projects.action_forms import STATUSES, ActionForm, ReratingForm
from fmeaweb.pages.projects.rows import edit_row
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, form_page, page_of, page_url, project_page
from fmeaweb.projects.actions import actions_by_urgency
from fmeaweb.projects.models import Action, Role
from fmeaweb.projects.reratings import RERATING_ROWS
from fmeaweb.text import rating_in_words
from fmeaweb.workflows.lists import ACTION_LIST
from fmeaweb.workflows.rerating import add_rerating, change_rerating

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
        context |= {"unaddressed": shown, "more_unaddressed": len(keys) - len(shown)}
    return render(request, "actions/actions.html", context)


@project_page("actions", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return edit_row(request, ACTION_LIST, id, partial(ActionForm, request.project, request.GET.get("key", "")))


@project_page("actions", Role.ANALYST, "GET POST")
def rate_again(request: ProjectRequest) -> HttpResponse:
    project = request.project
    mode = get_object_or_404(project.failure_modes, key=request.GET.get("key", ""))
    row = project.reratings.filter(failure_mode=mode).first()
    first = {}
    if (
        (stored := latest_ranking(project, sees_experts=False))
        and mode.key in stored.row_of
        and stored.summary.scale == project.scale
    ):
        now = dict(zip(stored.factors, stored.summary.ratings[stored.row_of[mode.key]], strict=True))
        if row and mode.key in stored.compared:
            now |= {key: value for key, value in stored.compared[mode.key].before.ratings.items() if key in row.values}
        first = {key: rating_in_words(rating, project.rating_scale) for key, rating in now.items()}
    form = ReratingForm(project, first, initial=RERATING_ROWS.data(row) if row else {}, **form_data(request))

    def save(_: object) -> None:
        data = form.as_data() | {"failure_mode": mode.key}
        if row:
            change_rerating(project, row.pk, data, request.actor)
        else:
            add_rerating(project, data, request.actor)

    return form_page(
        request,
        form,
        save,
        page_url(request, "before-after"),
        title=f"Rate “{mode.label[:100]}” again",
        intro="As it is after the actions. The first ratings are kept, and a later round of the experts takes over.",
        delete_url=row and page_url(request, "delete-rerating", row.pk),
    )
