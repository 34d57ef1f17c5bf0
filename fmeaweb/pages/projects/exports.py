from django.http import HttpResponse
from django.shortcuts import render

from fmeaweb.document.sheet.forms import LAYOUTS
from fmeaweb.formats.exports import EXPORTS
from fmeaweb.pages.shortcuts import ProjectRequest, project_page
from fmeaweb.projects.models import Role
from fmeaweb.web.downloads import export_file


@project_page("export", Role.ANALYST)
def exports(request: ProjectRequest) -> HttpResponse:
    return render(request, "exchange/export.html", {"title": "Export", "kinds": EXPORTS, "layouts": LAYOUTS})


@project_page("export", Role.ANALYST)
def one_file(request: ProjectRequest, kind: str) -> HttpResponse:
    return export_file(request.project, kind, "anonymous" in request.GET)
