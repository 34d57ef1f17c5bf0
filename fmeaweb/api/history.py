import datetime as dt

from django.http import HttpResponseBase
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.document.decoding import convert
from fmeaweb.projects.history import EVENT_KINDS
from fmeaweb.projects.history_search import HistoryEntry, HistoryFilter, entry_for, visible_events
from fmeaweb.web.downloads import history_file

FILTERS = (
    OpenApiParameter("kind", str, enum=list(EVENT_KINDS)),
    OpenApiParameter("actor", str),
    OpenApiParameter("search", str, description="Part of the subject."),
    OpenApiParameter("since", dt.date),
    OpenApiParameter("until", dt.date),
)


def _filter(request: Request) -> HistoryFilter:
    query = request.query_params
    return convert({name: query[name] for name in HistoryFilter.__struct_fields__ if query.get(name)}, HistoryFilter)


class History(ProjectEndpoint):
    @documented("List the history, newest first", page_of(HistoryEntry), parameters=[*FILTERS, *PAGING])
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(visible_events(self.member, _filter(request)), lambda event: entry_for(self.member, event))


class HistoryFile(ProjectEndpoint):
    @documented("Export the history as CSV", media=["text/csv"], parameters=FILTERS)
    def get(self, request: Request, project_id: int) -> HttpResponseBase:
        return history_file(self.member, _filter(request))
