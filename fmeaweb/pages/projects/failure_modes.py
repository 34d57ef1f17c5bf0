from functools import partial

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.document.schema import MODE_TEXTS
from fmeaweb.formats.pasted_list import read_pasted_list
from fmeaweb.pages.projects.forms import FailureModeForm, PasteForm
from fmeaweb.pages.projects.rows import edit_row
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, page_of, project_page, try_form
from fmeaweb.projects.failure_modes import add_failure_modes
from fmeaweb.projects.models import Role
from fmeaweb.text import counted
from fmeaweb.workflows.lists import FAILURE_MODE_LIST


@project_page("failure-modes", methods="GET POST")
def failure_modes(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = PasteForm(**form_data(request))
    if added := try_form(form, lambda data: add_failure_modes(project, read_pasted_list(data["lines"]), request.actor)):
        messages.success(request, f"Added {counted(0 if added is True else len(added), 'failure mode')}.")
        return redirect(request.path)
    rows = project.failure_modes.all()
    if search := request.GET.get("q", "").strip()[:200]:
        rows = rows.filter(Q(*((f"{field}__icontains", search) for field in ("key", *MODE_TEXTS)), _connector=Q.OR))
    context = {"form": form, "page": page_of(request, rows), "has_experts": request.project.experts.exists()}
    return render(request, "projects/failure_modes.html", context | {"search": search})


@project_page("failure-modes", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return edit_row(request, FAILURE_MODE_LIST, id, partial(FailureModeForm, request.project))
