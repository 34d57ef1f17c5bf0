"""What the dashboard shows besides the result."""

from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from engine import InputError
from fmeaweb.analysis.correlations import correlation_table
from fmeaweb.analysis.detail import FailureModeDetail, failure_mode_detail
from fmeaweb.analysis.narrative import sentences
from fmeaweb.analysis.part_types import SENSITIVITY, Agreement, RoundRanks, Sweep
from fmeaweb.analysis.stored import StoredResult
from fmeaweb.analysis.unaddressed import without_action
from fmeaweb.analysis.what_if import rankings_under
from fmeaweb.api.analyses import AnalysisEndpoint
from fmeaweb.api.schema import documented
from fmeaweb.document.asking import Prospect
from fmeaweb.document.results import RankedFailureMode
from fmeaweb.document.schema import Key, Part, Weight
from fmeaweb.errors import ConflictError
from fmeaweb.projects.models import Role
from fmeaweb.workflows.rounds import prospect_after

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
    agreement: Agreement | None
    rounds: list[RoundRanks] | None
    next_round: Prospect | None


class Sweeps(Struct):
    sweeps: list[Sweep]


class WhatIfWeights(Part):
    weights: dict[str, Weight]
    method: Key | None = None


class WhatIfRanking(Struct):
    method: str
    ranking: list[RankedFailureMode]


class InsightEndpoint(AnalysisEndpoint):
    def method_of(self, stored: StoredResult, wanted: str | None) -> str:
        if not stored.ranks:
            raise ConflictError("This analysis ranked nothing.", "no-result")
        if wanted and wanted not in stored.ranks:
            raise InputError("method", f"Choose one that ran: {', '.join(stored.ranks)}.")
        return stored.first_that_ran(wanted, self.project.settings.lead_method)


class Insights(InsightEndpoint):
    @documented("Get the summary, agreement and correlations", AnalysisInsights, parameters=[METHOD])
    def get(self, request: Request, project_id: int, id: int) -> Response:
        stored = self.stored(id)
        method = self.method_of(stored, request.query_params.get("method"))
        return Response(
            AnalysisInsights(
                summary=sentences(stored, method),
                failure_modes=stored.summary.ranked,
                factors=list(stored.factors),
                ratings=stored.summary.ratings,
                top_severity=stored.summary.severe,
                without_action=without_action(self.project, stored, method),
                correlations=correlation_table(stored, list(stored.ranks)),
                agreement=stored.agreement(),
                rounds=stored.rounds(),
                next_round=prospect_after(self.project, stored, method),
            )
        )


class MethodSensitivity(InsightEndpoint):
    @documented("Get ranks along each weight and option", Sweeps)
    def get(self, request: Request, project_id: int, id: int, method: str) -> Response:
        stored = self.stored(id)
        if (sweeps := stored.part(SENSITIVITY.of(self.ranking_method(stored, method)))) is None:
            raise ConflictError("This part of the analysis is not done.", "no-result")
        return Response(Sweeps(sweeps))


class OneFailureMode(InsightEndpoint):
    @documented(
        "Explain one failure mode's rank",
        FailureModeDetail,
        parameters=[OpenApiParameter("key", str, required=True), METHOD],
    )
    def get(self, request: Request, project_id: int, id: int) -> Response:
        stored = self.stored(id)
        query = request.query_params
        return Response(failure_mode_detail(stored, query.get("key", ""), self.method_of(stored, query.get("method"))))


class WhatIf(InsightEndpoint):
    roles = {"POST": Role.VIEWER}  # it stores nothing

    @documented("Rank again under other weights", WhatIfRanking, takes=WhatIfWeights)
    def post(self, request: Request, project_id: int, id: int) -> Response:
        stored = self.stored(id)
        wanted = self.read(WhatIfWeights)
        method = self.method_of(stored, wanted.method)
        return Response(WhatIfRanking(method, rankings_under(stored, method, [wanted.weights])[0]))
