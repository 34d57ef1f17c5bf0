from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from fmeaweb import examples
from fmeaweb.analysis.requests import refresh_analysis
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.schema import Document
from fmeaweb.document.validation import validate
from fmeaweb.pages.projects.forms import CopyForm, NewProjectForm, SettingsForm
from fmeaweb.pages.shortcuts import (
    ProjectRequest,
    SignedIn,
    actor_of,
    form_data,
    form_page,
    is_confirmed,
    page_of,
    page_url,
    project_page,
    try_form,
)
from fmeaweb.projects.changing import set_archived
from fmeaweb.projects.models import Role
from fmeaweb.store.creating import create_project
from fmeaweb.store.discarding import discard_project
from fmeaweb.workflows.copying import ProjectCopy, copy_project
from fmeaweb.workflows.first_run import add_made_up_example
from fmeaweb.workflows.project_edits import change_project


@login_required
def home(request: SignedIn) -> HttpResponse:
    if request.method == "POST":
        return redirect("project", add_made_up_example(request.user, actor_of(request)).pk)
    members = request.user.memberships.select_related("project").annotate(
        is_the_example=Q(project__name=examples.MADE_UP_NAME)
    )
    members = members.order_by("project__archived", "-is_the_example", "project_id")
    page = page_of(request, members, 30)
    return render(request, "projects/home.html", {"page": page})


@login_required
def new_project(request: SignedIn) -> HttpResponse:
    form = NewProjectForm(**form_data(request))
    actor = actor_of(request)
    if project := try_form(
        form, lambda _: create_project(validate(convert(form.as_document(), Document)), request.user, actor)
    ):
        return redirect("project", project.pk)
    context = {"form": form, "title": "New project", "button": "Create project", "back": reverse("home")}
    return render(request, "form.html", context)


@project_page("settings", Role.ANALYST, "GET POST")
def settings(request: ProjectRequest) -> HttpResponse:
    project = request.project

    def make_form(**sent: Any) -> SettingsForm:
        initial = {"name": project.name, "description": project.description, "scale": project.scale}
        return SettingsForm(initial=initial | plain(project.settings), **sent)

    def save(form: SettingsForm) -> None:
        change_project(project, form.as_change(), request.actor, is_confirmed(request))
        refresh_analysis(project)

    return form_page(request, make_form, save, request.path, template="projects/settings.html")


@project_page("settings", Role.OWNER, "POST")
def archive(request: ProjectRequest) -> HttpResponse:
    archived = request.POST.get("archived") == "true"
    set_archived(request.project, archived, request.actor)
    messages.success(request, "The project is archived." if archived else "The project is restored.")
    return redirect(page_url(request, "settings"))


@project_page("settings", Role.OWNER, "GET POST")
def delete(request: ProjectRequest) -> HttpResponse:
    if not is_confirmed(request):
        return render(request, "projects/delete.html")
    discard_project(request.project)
    messages.success(request, "The project is deleted.")
    return redirect("home")


@project_page("settings", Role.ANALYST, "GET POST")
def copy(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = CopyForm(initial={"name": f"Copy of {project.name}"}, **form_data(request))
    if new := try_form(form, lambda data: copy_project(project, ProjectCopy(**data), request.user, request.actor)):
        messages.success(request, "This is the copy. Its experts have new links.")
        return redirect("project", new.pk)
    intro = "The copy has the same factors, wording, failure modes, experts, options and log of failures."
    context = {"form": form, "title": "Copy this project", "intro": intro, "button": "Copy"}
    return render(request, "form.html", context | {"back": page_url(request, "settings")})
