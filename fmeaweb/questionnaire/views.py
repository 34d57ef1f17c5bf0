import msgspec
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from fmeaweb.projects.models import Role
from fmeaweb.questionnaire.links import expert_of
from fmeaweb.questionnaire.questions import questionnaire_of
from fmeaweb.web.pages import ProjectRequest, project_page


@require_safe
def questionnaire(request: HttpRequest, token: str) -> HttpResponse:
    expert = expert_of(token)
    if expert is None:
        return render(request, "questionnaire/dead_link.html", status=404)
    data = msgspec.to_builtins(questionnaire_of(expert.project, expert))
    context = {"data": data, "api": reverse("api-questionnaire", args=[token]), "store": expert.link_id}
    return render(request, "questionnaire/page.html", context)


@require_safe
def offline_worker(request: HttpRequest) -> HttpResponse:
    """Served beside the questionnaires, because a worker controls only pages below its own address."""
    return render(request, "questionnaire/worker.js", content_type="text/javascript")


@project_page("experts", Role.ANALYST)
def preview(request: ProjectRequest) -> HttpResponse:
    data = questionnaire_of(request.project, None)
    data.open = True
    return render(request, "questionnaire/page.html", {"data": msgspec.to_builtins(data), "preview": True})
