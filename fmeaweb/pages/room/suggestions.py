from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from fmeaweb.document.decoding import convert
from fmeaweb.pages.shortcuts import ProjectRequest, came_from, page_of, project_page
from fmeaweb.projects.models import Role
from fmeaweb.room.models import Suggestion
from fmeaweb.room.repeats import repeat_finder
from fmeaweb.room.suggestions import TEXTS, Acceptance, accept, decline, merge, takes_suggestions, waiting_suggestions
from fmeaweb.web.queries import whole_number


@project_page("suggestions", Role.ANALYST)
def suggestions(request: ProjectRequest) -> HttpResponse:
    project = request.project
    page = page_of(request, waiting_suggestions(project).select_related("expert"), 20)
    repeats_of = repeat_finder(project)
    decided = project.suggestions.exclude(status=Suggestion.Status.OPEN).select_related("failure_mode")
    context = {
        "page": page,
        "rows": [(suggestion, repeats_of(suggestion)) for suggestion in page],
        "decided": decided.order_by("-pk")[:100],
        "allowed": takes_suggestions(project),
        "modes": project.failure_modes.values("key", "name", "item", "cause") if page else (),
    }
    return render(request, "room/suggestions.html", context)


@project_page("suggestions", Role.ANALYST, "POST")
def decide(request: ProjectRequest, id: int) -> HttpResponse:
    project = request.project
    posted = request.POST
    get_object_or_404(project.suggestions, pk=id)
    if "decline" in posted:
        decline(project, id, request.actor)
    elif "merge" in posted:
        mode = merge(project, id, posted.get("merge") or posted.get("row", ""), request.actor)
        messages.success(request, f"Merged into {mode.key} {mode.name[:80]}.")
    else:
        texts = {name: posted[name] for name in TEXTS if name in posted}
        repeats = list(filter(None, [whole_number(posted, "with")]))
        mode = accept(project, id, convert(texts | {"repeats": repeats}, Acceptance), request.actor)
        if "quiet" not in posted:
            messages.success(request, f"{mode.name[:80]} is now row {mode.key} of the worksheet.")
    return redirect(came_from(request))
