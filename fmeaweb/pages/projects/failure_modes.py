from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.formats.pasted_list import read_pasted_list
from fmeaweb.pages.projects.forms import FailureModeForm, OwnWeightsForm, PasteForm
from fmeaweb.pages.projects.rows import edit_row
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, form_page, page_url, project_page, try_form
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS, add_failure_modes
from fmeaweb.projects.models import Role
from fmeaweb.text import counted
from fmeaweb.workflows.lists import FAILURE_MODE_LIST
from fmeaweb.workflows.row_edits import change_failure_mode


@project_page("worksheet", Role.ANALYST, "GET POST")
def failure_modes(request: ProjectRequest) -> HttpResponse:
    project = request.project
    back = page_url(request, "worksheet")
    form = PasteForm(**form_data(request))
    if added := try_form(form, lambda data: add_failure_modes(project, read_pasted_list(data["lines"]), request.actor)):
        messages.success(request, f"Added {counted(0 if added is True else len(added), 'failure mode')}.")
        return redirect(back)
    context = {"form": form, "title": "Add failure modes", "button": "Add to the list", "back": back}
    return render(
        request, "form.html", context | {"see_also": [("Import a worksheet", page_url(request, "import-into"))]}
    )


@project_page("worksheet", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int) -> HttpResponse:
    see_also = [("Weigh the factors differently for it", page_url(request, "own-weights", id))]
    intro = f"“{FAILURE_MODE_ROWS.get(request.project, id).label[:100]}”. Its texts and ratings are in the worksheet."
    return edit_row(request, FAILURE_MODE_LIST, id, FailureModeForm, see_also=see_also, intro=intro)


@project_page("worksheet", Role.ANALYST, "GET POST")
def own_weights(request: ProjectRequest, id: int) -> HttpResponse:
    project = request.project

    def make_form(**sent: Any) -> OwnWeightsForm:
        return OwnWeightsForm(project, initial={"weights": FAILURE_MODE_ROWS.get(project, id).weights}, **sent)

    return form_page(
        request,
        make_form,
        lambda form: change_failure_mode(project, id, form.cleaned_data, request.actor),
        page_url(request, "failure-mode", id),
        title=f"Factor weights for “{FAILURE_MODE_ROWS.get(project, id).label[:100]}”",
        intro="These are no ratings. They say how much each factor counts here, and only fuzzy AHP-TOPSIS uses them.",
        see_also=[("Rate it instead", page_url(request, "worksheet"))],
    )
