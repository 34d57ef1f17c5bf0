"""The expert's routes. The token in the path is the only credential."""

import datetime as dt
from typing import Any

from django.utils import translation
from msgspec import Struct
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb import limits
from fmeaweb.api.base import Endpoint
from fmeaweb.api.schema import documented
from fmeaweb.document.decoding import decode
from fmeaweb.document.questionnaire import AnswerChanges, ChosenItems, Questionnaire, SavedAnswers
from fmeaweb.document.schema import Part, RoundNumber
from fmeaweb.projects.expert_links import expert_of
from fmeaweb.questionnaire.responses import actor_of, reopen
from fmeaweb.questionnaire.saving import save_answers
from fmeaweb.questionnaire.shares import choose_own_items
from fmeaweb.translating import gettext as _
from fmeaweb.web.languages import language_of
from fmeaweb.workflows.asking import questionnaire_of
from fmeaweb.workflows.submitting import submit


class Submission(Part):
    round: RoundNumber | None = None


class ResponseState(Struct):
    submitted: bool
    submitted_at: dt.datetime | None = None


class OpenEndpoint(Endpoint):
    """It needs no account, and speaks the caller's language."""

    authentication_classes = ()
    permission_classes = ()

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        with translation.override(language_of(request)):
            return super().dispatch(request, *args, **kwargs)


class ExpertEndpoint(OpenEndpoint):
    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        expert = expert_of(kwargs["token"])
        if expert is None:
            raise NotFound(_("This link has been withdrawn or replaced. Ask the person who sent it for a new one."))
        self.expert = expert
        super().initial(request, *args, **kwargs)

    def credential(self) -> str:
        return f"expert-{self.expert.pk}"


class Answers(ExpertEndpoint):
    @documented("Get the questions and your own answers", Questionnaire)
    def get(self, request: Request, token: str) -> Response:
        return Response(questionnaire_of(self.expert.project, self.expert))

    @documented("Save answers", SavedAnswers, takes=AnswerChanges)
    def patch(self, request: Request, token: str) -> Response:
        changes = decode(self.body("set of answers", limits.ANSWERS_BYTES), AnswerChanges)
        return Response(save_answers(self.expert, changes, actor_of(self.expert)))


class Submit(ExpertEndpoint):
    @documented("Submit your answers", ResponseState, takes=Submission)
    def post(self, request: Request, token: str) -> Response:
        response = submit(self.expert, actor_of(self.expert), self.read(Submission).round)
        return Response(ResponseState(True, response.submitted_at))


class ReopenOwn(ExpertEndpoint):
    @documented("Reopen your answers", ResponseState)
    def post(self, request: Request, token: str) -> Response:
        reopen(self.expert, actor_of(self.expert))
        return Response(ResponseState(False))


class OwnItems(ExpertEndpoint):
    @documented("Choose the items that you know", Questionnaire, takes=ChosenItems)
    def put(self, request: Request, token: str) -> Response:
        choose_own_items(self.expert, self.read(ChosenItems).items, actor_of(self.expert))
        self.expert.refresh_from_db()
        return Response(questionnaire_of(self.expert.project, self.expert))
