from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import CONFIRM, PAGING, documented, page_of, stored
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import plain
from fmeaweb.document.questionnaire import Questionnaire
from fmeaweb.projects.models import Member, Role
from fmeaweb.questionnaire.models import Round
from fmeaweb.store.loading import round_part
from fmeaweb.workflows.asking import questionnaire_of
from fmeaweb.workflows.rounds import NewRound, open_next_round, set_closed

StoredRound = stored(doc.Round, closed=bool, submitted=int)


class RoundChange(doc.Part):
    closed: bool


def _shown(round: Round, member: Member) -> dict[str, Any]:
    state = {"closed": bool(round.closed_at), "submitted": round.responses.filter(draft=False).count()}
    return {"id": round.number} | plain(round_part(round)) | state | ({} if member.is_analyst else {"asked": None})


class Rounds(ProjectEndpoint):
    @documented("List the rounds", page_of(StoredRound), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(self.project.rounds.all(), lambda round: _shown(round, self.member))

    @documented(
        "Close the current round and open the next", StoredRound, takes=NewRound, status=201, parameters=[CONFIRM]
    )
    def post(self, request: Request, project_id: int) -> Response:
        return Response(
            _shown(open_next_round(self.project, self.read(NewRound), self.actor, self.confirmed), self.member), 201
        )


class OneRound(ProjectEndpoint):
    @documented("Get a round", StoredRound)
    def get(self, request: Request, project_id: int, number: int) -> Response:
        return Response(_shown(get_object_or_404(self.project.rounds, number=number), self.member))

    @documented("Close or reopen the current round", StoredRound, takes=RoundChange, parameters=[CONFIRM])
    def patch(self, request: Request, project_id: int, number: int) -> Response:
        get_object_or_404(self.project.rounds, number=number)
        set_closed(self.project, number, self.read(RoundChange).closed, self.actor, self.confirmed)
        return self.get(request, project_id, number)


class Preview(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented("Preview the questionnaire", Questionnaire)
    def get(self, request: Request, project_id: int) -> Response:
        return Response(questionnaire_of(self.project, None))
