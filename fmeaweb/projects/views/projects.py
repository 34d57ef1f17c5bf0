from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from fmeaweb.analysis.requests import refresh_analysis
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.schema import Document
from fmeaweb.document.validation import validate
from fmeaweb.exchange.store import create_project
from fmeaweb.projects import editing
from fmeaweb.projects.copying import ProjectCopy, copy_project
from fmeaweb.projects.forms import CopyForm, NewProjectForm, SettingsForm
from fmeaweb.projects.models import Role
from fmeaweb.web import pages
from fmeaweb.web.pages import ProjectRequest, SignedIn, project_page


@login_required
def home(request: SignedIn) -> HttpResponse:
    members = request.user.memberships.select_related("project").order_by("project__archived", "project_id")
    page = pages.page_of(request, members, 30)
    return render(request, "projects/home.html", {"page": page})


@login_required
def new_project(request: SignedIn) -> HttpResponse:
    form = NewProjectForm(**pages.form_data(request))
    actor = pages.actor_of(request)
    if project := pages.try_form(
        form, lambda _: create_project(validate(convert(form.as_document(), Document)), request.user, actor)
    ):
        return redirect("project", project.pk)
    context = {"form": form, "title": "New project", "button": "Create project", "back": reverse("home")}
    return render(request, "form.html", context)


@project_page("settings", Role.ANALYST, "GET POST")
def settings(request: ProjectRequest) -> HttpResponse:
    project = request.project
    initial = {"name": project.name, "description": project.description, "scale": project.scale}
    form = SettingsForm(initial=initial | plain(project.settings), **pages.form_data(request))

    def save(_: object) -> None:
        editing.change_project(project, form.as_change(), request.actor, pages.confirmed(request))
        refresh_analysis(project)

    return pages.form_page(request, form, save, request.path, template="projects/settings.html")


@project_page("settings", Role.OWNER, "POST")
def archive(request: ProjectRequest) -> HttpResponse:
    archived = request.POST.get("archived") == "true"
    editing.set_archived(request.project, archived, request.actor)
    messages.success(request, "The project is archived." if archived else "The project is restored.")
    return redirect(pages.url(request, "settings"))


@project_page("settings", Role.OWNER, "GET POST")
def delete(request: ProjectRequest) -> HttpResponse:
    if not pages.confirmed(request):
        return render(request, "projects/delete.html")
    editing.delete_project(request.project)
    messages.success(request, "The project is deleted.")
    return redirect("home")


@project_page("settings", Role.ANALYST, "GET POST")
def copy(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = CopyForm(initial={"name": f"Copy of {project.name}"}, **pages.form_data(request))
    if new := pages.try_form(
        form, lambda data: copy_project(project, ProjectCopy(**data), request.user, request.actor)
    ):
        messages.success(request, "This is the copy. Its experts have new links.")
        return redirect("project", new.pk)
    intro = "The copy has the same factors, wording, failure modes, experts, options and log of failures."
    context = {"form": form, "title": "Copy this project", "intro": intro, "button": "Copy"}
    return render(request, "form.html", context | {"back": pages.url(request, "settings")})
