"""What the pages of a project share: access, refusals, forms and paging."""

import re
from collections.abc import Callable
from contextlib import nullcontext
from functools import wraps
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.paginator import Page, Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_http_methods

from engine import InputError
from fmeaweb.errors import ConflictError, UnconfirmedError
from fmeaweb.pages.edit_conflicts import StaleFormError
from fmeaweb.projects.access import ARCHIVED, editing, membership
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Member, Project, Role

FormT = TypeVar("FormT", bound=forms.BaseForm)
Context = dict[str, Any]  # of a template


class SignedIn(HttpRequest):
    user: User


class ProjectRequest(SignedIn):
    member: Member
    project: Project
    actor: Actor
    tab: str  # the name of the page in the navigation that this one belongs to


def project_page(tab: str, role: Role = Role.VIEWER, methods: str = "GET") -> Callable[[Any], Any]:
    """A POST needs an analyst at least. A refusal by the rules becomes a question or a message."""

    allowed = methods.replace("GET", "GET HEAD").split()
    is_a_form = "POST" in methods and role != Role.VIEWER and tab != "settings"

    def decorate(view: Any) -> Any:
        @wraps(view)
        def page(request: ProjectRequest, project_id: int, **arguments: Any) -> HttpResponse:
            needed = Role.ANALYST if request.method == "POST" and role == Role.VIEWER else role
            request.member = membership(request.user, project_id, needed)
            request.project = request.member.project
            request.actor = actor_of(request)
            request.tab = tab
            if request.project.archived and request.method == "GET" and is_a_form:
                messages.warning(request, ARCHIVED)
            try:
                return require_http_methods(allowed)(view)(request, **arguments)
            except UnconfirmedError as question:
                return ask(request, "This affects what is stored", question.affected)
            except (ConflictError, InputError) as refusal:
                messages.error(request, str(refusal))
                return redirect(came_from(request) if request.method == "POST" else page_url(request, "project"))

        return login_required(page)

    return decorate


def actor_of(request: SignedIn) -> Actor:
    return Actor(request.user.username, "page")


def page_url(request: ProjectRequest, name: str, *arguments: Any) -> str:
    return reverse(name, args=[request.project.pk, *arguments])


def came_from(request: ProjectRequest) -> str:
    origin = request.headers.get("Referer", "")
    safe = url_has_allowed_host_and_scheme(origin, request.get_host()) and not origin.endswith(request.path)
    return origin if safe else page_url(request, "project")


def is_confirmed(request: HttpRequest) -> bool:
    return "confirm" in request.POST


def ask(request: ProjectRequest, title: str, affected: list[str]) -> HttpResponse:
    """A page that sends the same form again, confirmed."""
    fields = [
        (name, value) for name, values in request.POST.lists() for value in values if name != "csrfmiddlewaretoken"
    ]
    return render(
        request, "confirm.html", {"title": title, "affected": affected, "fields": fields, "back": came_from(request)}
    )


def form_data(request: HttpRequest) -> dict[str, Any]:
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def try_form(form: forms.BaseForm, save: Callable[[dict[str, Any]], Any]) -> Any:
    """What `save` returns, or None with the reason shown on the form, so that nothing typed is lost."""
    if not form.is_valid():
        return None
    try:
        return save(form.cleaned_data) or True
    except InputError as error:
        named = [name for name in re.findall(r"[\w-]+", error.field) if name in form.fields]
        form.add_error(named[0] if named else None, error.reason if named else str(error))
    except UnconfirmedError:
        raise
    except ConflictError as error:
        form.add_error(None, str(error))
    return None


def form_page(
    request: ProjectRequest, make_form: Callable[..., FormT], save: Callable[[FormT], Any], back: str, **context: Any
) -> HttpResponse:
    """A page with one form, which leads `back` when it is saved.

    The form is made and saved in one go, so that what it takes for stored is still so.
    """
    with editing(request.project, even_if_archived=True) if request.method == "POST" else nullcontext():
        form = make_form(**form_data(request))
        try:
            if try_form(form, lambda _: save(form)):
                messages.success(request, "Saved.")
                return redirect(back)
        except StaleFormError:
            messages.error(
                request, "Nothing is saved, as somebody changed the factors or the scale. Please check this again."
            )
            return redirect(request.get_full_path())
    return render(request, context.get("template", "form.html"), {"form": form, "back": back, **context})


def page_of(request: HttpRequest, rows: Any, size: int = 50) -> Page:
    return Paginator(rows, size).get_page(request.GET.get("page"))
