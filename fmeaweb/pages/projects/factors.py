from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.document.schema import STANDARD_FACTORS
from fmeaweb.document.wording import asked_factor
from fmeaweb.pages.projects.forms import FactorForm, WordingForm
from fmeaweb.pages.projects.rows import edit_row
from fmeaweb.pages.shortcuts import ProjectRequest, form_page, is_confirmed, page_url, project_page
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.models import Role
from fmeaweb.workflows.lists import FACTOR_LIST
from fmeaweb.workflows.row_edits import add_factor, change_factor


@project_page("factors", methods="GET POST")
def factors(request: ProjectRequest) -> HttpResponse:
    project = request.project
    if (key := request.POST.get("standard")) in STANDARD_FACTORS:
        add_factor(project, {"key": key, "name": STANDARD_FACTORS[str(key)]}, request.actor, is_confirmed(request))
        messages.success(request, "The factor is added.")
        return redirect(request.path)
    rows = [(row, asked_factor(FACTOR_ROWS.part(row), project.rating_scale)) for row in project.factors.all()]
    on_offer = {key: name for key, name in STANDARD_FACTORS.items() if all(row.key != key for row, _ in rows)}
    return render(request, "projects/factors.html", {"rows": rows, "on_offer": on_offer})


@project_page("factors", Role.ANALYST, "GET POST")
def edit(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return edit_row(request, FACTOR_LIST, id, FactorForm)


@project_page("factors", Role.ANALYST, "GET POST")
def wording(request: ProjectRequest, id: int) -> HttpResponse:
    project = request.project
    return form_page(
        request,
        lambda **sent: WordingForm(FACTOR_ROWS.part(FACTOR_ROWS.get(project, id)), project.rating_scale, **sent),
        lambda form: change_factor(project, id, form.as_data(), request.actor, is_confirmed(request)),
        page_url(request, "factors"),
        template="projects/wording.html",
        title=f"Wording of {FACTOR_ROWS.get(project, id).label}",
    )
