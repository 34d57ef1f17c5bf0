import datetime as dt
from collections.abc import Sequence

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.lists import Position
from fmeaweb.api.questionnaires import ExpertEndpoint
from fmeaweb.api.schema import PAGING, documented, page_of, stored
from fmeaweb.document import schema as doc
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS
from fmeaweb.projects.models import FailureMode, Role
from fmeaweb.room.models import Suggestion
from fmeaweb.room.repeats import Repeat, repeat_finder
from fmeaweb.room.suggestions import Acceptance, NewSuggestion, accept, decline, merge, suggest
from fmeaweb.web.queries import one_of

STATUS = OpenApiParameter("status", str, enum=Suggestion.Status.values)
Row = stored(doc.FailureMode, position=Position)


class StoredSuggestion(Struct):
    id: int
    name: str
    item: str
    cause: str
    effect: str
    status: str
    expert: str | None
    failure_mode: str | None  # that it became, or was merged into
    created_at: dt.datetime
    repeats: list[Repeat]


class Merger(doc.Part):
    failure_mode: doc.Key


def _shown(own: Suggestion, repeats: Sequence[Repeat] = ()) -> StoredSuggestion:
    expert, mode = (row.key if row else None for row in (own.expert, own.failure_mode))
    texts = own.name, own.item, own.cause, own.effect
    return StoredSuggestion(own.pk, *texts, own.status, expert, mode, own.created_at, list(repeats))


def _row(mode: FailureMode, status: int = 200) -> Response:
    return Response({"id": mode.pk, "position": mode.position} | FAILURE_MODE_ROWS.data(mode), status)


class Suggest(ExpertEndpoint):
    @documented("Suggest a failure mode", StoredSuggestion, takes=NewSuggestion, status=201)
    def post(self, request: Request, token: str) -> Response:
        return Response(_shown(suggest(self.expert, self.read(NewSuggestion))), 201)


class Suggestions(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented("List the suggestions", page_of(StoredSuggestion), parameters=[STATUS, *PAGING])
    def get(self, request: Request, project_id: int) -> Response:
        status = one_of(request.query_params, "status", Suggestion.Status.values)
        rows = self.project.suggestions.select_related("expert", "failure_mode")
        repeats_of = repeat_finder(self.project)
        return self.paged(rows.filter(status=status) if status else rows, lambda own: _shown(own, repeats_of(own)))


class Accept(ProjectEndpoint):
    @documented("Make a suggestion a failure mode", Row, takes=Acceptance, status=201)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        return _row(accept(self.project, id, self.read(Acceptance), self.actor), 201)


class Merge(ProjectEndpoint):
    @documented("Merge a suggestion into a failure mode", Row, takes=Merger)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        get_object_or_404(self.project.suggestions, pk=id)
        return _row(merge(self.project, id, self.read(Merger).failure_mode, self.actor))


class Decline(ProjectEndpoint):
    @documented("Decline a suggestion", status=204)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        decline(self.project, id, self.actor)
        return Response(status=204)
