import zlib
from typing import Any

import msgspec
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from engine import InputError
from fmeaweb.document.decoding import convert
from fmeaweb.errors import ConflictError
from fmeaweb.pages.shortcuts import Context, ProjectRequest, is_confirmed, page_url, project_page
from fmeaweb.projects.models import Role
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.room.door import allow_suggestions, open_room, room_of
from fmeaweb.room.suggestions import waiting_suggestions
from fmeaweb.web.addresses import is_loopback, site_url
from fmeaweb.web.languages import translated
from fmeaweb.web.queries import whole_number
from fmeaweb.workflows.meeting.leading import close_room, lead, send_away
from fmeaweb.workflows.meeting.screens import facilitators_room
from fmeaweb.workflows.meeting.shapes import FacilitatorsRoom, Move

SUGGESTIONS_SHOWN = 6


def _context(request: ProjectRequest) -> Context:
    site = site_url(request)
    waiting = waiting_suggestions(request.project)
    return {
        "room": facilitators_room(request.project, site) if room_of(request.project.pk) else None,
        "loopback": is_loopback(site),
        "waiting": waiting.count(),
        "suggestions": waiting[:SUGGESTIONS_SHOWN],
    }


@project_page("room", Role.ANALYST, "GET POST")
def room(request: ProjectRequest) -> HttpResponse:
    if request.method != "POST":
        return render(request, "room/room.html", _context(request))
    project = request.project
    if "remove" in request.POST:
        expert = get_object_or_404(project.experts, pk=whole_number(request.POST, "remove"))
        send_away(project, expert.pk, request.actor, is_confirmed(request))
        messages.success(request, f"{expert.label} is removed, and their link no longer works.")
    elif "suggestions" in request.POST:
        allow_suggestions(project, request.POST["suggestions"] == "yes", request.actor)
    elif "close" in request.POST:
        close_room(project, request.actor)
        messages.success(request, "The room is closed. Those who came stay experts, and their votes count.")
    else:
        open_room(project, request.actor)
    return redirect(request.path)


@project_page("room", Role.ANALYST, "GET POST")
@translated
def projector(request: ProjectRequest) -> HttpResponse:
    if request.method == "POST":
        try:
            lead(request.project, _move(request), request.actor)
        except (ConflictError, InputError) as refusal:
            if getattr(refusal, "code", "") != "moved-on":  # a second click needs no answer
                messages.error(request, getattr(refusal, "reason", str(refusal)))
        return redirect(request.path)
    context = _context(request)
    if not (shown := context["room"]):
        return redirect(page_url(request, "room"))
    if "live" not in request.GET:
        context["modes"] = current_round(request.project).failure_modes.values("key", "name", "item", "cause")
    # The row can change with no step in the room.
    digest = zlib.crc32(msgspec.json.encode([shown.failure_mode, shown.factors, shown.spreads]))
    answers = (round(sum(own.counts.values())) + own.cant_judge for own in shown.spreads)
    context |= {
        "factors": _factors(shown),
        "digest": digest,
        "has_earlier_answers": max(answers, default=0) > shown.began,
    }
    return render(request, "room/projector.html", context)


def _move(request: ProjectRequest) -> Move:
    posted = request.POST
    numeric = request.project.rating_scale.numeric
    chosen = {name.removeprefix("value:"): term for name, term in posted.items() if name.startswith("value:") and term}
    move = {
        "do": posted.get("do", "show"),
        "step": whole_number(posted, "step"),
        "failure_mode": posted.get("failure_mode") or None,
        "values": {
            key: int(str(term)) if numeric and term in request.project.rating_scale.terms else term
            for key, term in chosen.items()
        },
        "reason": posted.get("reason", ""),
    }
    return convert(move, Move)


def _factors(shown: FacilitatorsRoom) -> list[dict[str, Any]]:
    """Each with its spread, if that is revealed, and each term with its count."""
    spreads = {spread.factor: spread for spread in shown.spreads}
    most = max((count for spread in shown.spreads for count in spread.counts.values()), default=1)
    factors = []
    for factor in shown.factors:
        spread = spreads.get(factor.key)
        counts = spread.counts if spread else {}
        terms = [
            (term, f"{counts.get(term.term, 0):g}", round(100 * counts.get(term.term, 0) / most))
            for term in factor.terms
        ]
        factors.append({"factor": factor, "spread": spread, "terms": terms})
    return factors
