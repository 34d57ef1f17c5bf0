"""The room: the facilitator's routes, the door, and each phone's."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.questionnaires import ExpertEndpoint, OpenEndpoint
from fmeaweb.api.schema import documented
from fmeaweb.document import schema as doc
from fmeaweb.projects.expert_links import link_of, token_of
from fmeaweb.projects.models import Role
from fmeaweb.room.door import Arrival, allow_suggestions, join, open_room, room_of, room_with, take_seat
from fmeaweb.translating import gettext as _
from fmeaweb.web.addresses import site_url
from fmeaweb.workflows.meeting.leading import close_room, lead
from fmeaweb.workflows.meeting.screens import experts_room, facilitators_room
from fmeaweb.workflows.meeting.shapes import ExpertsRoom, FacilitatorsRoom, Move, Votes
from fmeaweb.workflows.meeting.voting import vote

SEEN = OpenApiParameter("seen", int, description="A `step`. While the room is still at it, the reply is 204.")


class RoomChange(doc.Part):
    takes_suggestions: bool


class Joined(Struct):
    key: str
    name: str
    token: str | None
    link: str | None


class TheRoom(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    def shown(self, status: int = 200) -> Response:
        return Response(facilitators_room(self.project, site_url(self.request)), status)

    @documented("Get the room", FacilitatorsRoom)
    def get(self, request: Request, project_id: int) -> Response:
        return self.shown()

    @documented("Open the room", FacilitatorsRoom, status=(200, 201))
    def post(self, request: Request, project_id: int) -> Response:
        return self.shown(201 if open_room(self.project, self.actor)[1] else 200)

    @documented("Change the room", FacilitatorsRoom, takes=RoomChange)
    def patch(self, request: Request, project_id: int) -> Response:
        allow_suggestions(self.project, self.read(RoomChange).takes_suggestions, self.actor)
        return self.shown()

    @documented("Close the room", status=204)
    def delete(self, request: Request, project_id: int) -> Response:
        close_room(self.project, self.actor)
        return Response(status=204)


class Steps(ProjectEndpoint):
    @documented("Take the next step in the room", FacilitatorsRoom, takes=Move)
    def post(self, request: Request, project_id: int) -> Response:
        lead(self.project, self.read(Move), self.actor)
        return Response(facilitators_room(self.project, site_url(request)))


class Join(OpenEndpoint):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        if (room := room_with(kwargs["token"])) is None:
            raise NotFound(_("The meeting is over, or has not begun."))
        self.room = room
        super().initial(request, *args, **kwargs)

    def credential(self) -> str:
        return f"room-{self.room.pk}"

    @documented("Join a room", Joined, takes=Arrival, status=201)
    def post(self, request: Request, token: str) -> Response:
        expert = join(self.room, self.read(Arrival))
        return Response(Joined(expert.key, expert.name, token_of(expert), link_of(expert, site_url(request))), 201)


class OwnRoom(ExpertEndpoint):
    @documented("Follow the room", ExpertsRoom, parameters=[SEEN], or_nothing=True)
    def get(self, request: Request, token: str) -> Response:
        room = room_of(self.expert.project_id)
        if room and str(room.step) == request.query_params.get("seen"):
            return Response(status=204)
        return Response(experts_room(self.expert))

    @documented("Take a seat in the room", ExpertsRoom)
    def post(self, request: Request, token: str) -> Response:
        take_seat(self.expert)
        return Response(experts_room(self.expert))


class OwnVotes(ExpertEndpoint):
    @documented("Vote on the failure mode that is put up", takes=Votes, status=204)
    def post(self, request: Request, token: str) -> Response:
        vote(self.expert, self.read(Votes))
        return Response(status=204)
