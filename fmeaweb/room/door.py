"""Opening a room, and coming into it."""

from datetime import timedelta
from typing import Annotated

from django.http import Http404
from django.urls import reverse
from django.utils import timezone
from msgspec import Meta

from fmeaweb import limits
from fmeaweb.accounts.links import id_in, link_columns, opens
from fmeaweb.accounts.tokens import signed
from fmeaweb.clock import now_ms
from fmeaweb.database import select
from fmeaweb.document import schema as doc
from fmeaweb.errors import ConflictError, TooOftenError
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import add_expert
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Expert, Project
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.room.models import Room, Seat
from fmeaweb.text import printable
from fmeaweb.translating import gettext as _

LONGEST_NAME = 100
_PURPOSE = "room-link"


class Arrival(doc.Part):
    name: Annotated[str, Meta(max_length=LONGEST_NAME, pattern=doc.NO_NUL)] = ""


def room_of(project_id: int) -> Room | None:
    return next(iter(select(Room, "WHERE project_id = %s", project_id)), None)


def require_room_of(project: Project) -> Room:
    if room := room_of(project.pk):
        return room
    raise ConflictError(_("The meeting is over, or has not begun."), "no-room")


def room_with(token: str) -> Room | None:
    room = Room.objects.filter(link_id=id_in(token), project__archived=False).first()
    return room if room and opens(token, _PURPOSE, room.link_digest) else None


def room_token(room: Room) -> str:
    return signed(_PURPOSE, room.link_id)


def room_link(room: Room, site_url: str) -> str:
    return site_url + reverse("door", args=[room_token(room)])


def open_room(project: Project, actor: Actor) -> tuple[Room, bool]:
    """And whether it is new. One that is open keeps its link."""
    with editing(project):
        if room := room_of(project.pk):
            return room, False
        require_open_round(project)
        event(project, actor, "room", "opened").save()
        return Room.objects.create(project=project, step=now_ms(), **link_columns(_PURPOSE)), True


def require_open_round(project: Project) -> None:
    if current_round(project).closed_at:
        raise ConflictError("The round is closed, so nobody can vote. Reopen it, or open the next.", "closed")


def save_step(room: Room) -> None:
    """Whoever polls with an earlier `step` gets the new state."""
    room.step = max(now_ms(), room.step + 1)
    room.save()


def allow_suggestions(project: Project, allowed: bool, actor: Actor) -> None:
    with editing(project):
        room = require_room_of(project)
        if changes := differences({"suggestions": room.takes_suggestions}, {"suggestions": allowed}):
            room.takes_suggestions = allowed
            save_step(room)
            event(project, actor, "room", "changed", "", changes).save()


def join(room: Room, arrival: Arrival) -> Expert:
    """The limits are the room's, and not an address's: a whole meeting may share one."""
    project = room.project
    with editing(project):
        if not Room.objects.filter(pk=room.pk).exists():
            raise Http404
        if room.seats.count() >= limits.SEATS or project.experts.count() >= limits.EXPERTS:
            raise ConflictError(_("The room is full."), "room-full")
        recent = room.seats.filter(walked_in=True, taken_at__gt=timezone.now() - timedelta(minutes=1))
        if recent.count() >= limits.JOINS_A_MINUTE:
            raise TooOftenError(_("Too many are joining at once. Please try again in a minute."))
        taken = set(project.experts.values_list("name", flat=True))
        guests = (_("Guest %(number)s") % {"number": n} for n in range(room.seats.count() + 1, 3 * limits.EXPERTS))
        given = printable(arrival.name)
        namesakes = (f"{given} ({n})" if n > 1 else given for n in range(1, 3 * limits.EXPERTS))
        name = next(name for name in (namesakes if given else guests) if name not in taken)
        expert = add_expert(project, {"name": name}, Actor(name, "room"))
        room.seats.create(expert=expert, walked_in=True)
    return expert


def take_seat(expert: Expert) -> None:
    """For one who has a private link already."""
    if not Seat.objects.filter(expert=expert).exists():
        with editing(expert.project, even_if_archived=True):
            room = require_room_of(expert.project)
            if expert.project.experts.filter(pk=expert.pk).exists():
                room.seats.get_or_create(expert=expert, defaults={"walked_in": False})
