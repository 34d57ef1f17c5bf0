"""The worksheet, its forms and its revisions."""

import datetime as dt

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb import limits
from fmeaweb.api.base import Endpoint, ProjectEndpoint
from fmeaweb.api.schema import CONFIRM, PAGING, documented, optional, page_of
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import decode, plain
from fmeaweb.document.sheet.comparing import Difference, differences_between
from fmeaweb.document.sheet.forms import LAYOUTS
from fmeaweb.document.sheet.templates import TEMPLATES, template_document
from fmeaweb.document.sheet.view import SheetView
from fmeaweb.formats.form.measures import PAPERS
from fmeaweb.formats.sheets.writing import XLSX
from fmeaweb.projects.models import Revision, Role
from fmeaweb.projects.worksheet import change_worksheet, worksheet_of
from fmeaweb.web.downloads import form_file
from fmeaweb.web.queries import whole_number
from fmeaweb.workflows.sheet.editing import change_sheet
from fmeaweb.workflows.sheet.reading import CellStory, state_of, story_of
from fmeaweb.workflows.sheet.revisions import NewRevision, release, view_at
from fmeaweb.workflows.sheet.shapes import SheetChange, SheetReply, SheetState


class ProjectTemplate(Struct):
    key: str
    about: str
    document: doc.Document


class ReleasedRevision(Struct):
    number: int
    released_by: str
    released_at: dt.datetime
    reason: str


class WholeRevision(ReleasedRevision):
    sheet: SheetView


def _facts(revision: Revision) -> tuple[int, str, dt.datetime, str]:
    return revision.number, revision.released_by, revision.released_at, revision.reason


class Templates(Endpoint):
    @documented("List the templates", page_of(ProjectTemplate), parameters=PAGING)
    def get(self, request: Request) -> Response:
        return self.paged(
            list(TEMPLATES), lambda key: ProjectTemplate(key, TEMPLATES[key].about, template_document(key))
        )


class Layout(ProjectEndpoint):
    @documented("Get the header and columns", doc.Worksheet)
    def get(self, request: Request, project_id: int) -> Response:
        return Response(plain(worksheet_of(self.project)))

    @documented(
        "Change the header or columns",
        doc.Worksheet,
        takes=optional("WorksheetChange", doc.Worksheet),
        parameters=[CONFIRM],
    )
    def patch(self, request: Request, project_id: int) -> Response:
        change_worksheet(self.project, self.fields(), self.actor, self.confirmed)
        return self.get(request, project_id)


class Rows(ProjectEndpoint):
    @documented(
        "Get the rows of the worksheet",
        SheetState,
        parameters=[
            OpenApiParameter("since", int, description="A version. Only what has changed since is given."),
            OpenApiParameter("analysis", int, description="Leave out the ranks while this is the latest analysis."),
        ],
    )
    def get(self, request: Request, project_id: int) -> Response:
        query = request.query_params
        return Response(state_of(self.project, whole_number(query, "since"), whole_number(query, "analysis")))

    @documented("Change cells and rows", SheetReply, takes=SheetChange, parameters=[CONFIRM])
    def patch(self, request: Request, project_id: int) -> Response:
        change = decode(self.body(limit=limits.CELLS_BYTES) or b"{}", SheetChange)
        return Response(change_sheet(self.project, change, self.actor, self.confirmed))


class Answers(ProjectEndpoint):
    @documented(
        "Get the answers behind a rating",
        CellStory,
        parameters=[OpenApiParameter("key", str), OpenApiParameter("factor", str), OpenApiParameter("after", bool)],
    )
    def get(self, request: Request, project_id: int) -> Response:
        key, factor = (request.query_params.get(name, "") for name in ("key", "factor"))
        return Response(story_of(self.project, key, factor, self.flag("after"), self.member.is_analyst))


class Form(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented(
        "Export the form",
        media=[XLSX],
        parameters=[
            OpenApiParameter("layout", str, enum=list(LAYOUTS)),
            OpenApiParameter("paper", str, enum=list(PAPERS)),
            OpenApiParameter("revision", int),
        ],
    )
    def get(self, request: Request, project_id: int) -> HttpResponse:
        return form_file(self.project, request.query_params)


class Revisions(ProjectEndpoint):
    @documented("List the revisions", page_of(ReleasedRevision), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(self.project.revisions.defer("sheet"), lambda revision: ReleasedRevision(*_facts(revision)))

    @documented("Release a revision", ReleasedRevision, takes=NewRevision, status=201)
    def post(self, request: Request, project_id: int) -> Response:
        return Response(ReleasedRevision(*_facts(release(self.project, self.read(NewRevision), self.actor))), 201)


class OneRevision(ProjectEndpoint):
    @documented("Get a revision", WholeRevision)
    def get(self, request: Request, project_id: int, number: int) -> Response:
        revision = get_object_or_404(self.project.revisions.defer("sheet"), number=number)
        return Response(WholeRevision(*_facts(revision), view_at(self.project, number)))


class Differences(ProjectEndpoint):
    @documented(
        "Compare a revision",
        page_of(Difference),
        parameters=[OpenApiParameter("with", int, description="Another revision. The present by default."), *PAGING],
    )
    def get(self, request: Request, project_id: int, number: int) -> Response:
        old, new = (view_at(self.project, own) for own in (number, whole_number(request.query_params, "with")))
        return self.paged(list(differences_between(old, new)), lambda difference: difference)
