from django.http import HttpResponse
from django.shortcuts import render

from fmeaweb.document.anonymous import has_unequal_say
from fmeaweb.document.sheet.forms import LAYOUTS
from fmeaweb.formats.exports import EXPORTS
from fmeaweb.pages.shortcuts import ProjectRequest, project_page
from fmeaweb.projects.models import Role
from fmeaweb.store.loading import load_document
from fmeaweb.web.downloads import export_file


@project_page("export", Role.ANALYST)
def exports(request: ProjectRequest) -> HttpResponse:
    unequal_say = has_unequal_say(load_document(request.project, request.project.failure_modes.none()))
    context = {"title": "Export", "kinds": EXPORTS, "layouts": LAYOUTS, "unequal_say": unequal_say}
    return render(request, "exchange/export.html", context)


@project_page("export", Role.ANALYST)
def one_file(request: ProjectRequest, kind: str) -> HttpResponse:
    return export_file(request.project, kind, "anonymous" in request.GET)
