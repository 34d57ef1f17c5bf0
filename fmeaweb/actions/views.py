from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from fmeaweb.actions.forms import STATUSES, ActionForm, ReratingForm
from fmeaweb.actions.rules import PENDING, Actions, Reratings, by_urgency, without_action
from fmeaweb.analysis.reading import latest_ranking
from fmeaweb.analysis.views.overview import rating_in_words
from fmeaweb.projects.models import Role
from fmeaweb.projects.views.editing import edit_row
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, project_page

CALLED_OUT = 8


@project_page("actions")
def actions(request: ProjectRequest) -> HttpResponse:
    project, status = request.project, request.GET.get("status", "")
    everything = rows = by_urgency(project)
    overdue = everything.filter(status__in=PENDING, due__lt=timezone.localdate())
    if status:
        rows = overdue if status == "overdue" else everything.filter(status=status)
    context = {
        "title": "Actions",
        "page": pages.page_of(request, rows),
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
            (stored.mode(key), stored.rank(method, key), key in stored.general["severe"]) for key in keys[:CALLED_OUT]
        ]
        context |= {"unaddressed": shown, "more_unaddressed": len(keys) - len(shown)}
    return render(request, "actions/actions.html", context)


@project_page("actions", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return edit_row(request, Actions, id, partial(ActionForm, request.project, request.GET.get("key", "")))


@project_page("actions", Role.ANALYST, "GET POST")
def rate_again(request: ProjectRequest) -> HttpResponse:
    project, listing = request.project, Reratings(request.project, request.actor)
    mode = get_object_or_404(project.failure_modes, key=request.GET.get("key", ""))
    row, first = listing.rows().filter(failure_mode=mode).first(), {}
    if (
        (stored := latest_ranking(project, sees_experts=False))
        and mode.key in stored.row_of
        and stored.general["scale"] == project.scale
    ):
        now = dict(zip(stored.factors, stored.general["ratings"][stored.row_of[mode.key]], strict=True))
        if row and mode.key in stored.compared:
            now |= {
                key: value for key, value in stored.compared[mode.key]["before"]["ratings"].items() if key in row.values
            }
        first = {key: rating_in_words(rating, project.rating_scale) for key, rating in now.items()}
    form = ReratingForm(project, first, initial=listing.data(row) if row else {}, **pages.form_data(request))

    def save(_: object) -> None:
        data = form.as_data() | {"failure_mode": mode.key}
        listing.change(row.pk, data) if row else listing.add(data)

    return pages.form_page(
        request,
        form,
        save,
        pages.url(request, "before-after"),
        title=f"Rate “{mode.label[:100]}” again",
        intro="As it is after the actions. The first ratings are kept, and a later round of the experts takes over.",
        delete_url=row and pages.url(request, "delete-rerating", row.pk),
    )
