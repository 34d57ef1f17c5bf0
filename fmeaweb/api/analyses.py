import datetime as dt
from typing import Any, Literal

from django.http import Http404
from django.shortcuts import get_object_or_404
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from engine.registry import METHODS
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.requests import AnalysisRequest, request_analysis
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.api.base import Endpoint, ProjectEndpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.document.results import Result, Step
from fmeaweb.document.schema import MethodOptions
from fmeaweb.errors import ConflictError


class AnalysisState(Struct):
    id: int
    status: Literal["queued", "running", "done", "failed"]
    stage: str
    percent: int
    error: str
    attempts: int
    automatic: bool
    round: int | None
    include_drafts: bool | None
    top_k: int | None
    seed: int
    options: MethodOptions
    engine_version: str
    outdated: bool
    created_at: dt.datetime
    ranked_at: dt.datetime | None
    finished_at: dt.datetime | None


class AnalysisWithResult(AnalysisState):
    """The rankings are there from `ranked_at` on, and their stability once the status is done."""

    result: Result | None


class MethodOption(Struct):
    key: str
    label: str
    help: str
    kind: str
    default: Any
    low: float
    high: float
    choices: list[str]


class MethodInfo(Struct):
    key: str
    title: str
    summary: str
    baseline: bool
    options: list[MethodOption]


class Steps(Struct):
    steps: list[Step]


def _state(analysis: Analysis) -> dict[str, Any]:
    return {field: getattr(analysis, field) for field in AnalysisState.__struct_fields__}


class Analyses(ProjectEndpoint):
    @documented("List the analyses, newest first", page_of(AnalysisState), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(self.project.analyses.all(), _state)

    @documented("Start an analysis", AnalysisState, takes=AnalysisRequest, status=202)
    def post(self, request: Request, project_id: int) -> Response:
        return Response(_state(request_analysis(self.project, self.actor, self.read(AnalysisRequest))), 202)


class AnalysisEndpoint(ProjectEndpoint):
    def stored(self, analysis_id: int) -> StoredResult:
        analysis = get_object_or_404(self.project.analyses, pk=analysis_id)
        if not analysis.ranked_at:
            raise ConflictError(f"This analysis has no result: its status is {analysis.status}.", "no-result")
        return StoredResult(analysis, self.member.is_analyst)

    def ranking_method(self, stored: StoredResult, method: str) -> str:
        if method not in stored.ranks:
            raise Http404
        return method


class OneAnalysis(AnalysisEndpoint):
    @documented("Get an analysis and its result", AnalysisWithResult)
    def get(self, request: Request, project_id: int, id: int) -> Response:
        analysis = get_object_or_404(self.project.analyses, pk=id)
        result = StoredResult(analysis, self.member.is_analyst).result() if analysis.ranked_at else None
        return Response(AnalysisWithResult(**_state(analysis), result=result))


class MethodSteps(AnalysisEndpoint):
    @documented("Get every row of a method's steps", Steps)
    def get(self, request: Request, project_id: int, id: int, method: str) -> Response:
        stored = self.stored(id)
        return Response(Steps(stored.steps(self.ranking_method(stored, method))))


class Methods(Endpoint):
    @documented("List the methods and their options", page_of(MethodInfo), parameters=PAGING)
    def get(self, request: Request) -> Response:
        def shown(method: Any) -> MethodInfo:
            options = [
                MethodOption(*(getattr(o, name) for name in MethodOption.__struct_fields__)) for o in method.options
            ]
            return MethodInfo(method.key, method.title, method.summary, method.baseline, options)

        return self.paged(list(METHODS.values()), shown)
