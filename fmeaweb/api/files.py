"""Imports and exports."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from msgspec.structs import replace
from rest_framework.request import Request
from rest_framework.response import Response

from engine import InputError
from engine.scales import SCALES
from fmeaweb import limits
from fmeaweb.api.base import Endpoint, ProjectEndpoint
from fmeaweb.api.questionnaires import ExpertEndpoint
from fmeaweb.api.schema import CONFIRM, UPLOAD, documented
from fmeaweb.document.schema import Document
from fmeaweb.formats.any_file import read_file
from fmeaweb.formats.exports import EXPORTS
from fmeaweb.formats.preview import ImportPreview, preview_of, with_changes
from fmeaweb.formats.sheets.writing import XLSX
from fmeaweb.formats.worksheet.choices import SINGLE_CHOICES, make_choices
from fmeaweb.formats.worksheet.meanings import MEANINGS
from fmeaweb.formats.worksheet.reading import Reading
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Role
from fmeaweb.projects.worksheet import outline_of
from fmeaweb.questionnaire.responses import actor_of
from fmeaweb.web.downloads import download, export_file
from fmeaweb.web.languages import language_of
from fmeaweb.workflows.importing import import_into, import_project, preview_import
from fmeaweb.workflows.offline_answers import blank_workbook, import_workbook

ANONYMOUS = OpenApiParameter("anonymous", bool, description="Leave out all that identifies an expert.")
CHOICES = (
    OpenApiParameter("preview", bool, description="Say how the file is read, and store nothing."),
    OpenApiParameter("name", str),
    OpenApiParameter("sheet", str),
    OpenApiParameter("all_sheets", bool, description="Whether sheets or tables with the same columns are read as one."),
    OpenApiParameter("header_row", int, description="0 if there is no header."),
    OpenApiParameter("column", str, many=True, description=f"Such as D=severity. The meanings: {', '.join(MEANINGS)}."),
    OpenApiParameter("word", str, many=True, description="The number for a word in a column, such as D:High=3."),
    OpenApiParameter("reverse", str, many=True, description="A column in which 1 is the worst, such as D; or D=no."),
    OpenApiParameter("scale", str, enum=list(SCALES)),
    OpenApiParameter("encoding", str),
)


class ImportedAnswers(Struct):
    answers: int


def _read(endpoint: Endpoint, project: Document | None) -> tuple[Reading, str]:
    query = endpoint.request.query_params
    known = [parameter.name for parameter in (*CHOICES, CONFIRM)]
    if unknown := [name for name in query if name not in known]:  # a mistyped preview would store the file
        raise InputError(unknown[0][:100], f"Unknown parameter. There are {', '.join(known)}.")
    given = {name: query.get(name) for name in SINGLE_CHOICES}
    data, filename = endpoint.file("file", limits.DOCUMENT_BYTES)
    choices = make_choices(query.getlist("column"), query.getlist("word"), query.getlist("reverse"), **given)
    return read_file(data, filename, choices, project), filename


class Import(Endpoint):
    @documented("Create a project from a worksheet", ImportPreview, takes=UPLOAD, status=(200, 201), parameters=CHOICES)
    def post(self, request: Request) -> Response:
        reading, filename = _read(self, None)
        preview = preview_of(reading)
        if self.flag("preview"):
            return Response(preview)
        preview.id = import_project(reading, filename, self.user).pk
        return Response(preview, 201)


class ImportInto(ProjectEndpoint):
    @documented("Import a worksheet into a project", ImportPreview, takes=UPLOAD, parameters=[*CHOICES, CONFIRM])
    def post(self, request: Request, project_id: int) -> Response:
        reading, filename = _read(self, outline_of(self.project))
        if self.flag("preview"):
            return Response(preview_import(self.project, reading))
        changes = import_into(self.project, reading, filename, self.user, self.confirmed)
        return Response(with_changes(replace(preview_of(reading), id=project_id), changes))


class Export(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented("Export the project document", Document, parameters=[ANONYMOUS])
    def get(self, request: Request, project_id: int) -> HttpResponse:
        return export_file(self.project, "document", self.flag("anonymous"))


class ExportFile(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented(
        "Export a workbook or CSV",
        Document,
        media=[XLSX, "text/csv"],
        parameters=[OpenApiParameter("kind", str, "path", enum=list(EXPORTS)), ANONYMOUS],
    )
    def get(self, request: Request, project_id: int, kind: str) -> HttpResponse:
        return export_file(self.project, kind, self.flag("anonymous"))


class ExpertWorkbook(ProjectEndpoint):
    roles = {"GET": Role.ANALYST}

    @documented("Get an expert's questionnaire workbook", media=[XLSX])
    def get(self, request: Request, project_id: int, id: int) -> HttpResponse:
        expert = get_object_or_404(self.project.experts, pk=id)
        return download(blank_workbook(expert, expert.language), "questionnaire", "xlsx", XLSX)

    @documented("Submit an expert's questionnaire workbook", ImportedAnswers, takes=UPLOAD)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        expert = get_object_or_404(self.project.experts, pk=id)
        actor = Actor(self.user.username, "import")
        return Response(ImportedAnswers(import_workbook(expert, self.file()[0], actor)))


class OwnWorkbook(ExpertEndpoint):
    @documented("Get your questionnaire as a workbook", media=[XLSX])
    def get(self, request: Request, token: str) -> HttpResponse:
        return download(blank_workbook(self.expert, language_of(request)), "questionnaire", "xlsx", XLSX)

    @documented("Submit your questionnaire workbook", ImportedAnswers, takes=UPLOAD)
    def post(self, request: Request, token: str) -> Response:
        return Response(ImportedAnswers(import_workbook(self.expert, self.file()[0], actor_of(self.expert))))
