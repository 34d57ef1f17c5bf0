"""The same five routes for each of a project's lists."""

from collections.abc import Callable
from typing import Annotated, Any

from django.urls import URLPattern, path
from msgspec import Meta
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import CONFIRM, PAGING, documented, optional, page_of, stored
from fmeaweb.document.decoding import convert
from fmeaweb.document.validation import within
from fmeaweb.projects.access import editing
from fmeaweb.projects.models import Role
from fmeaweb.projects.rows import move_row
from fmeaweb.workflows.lists import EditableList

Position = Annotated[int, Meta(ge=1, le=100_000)]
Extra = Callable[[ProjectEndpoint], Callable[[Any], dict[str, Any]]]


def list_routes(
    listing: EditableList,
    read_only: dict[str, Any] | None = None,
    extra: Extra | None = None,
    reader: Role = Role.VIEWER,
) -> list[URLPattern]:
    """`extra` gives the function that works out a row's `read_only` fields."""
    kind = listing.kind
    noun = kind.noun.replace("-", " ")
    derived = read_only or {}
    ordering: dict[str, Any] = {"position": Position} if kind.key_prefix else {}
    result = stored(kind.shape, **ordering, **derived)
    change = optional(f"{kind.shape.__name__}Change", kind.shape, **ordering)

    class Base(ProjectEndpoint):
        roles = {"GET": reader}

        def shown(self) -> Callable[[Any], dict[str, Any]]:
            more = extra(self) if extra else lambda row: {}
            return lambda row: (
                {"id": row.pk} | kind.data(row) | {name: getattr(row, name) for name in ordering} | more(row)
            )

        def save(self, row_id: int | None) -> dict[str, Any]:
            data = self.fields(ignoring=("id", *derived))
            position = data.pop("position", None) if ordering else None
            with editing(self.project):
                if row_id is None:
                    row = listing.add(self.project, data, self.actor, self.confirmed)
                else:
                    row = listing.change(self.project, row_id, data, self.actor, self.confirmed)
                if position is not None:
                    with within("position"):
                        move_row(self.project, kind, row.pk, convert(position, Position), self.actor)
                return self.shown()(kind.get(self.project, row.pk))

    class Many(Base):
        @documented(f"List the {noun}s", page_of(result), parameters=PAGING)
        def get(self, request: Request, project_id: int) -> Response:
            return self.paged(kind.rows(self.project), self.shown())

        @documented(
            f"Add one {noun}", result, takes=change if ordering else kind.shape, status=201, parameters=[CONFIRM]
        )
        def post(self, request: Request, project_id: int) -> Response:
            return Response(self.save(None), 201)

    class One(Base):
        @documented(f"Get one {noun}", result)
        def get(self, request: Request, project_id: int, id: int) -> Response:
            return Response(self.shown()(kind.get(self.project, id)))

        @documented(f"Change one {noun}", result, takes=change, parameters=[CONFIRM])
        def patch(self, request: Request, project_id: int, id: int) -> Response:
            return Response(self.save(id))

        @documented(f"Delete one {noun}", status=204, parameters=[CONFIRM])
        def delete(self, request: Request, project_id: int, id: int) -> Response:
            listing.remove(self.project, id, self.actor, self.confirmed)
            return Response(status=204)

    route = kind.name.replace("_", "-")
    return [path(f"{route}/", Many.as_view()), path(f"{route}/<id:id>/", One.as_view())]
