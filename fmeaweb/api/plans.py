from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import documented
from fmeaweb.document.planning import Plan
from fmeaweb.workflows.planning import budget_of, planner_of

BUDGET = OpenApiParameter("budget", float, description="The default is the project's own, or else enough for all.")


class RiskAgainstMoney(Struct):
    """Each point is the best plan at its cost. If it is not `whole`, other best plans lie between the points."""

    costs: list[float]
    risks: list[float]
    whole: bool


class BestPlan(ProjectEndpoint):
    @documented("Get the best plan for a budget", Plan, parameters=[BUDGET])
    def get(self, request: Request, project_id: int) -> Response:
        planner = planner_of(self.project)
        return Response(planner.plan(budget_of(self.project, planner, request.query_params.get("budget"))))


class PlanCurve(ProjectEndpoint):
    @documented("Get the least risk for each budget", RiskAgainstMoney)
    def get(self, request: Request, project_id: int) -> Response:
        costs, risks, whole = planner_of(self.project).curve
        return Response(RiskAgainstMoney(costs.round(9).tolist(), risks.round(9).tolist(), whole))
