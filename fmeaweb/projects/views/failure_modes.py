from functools import partial

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.document.schema import MODE_TEXTS
from fmeaweb.formats.pasted_list import read_pasted_list
from fmeaweb.projects.failure_modes import FailureModes
from fmeaweb.projects.forms import FailureModeForm, PasteForm
from fmeaweb.projects.models import Role
from fmeaweb.projects.views.editing import edit_row
from fmeaweb.text import counted
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, project_page


@project_page("failure-modes", methods="GET POST")
def failure_modes(request: ProjectRequest) -> HttpResponse:
    listing, form = FailureModes(request.project, request.actor), PasteForm(**pages.form_data(request))
    if added := pages.try_form(form, lambda data: listing.add_all(read_pasted_list(data["lines"]))):
        messages.success(request, f"Added {counted(0 if added is True else len(added), 'failure mode')}.")
        return redirect(request.path)
    rows = listing.rows()
    if search := request.GET.get("q", "").strip()[:200]:
        rows = rows.filter(Q(*((f"{field}__icontains", search) for field in ("key", *MODE_TEXTS)), _connector=Q.OR))
    context = {"form": form, "page": pages.page_of(request, rows), "has_experts": request.project.experts.exists()}
    return render(request, "projects/failure_modes.html", context | {"search": search})


@project_page("failure-modes", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return edit_row(request, FailureModes, id, partial(FailureModeForm, request.project))
