from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.urls import path
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.lists import list_routes
from fmeaweb.api.schema import CONFIRM, PAGING, documented, page_of
from fmeaweb.projects.expert_links import link_of, token_of
from fmeaweb.projects.experts import EXPERT_ROWS, reissue_link, revoke_link
from fmeaweb.projects.models import Expert, Role
from fmeaweb.questionnaire.responses import reopen
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.questionnaire.shares import progress_by_expert
from fmeaweb.web.addresses import site_url
from fmeaweb.web.downloads import links_file
from fmeaweb.workflows.erasing.erasure import Erasure, erase_person
from fmeaweb.workflows.erasing.people import people_of
from fmeaweb.workflows.lists import EXPERT_LIST
from fmeaweb.workflows.team_ratings import make_the_team


class Link(Struct):
    link: str | None
    token: str | None


def _state(endpoint: ProjectEndpoint) -> Callable[[Expert], dict[str, Any]]:
    progress = progress_by_expert(endpoint.project, current_round(endpoint.project))
    return lambda expert: {
        "link": link_of(expert, site_url(endpoint.request)),
        "token": token_of(expert),
        **vars(progress[expert.pk]),
    }


class ExpertLink(ProjectEndpoint):
    @documented("Replace an expert's link with a new one", Link)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        expert = reissue_link(self.project, id, self.actor)
        return Response(Link(link_of(expert, site_url(request)), token_of(expert)))

    @documented("Revoke an expert's link", status=204)
    def delete(self, request: Request, project_id: int, id: int) -> Response:
        revoke_link(self.project, id, self.actor)
        return Response(status=204)


class Links(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented("Export the experts' links", media=["text/csv"])
    def get(self, request: Request, project_id: int) -> HttpResponse:
        return links_file(self.project, site_url(request))


class Reopen(ProjectEndpoint):
    @documented("Reopen an expert's response", status=204)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        reopen(EXPERT_ROWS.get(self.project, id), self.actor)
        return Response(status=204)


class MakeTheTeam(ProjectEndpoint):
    @documented("Make an expert the team", status=204)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        make_the_team(self.project, id, self.actor)
        return Response(status=204)


class Erasable(Struct):
    key: str
    name: str
    deleted: bool


class Erasures(ProjectEndpoint):
    roles = {"GET": Role.OWNER, "POST": Role.OWNER}

    @documented("List the people who can be erased", page_of(Erasable), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        people = ((person.identities[0], not person.expert_id) for person in people_of(self.project))
        return self.paged([Erasable(own.key, own.name, deleted) for own, deleted in people], lambda own: own)

    @documented("Erase a person everywhere in the project", takes=Erasure, status=204, parameters=[CONFIRM])
    def post(self, request: Request, project_id: int) -> Response:
        erase_person(self.project, self.read(Erasure), self.actor, self.confirmed)
        return Response(status=204)


_STATE = {
    "link": str | None,
    "token": str | None,
    "status": str,
    "answered": int,
    "asked": int,
    "reopened": bool,
    "awaiting": int,
}
routes = [
    *list_routes(EXPERT_LIST, _STATE, _state, reader=Role.ANALYST),
    path("erasures/", Erasures.as_view()),
    path("experts/links/", Links.as_view()),
    path("experts/<id:id>/link/", ExpertLink.as_view()),
    path("experts/<id:id>/team/", MakeTheTeam.as_view()),
    path("experts/<id:id>/reopen/", Reopen.as_view()),
]
