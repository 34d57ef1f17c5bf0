"""What the dashboard shows besides the result."""

from typing import Any

from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from engine import InputError
from fmeaweb.analysis.correlations import correlation_table
from fmeaweb.analysis.detail import failure_mode_detail
from fmeaweb.analysis.narrative import sentences
from fmeaweb.analysis.stored import Stored
from fmeaweb.analysis.unaddressed import without_action
from fmeaweb.analysis.what_if import rankings_under
from fmeaweb.api.analyses import AnalysisEndpoint
from fmeaweb.api.result_shapes import RankedFailureMode
from fmeaweb.api.schema import documented
from fmeaweb.document.schema import Key, Part, Weight
from fmeaweb.errors import ConflictError
from fmeaweb.projects.models import Role

METHOD = OpenApiParameter("method", str, description="The leading method by default.")


class AnalysisInsights(Struct):
    """`ratings` runs along `failure_modes`, then `factors`, from 1 to the scale's number of terms."""

    summary: list[str]
    failure_modes: list[str]
    factors: list[str]
    ratings: list[list[float]]
    top_severity: list[str]
    without_action: list[str]
    correlations: dict[str, dict[str, float | None]]
    agreement: dict[str, Any] | None
    rounds: list[dict[str, Any]] | None


class LeaderChange(Struct):
    at: float
    leader: str


class Sweep(Struct):
    kind: str
    key: str
    weighted_form: bool
    current: float
    values: list[float]
    leader: str
    ranks: dict[str, list[int]]
    change: LeaderChange | None


class Sweeps(Struct):
    sweeps: list[Sweep]


class FailureModeDetail(Struct):
    key: str
    name: str
    ranks: dict[str, int | None]
    rounds: list[dict[str, int]]
    factors: list[dict[str, Any]]
    comments: list[dict[str, Any]]


class WhatIfWeights(Part):
    weights: dict[str, Weight]
    method: Key | None = None


class WhatIfRanking(Struct):
    method: str
    ranking: list[RankedFailureMode]


class InsightEndpoint(AnalysisEndpoint):
    def method_of(self, stored: Stored, wanted: str | None) -> str:
        if not stored.ranks:
            raise ConflictError("This analysis ranked nothing.", "no-result")
        if wanted and wanted not in stored.ranks:
            raise InputError("method", f"Choose one that ran: {', '.join(stored.ranks)}.")
        return stored.first_that_ran(wanted, self.project.settings.lead_method)


class Insights(InsightEndpoint):
    @documented("Get the summary, agreement and correlations", AnalysisInsights, parameters=[METHOD])
    def get(self, request: Request, project_id: int, id: int) -> Response:
        stored = self.stored(id)
        general, method = stored.general, self.method_of(stored, request.query_params.get("method"))
        return Response(
            AnalysisInsights(
                sentences(stored, method),
                general["ranked"],
                list(stored.factors),
                general["ratings"],
                general["severe"],
                without_action(self.project, stored, method),
                correlation_table(stored, list(stored.ranks)),
                stored.agreement(),
                stored.part("rounds"),
            )
        )


class MethodSensitivity(InsightEndpoint):
    @documented("Get ranks along each weight and option", Sweeps)
    def get(self, request: Request, project_id: int, id: int, method: str) -> Response:
        stored = self.stored(id)
        if (sweeps := stored.part(f"sensitivity:{self.ranking_method(stored, method)}")) is None:
            raise ConflictError("This part of the analysis is not done.", "no-result")
        return Response({"sweeps": sweeps})


class OneFailureMode(InsightEndpoint):
    @documented(
        "Explain one failure mode's rank",
        FailureModeDetail,
        parameters=[OpenApiParameter("key", str, required=True), METHOD],
    )
    def get(self, request: Request, project_id: int, id: int) -> Response:
        stored, query = self.stored(id), request.query_params
        return Response(failure_mode_detail(stored, query.get("key", ""), self.method_of(stored, query.get("method"))))


class WhatIf(InsightEndpoint):
    roles = {"POST": Role.VIEWER}  # it stores nothing

    @documented("Rank again under other weights", WhatIfRanking, takes=WhatIfWeights)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        stored, wanted = self.stored(id), self.read(WhatIfWeights)
        method = self.method_of(stored, wanted.method)
        return Response({"method": method, "ranking": rankings_under(stored, method, [wanted.weights])[0]})
