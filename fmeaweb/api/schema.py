"""Describes endpoints in OpenAPI from the same structs that validate their input."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, get_type_hints

import msgspec
from drf_spectacular.extensions import OpenApiSerializerExtension
from drf_spectacular.plumbing import ResolvedComponent
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema

from fmeaweb.api.errors import Error

FILE = OpenApiTypes.BINARY
UPLOAD = {
    "application/octet-stream": FILE,
    "multipart/form-data": {"type": "object", "properties": {"file": {"type": "string", "format": "binary"}}},
}
CONFIRM = OpenApiParameter("confirm", bool, description="Go ahead although answers are affected.")
PAGING = (
    OpenApiParameter("page", int),
    OpenApiParameter("page_size", int, description="100 by default, and at most 1,000."),
)
_REFUSALS = (400, 401, 403, 404, 409, 413, 429)


class StructSchema(OpenApiSerializerExtension):
    target_class = msgspec.Struct
    match_subclasses = True

    def get_name(self, auto_schema: Any, direction: Any) -> str:
        return self.target.__name__

    def get_identity(self, auto_schema: Any, direction: Any) -> Any:
        return self.target.__name__

    def map_serializer(self, auto_schema: Any, direction: Any) -> dict[str, Any]:
        _, schemas = msgspec.json.schema_components([self.target], ref_template="#/components/schemas/{name}")
        own = schemas.pop(self.target.__name__)
        for name, schema in schemas.items():
            auto_schema.registry.register_on_missing(ResolvedComponent(name, ResolvedComponent.SCHEMA, schema, name))
        return own


def documented(
    summary: str,
    gives: Any = None,
    *,
    takes: Any = None,
    status: int | tuple[int, ...] = 200,
    parameters: Sequence[OpenApiParameter] = (),
    media: Sequence[str] = (),
    name: str | None = None,
    or_nothing: bool = False,
) -> Callable[[Any], Any]:
    """`media` lists the types of file that the route may answer with, besides `gives`."""
    responses: dict[Any, Any] = {(status, kind): FILE for kind in media}
    if gives or not media:
        responses |= dict.fromkeys(status if isinstance(status, tuple) else [status], gives)
    if or_nothing:
        responses[204] = None
    return extend_schema(
        operation_id=name or summary.lower().replace("'", "").replace(",", "").replace(" ", "-"),
        summary=summary,
        description="",
        request=takes if takes is None or isinstance(takes, dict) else {"application/json": takes},
        responses=responses | dict.fromkeys(_REFUSALS, Error),
        parameters=list(parameters),
    )


def _fields(shape: Any) -> dict[str, Any]:
    return get_type_hints(shape, include_extras=True)


@cache
def page_of(shape: Any) -> Any:
    fields = [("count", int), ("next", str | None), ("previous", str | None), ("results", list[shape])]
    return msgspec.defstruct(f"{shape.__name__}Page", fields)


def stored(shape: Any, **more: Any) -> Any:
    """A part of the document as the API gives it: with its id, and every field present."""
    return msgspec.defstruct(f"Stored{shape.__name__}", list(({"id": int} | _fields(shape) | more).items()))


def optional(name: str, shape: Any, **more: Any) -> Any:
    fields = [(field, kind | msgspec.UnsetType, msgspec.UNSET) for field, kind in (_fields(shape) | more).items()]
    return msgspec.defstruct(name, fields)
