from collections.abc import Callable
from functools import wraps

import msgspec
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import translation
from django.views.decorators.http import require_http_methods, require_safe
from msgspec.structs import replace

from fmeaweb.formats.sheets.writing import XLSX
from fmeaweb.pages.fields import FileForm
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, page_url, project_page, try_form
from fmeaweb.projects.expert_links import expert_of
from fmeaweb.projects.experts import remember_language
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Expert, Role
from fmeaweb.questionnaire.responses import actor_of
from fmeaweb.translating import gettext as _
from fmeaweb.web.downloads import download
from fmeaweb.web.languages import language_of, switched_language, translated
from fmeaweb.web.uploads import read_upload
from fmeaweb.workflows.asking import questionnaire_of
from fmeaweb.workflows.offline_answers import blank_workbook, import_workbook


def expert_page(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Gives the view the token's expert. Their emails follow the language in which they last chose to read."""

    @translated
    @wraps(view)
    def page(request: HttpRequest, token: str) -> HttpResponse:
        expert = expert_of(token)
        if expert is None:
            return render(request, "questionnaire/dead_link.html", status=404)
        language = language_of(request)
        if not request.user.is_authenticated and (
            switched_language(request) or (not expert.language and language != "en")
        ):
            remember_language(expert, language)
        return view(request, token, expert)

    return page


@require_safe
@expert_page
def questionnaire(request: HttpRequest, token: str, expert: Expert) -> HttpResponse:
    data = msgspec.to_builtins(questionnaire_of(expert.project, expert))
    context = {"data": data, "api": reverse("api-questionnaire", args=[token]), "store": expert.link_id}
    return render(request, "questionnaire/page.html", context)


@require_safe
def offline_worker(request: HttpRequest) -> HttpResponse:
    """Served beside the questionnaires, because a worker controls only pages below its own address."""
    return render(request, "questionnaire/worker.js", content_type="text/javascript")


@project_page("experts", Role.ANALYST)
def preview(request: ProjectRequest) -> HttpResponse:
    with translation.override(switched_language(request) or "en"):
        data = replace(questionnaire_of(request.project, None), open=True, room_is_open=False)
        return render(request, "questionnaire/page.html", {"data": msgspec.to_builtins(data), "preview": True})


@require_http_methods(["GET", "HEAD", "POST"])
@expert_page
def own_workbook(request: HttpRequest, token: str, expert: Expert) -> HttpResponse:
    return _workbook_page(request, expert, actor_of(expert), "shell.html", reverse("questionnaire", args=[token]))


@project_page("experts", Role.ANALYST, "GET POST")
def expert_workbook(request: ProjectRequest, id: int) -> HttpResponse:
    expert = get_object_or_404(request.project.experts, pk=id)
    return _workbook_page(
        request, expert, Actor(request.actor.name, "import"), "base.html", page_url(request, "experts")
    )


def _workbook_page(request: HttpRequest, expert: Expert, actor: Actor, frame: str, back: str) -> HttpResponse:
    if "download" in request.GET:
        language = expert.language if actor.via == "import" else language_of(request)
        return download(blank_workbook(expert, language), f"{expert.project.name} - {expert.label}", "xlsx", XLSX)
    form = FileForm(**form_data(request))
    saved = try_form(form, lambda data: import_workbook(expert, read_upload(data["file"]), actor))
    context = {"form": form, "saved": saved, "expert": expert, "frame": frame, "back": back}
    return render(request, "questionnaire/workbook.html", context | {"title": _("Questionnaire workbook")})
