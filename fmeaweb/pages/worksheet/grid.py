"""The worksheet itself. `static/worksheet/` draws it, and these views answer its requests."""

from collections.abc import Callable
from typing import Any

import msgspec
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from engine import InputError
from fmeaweb import limits
from fmeaweb.document.columns import KINDS
from fmeaweb.document.decoding import decode
from fmeaweb.document.sheet.actions import STATUS_WORDS
from fmeaweb.document.wording import asked_factor
from fmeaweb.errors import ConflictError, UnconfirmedError
from fmeaweb.pages.shortcuts import ProjectRequest, page_url, project_page
from fmeaweb.projects.models import Role
from fmeaweb.projects.worksheet import outline_of
from fmeaweb.web.queries import whole_number
from fmeaweb.workflows.sheet.editing import change_sheet
from fmeaweb.workflows.sheet.reading import state_of, story_of
from fmeaweb.workflows.sheet.shapes import SheetChange


@project_page("worksheet")
def worksheet(request: ProjectRequest) -> HttpResponse:
    project = request.project
    terms = {
        factor.key: [] if factor.measure else asked_factor(factor, project.rating_scale).terms
        for factor in outline_of(project).factors
    }
    setup = {
        "can_edit": request.member.can_edit,
        "holds": {meaning: kind.holds for meaning, kind in KINDS.items()},
        "terms": msgspec.to_builtins(terms),
        "statuses": list(STATUS_WORDS.values()),
        "urls": {name: page_url(request, f"worksheet-{name}") for name in ("rows", "answers", "row")},
    }
    needs_experts = request.member.can_edit and not project.experts.exists() and project.failure_modes.exists()
    return render(
        request, "worksheet/grid.html", {"title": "Worksheet", "setup": setup, "needs_experts": needs_experts}
    )


def _as_json(work: Callable[[], Any]) -> HttpResponse:
    try:
        reply, status = work(), 200
    except UnconfirmedError as question:
        reply, status = {"detail": str(question), "code": question.code}, 409
    except (ConflictError, InputError) as refusal:
        reply, status = {"detail": getattr(refusal, "reason", str(refusal))}, 400
    return HttpResponse(msgspec.json.encode(reply), content_type="application/json", status=status)


@project_page("worksheet", methods="GET POST")
def rows(request: ProjectRequest) -> HttpResponse:
    query = request.GET

    def change() -> Any:
        limits.require_size("change", len(body := request.read(limits.CELLS_BYTES + 1)), limits.CELLS_BYTES)
        return change_sheet(request.project, decode(body, SheetChange), request.actor, "confirm" in query)

    if request.method == "POST":
        return _as_json(change)
    return _as_json(lambda: state_of(request.project, whole_number(query, "since"), whole_number(query, "analysis")))


@project_page("worksheet")
def answers(request: ProjectRequest) -> HttpResponse:
    key, factor = (request.GET.get(name, "") for name in ("key", "factor"))
    return _as_json(lambda: story_of(request.project, key, factor, "after" in request.GET, request.member.is_analyst))


@project_page("worksheet", Role.ANALYST)
def row(request: ProjectRequest) -> HttpResponse:
    """Leads from a row's key to its settings."""
    mode = get_object_or_404(request.project.failure_modes, key=request.GET.get("key", ""))
    return redirect(page_url(request, "failure-mode", mode.pk))
