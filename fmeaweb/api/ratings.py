from itertools import product
from typing import Any

from drf_spectacular.utils import OpenApiParameter
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import Paging, ProjectEndpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.document import schema as doc
from fmeaweb.document.schema import Cell
from fmeaweb.projects.factors import factor_keys
from fmeaweb.workflows.team_ratings import PooledRating, TypedRating, pooled_ratings, type_ratings


class TypedRatings(doc.Part):
    ratings: list[TypedRating]


class ChangedRatings(Struct):
    """The cells that the request named, as they now stand."""

    results: list[PooledRating]


class Ratings(ProjectEndpoint):
    @documented(
        "List the ratings that count",
        page_of(PooledRating),
        parameters=[OpenApiParameter("failure_mode", str, description="Only those of this key."), *PAGING],
    )
    def get(self, request: Request, project_id: int) -> Response:
        modes = self.project.failure_modes.all()
        if key := request.query_params.get("failure_mode"):
            modes = modes.filter(key=key)
        paging = Paging()
        cells: Any = list(product(modes.values_list("key", flat=True), factor_keys(self.project)))
        page: list[Cell] = paging.paginate_queryset(cells, request) or []
        return paging.get_paginated_response(pooled_ratings(self.project, page, self.member.is_analyst))

    @documented("Give the team's ratings", ChangedRatings, takes=TypedRatings)
    def patch(self, request: Request, project_id: int) -> Response:
        typed = self.read(TypedRatings).ratings
        type_ratings(self.project, typed, self.actor)
        return Response(ChangedRatings(pooled_ratings(self.project, [(r.failure_mode, r.factor) for r in typed])))
