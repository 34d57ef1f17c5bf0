"""The room, for those who come into it. A cookie that only the rooms' links get remembers who a device is."""

import msgspec
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_http_methods

from fmeaweb.errors import ConflictError, TooOftenError
from fmeaweb.pages.questionnaire import expert_page
from fmeaweb.projects.expert_links import expert_of, token_of
from fmeaweb.projects.models import Expert
from fmeaweb.room.door import LONGEST_NAME, Arrival, join, room_of, room_token, room_with
from fmeaweb.room.models import Seat
from fmeaweb.web.languages import translated
from fmeaweb.workflows.meeting.screens import experts_room

REMEMBERED_FOR = 365 * 24 * 3600
_ROOMS = "/r/"


def _cookie(project_id: int) -> str:
    return f"expert-{project_id}"


@csrf_exempt  # the token in the address is the only credential, and some scanners' browsers keep no cookies
@require_http_methods(["GET", "HEAD", "POST"])
@translated
def door(request: HttpRequest, token: str) -> HttpResponse:
    room = room_with(token)
    if room is None:
        return render(request, "room/closed.html", status=404)
    known = request.COOKIES.get(_cookie(room.project_id), "")
    if (expert := expert_of(known)) and expert.project_id == room.project_id:
        return redirect("seat", known)
    context = {"project": room.project, "longest": LONGEST_NAME, "name": request.POST.get("name", "")[:LONGEST_NAME]}
    if request.method != "POST":
        return render(request, "room/door.html", context)
    try:
        return redirect("seat", token_of(join(room, Arrival(str(context["name"])))))
    except (ConflictError, TooOftenError) as refusal:
        status = 429 if isinstance(refusal, TooOftenError) else 409
        return render(request, "room/door.html", context | {"problem": refusal}, status=status)


@csrf_exempt
@require_http_methods(["GET", "HEAD", "POST"])
@expert_page
def seat(request: HttpRequest, token: str, expert: Expert) -> HttpResponse:
    """A POST says that somebody else holds the device now."""
    walked_in = Seat.objects.filter(expert=expert, walked_in=True).exists()
    if request.method == "POST":
        room = room_of(expert.project_id)
        response: HttpResponse = redirect("door", room_token(room)) if room and walked_in else redirect("seat", token)
        response.delete_cookie(_cookie(expert.project_id), _ROOMS)
        return response
    context = {
        "data": msgspec.to_builtins(experts_room(expert)),
        "api": reverse("api-questionnaire", args=[token]),
        "own_link": reverse("questionnaire", args=[token]),
        "expert": expert,
        "walked_in": walked_in,
    }
    response = render(request, "room/seat.html", context)
    secure = settings.SESSION_COOKIE_SECURE
    response.set_cookie(
        _cookie(expert.project_id), token, REMEMBERED_FOR, path=_ROOMS, secure=secure, httponly=True, samesite="Lax"
    )
    return response
