"""Starting analyses, and following them."""

from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render

from fmeaweb.analysis.models import present_analyses
from fmeaweb.analysis.requests import AnalysisRequest, request_analysis
from fmeaweb.pages.results.forms import RunForm
from fmeaweb.pages.results.frame import progress_of
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, page_of, page_url, project_page, try_form
from fmeaweb.projects.access import editing
from fmeaweb.workflows.project_edits import change_project


@project_page("project")
def progress(request: ProjectRequest) -> HttpResponse:
    return JsonResponse(progress_of(request.project)._asdict())


@project_page("project", methods="POST")
def run(request: ProjectRequest) -> HttpResponse:
    project = request.project
    if weighted := request.POST.get("weighted"):
        with editing(project):
            options = project.options.get("itara-topsis", {}) | {"weighted": weighted == "true"}
            change_project(project, {"options": {"itara-topsis": options}}, request.actor)
    request_analysis(project, request.actor)
    return redirect(page_url(request, "project") + ("?method=itara-topsis" if weighted else ""))


@project_page("project", methods="POST")
def choose_lead(request: ProjectRequest) -> HttpResponse:
    change_project(request.project, {"settings": {"lead_method": request.POST.get("method")}}, request.actor)
    return redirect(page_url(request, "project"))


@project_page("project", methods="GET POST")
def analyses(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = RunForm(project.rounds.count(), project.settings, **form_data(request))
    if started := try_form(form, lambda data: request_analysis(project, request.actor, AnalysisRequest(**data))):
        is_present = present_analyses(project).contains(started)
        return redirect(page_url(request, "project") + ("" if is_present else f"?analysis={started.pk}"))
    context = {
        "title": "Analyses",
        "progress": progress_of(project),
        "form": form,
        "page": page_of(request, project.analyses.all(), 25),
    }
    return render(request, "analysis/analyses.html", context)


@project_page("project", methods="POST")
def even_out(request: ProjectRequest) -> HttpResponse:
    settings = {"even_out_lean": request.POST.get("even_out") == "true"}
    change_project(request.project, {"settings": settings}, request.actor)
    request_analysis(request.project, request.actor)
    return redirect(page_url(request, "project"))
