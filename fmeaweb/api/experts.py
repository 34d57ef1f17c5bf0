from collections.abc import Callable
from typing import Any

from django.urls import path
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.lists import list_routes
from fmeaweb.api.schema import documented
from fmeaweb.projects.experts import Experts
from fmeaweb.projects.models import Expert, Role
from fmeaweb.questionnaire.links import link_of, token_of
from fmeaweb.questionnaire.responses import current_round, progress_by_expert, reopen


class Link(Struct):
    link: str | None
    token: str | None


def _state(endpoint: ProjectEndpoint) -> Callable[[Expert], dict[str, Any]]:
    progress = progress_by_expert(endpoint.project, current_round(endpoint.project))
    return lambda expert: {
        "link": link_of(expert, endpoint.request),
        "token": token_of(expert),
        **vars(progress[expert.pk]),
    }


class ExpertLink(ProjectEndpoint):
    @documented("Replace an expert's link with a new one", Link)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        expert = Experts(self.project, self.actor).reissue_link(id)
        return Response(Link(link_of(expert, request), token_of(expert)))

    @documented("Revoke an expert's link", status=204)
    def delete(self, request: Request, project_id: int, id: int) -> Response:
        Experts(self.project, self.actor).revoke_link(id)
        return Response(status=204)


class Reopen(ProjectEndpoint):
    @documented("Reopen an expert's response", status=204)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        reopen(Experts(self.project, self.actor).get(id), self.actor)
        return Response(status=204)


_STATE = {"link": str | None, "token": str | None, "status": str, "answered": int, "asked": int}
routes = [
    *list_routes(Experts, _STATE, _state, reader=Role.ANALYST),
    path("experts/<id:id>/link/", ExpertLink.as_view()),
    path("experts/<id:id>/reopen/", Reopen.as_view()),
]
