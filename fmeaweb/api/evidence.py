from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from engine import InputError
from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import CONFIRM, PAGING, UPLOAD, documented, page_of
from fmeaweb.document.decoding import decode
from fmeaweb.document.schema import LogEntry, Part, Title
from fmeaweb.formats.any_file import is_document
from fmeaweb.formats.failure_log import read_log
from fmeaweb.projects.factors import FACTOR_ROWS
from fmeaweb.projects.failure_log import clear_log, import_log, make_failure_modes
from fmeaweb.projects.pareto import ParetoEntry, pareto
from fmeaweb.workflows.logged_amounts import FromTheLog, take_from_the_log


class NewLog(Part):
    entries: list[LogEntry]


class ImportedLog(Struct):
    entries: int
    notes: list[str]


class ChosenEntries(Part):
    """The leading ones, unless some are named."""

    entries: list[Title] | None = None


class AddedFailureModes(Struct):
    failure_modes: list[str]


class FailureLog(ProjectEndpoint):
    @documented("List the recorded failures", page_of(LogEntry), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(self.project.failure_log.values(*LogEntry.__struct_fields__), dict)

    @documented(
        "Import a log of failures",
        ImportedLog,
        takes=UPLOAD | {"application/json": NewLog},
        status=201,
        parameters=[OpenApiParameter("existing", str, enum=["keep", "replace"]), OpenApiParameter("what_column", str)],
    )
    def post(self, request: Request, project_id: int) -> Response:
        (data, name) = self.file()
        query = request.query_params
        entries, notes = (
            (decode(data, NewLog).entries, []) if is_document(data) else read_log(data, query.get("what_column", ""))
        )
        import_log(self.project, entries, query.get("existing", ""), name, self.actor)
        return Response(ImportedLog(len(entries), notes), 201)

    @documented("Delete the log of failures", status=204, parameters=[CONFIRM])
    def delete(self, request: Request, project_id: int) -> Response:
        clear_log(self.project, self.actor, self.confirmed)
        return Response(status=204)


class Pareto(ProjectEndpoint):
    @documented(
        "List what failed, most first",
        page_of(ParetoEntry),
        parameters=[OpenApiParameter("by", str, enum=["count", "downtime"]), *PAGING],
    )
    def get(self, request: Request, project_id: int) -> Response:
        if (by := request.query_params.get("by", "count")) not in ("count", "downtime"):
            raise InputError("by", "Choose count or downtime.")
        return self.paged(pareto(self.project, by), lambda entry: entry)

    @documented("Turn entries of the log into failure modes", AddedFailureModes, takes=ChosenEntries, status=201)
    def post(self, request: Request, project_id: int) -> Response:
        added = make_failure_modes(self.project, self.read(ChosenEntries).entries, self.actor)
        return Response(AddedFailureModes([mode.key for mode in added]), 201)


class TakenAmounts(Struct):
    failure_modes: int


class LoggedAmounts(ProjectEndpoint):
    @documented("Take a factor's amounts from the log", TakenAmounts, takes=FromTheLog, parameters=[CONFIRM])
    def post(self, request: Request, project_id: int, id: int) -> Response:
        FACTOR_ROWS.get(self.project, id)
        return Response(
            TakenAmounts(take_from_the_log(self.project, id, self.read(FromTheLog), self.actor, self.confirmed))
        )
