"""What the endpoints share: JSON in and out, paging, and the caller's role."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

from django.contrib.auth.models import User
from django.http.multipartparser import MultiPartParserError
from rest_framework.pagination import PageNumberPagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.throttling import SimpleRateThrottle
from rest_framework.views import APIView

from engine import InputError
from fmeaweb import limits
from fmeaweb.document.decoding import decode
from fmeaweb.projects.access import membership
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Member, Project, Role
from fmeaweb.web.uploads import read_upload

T = TypeVar("T")


class Paging(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


class PerCredential(SimpleRateThrottle):
    """Never by address: a whole workshop may share one."""

    rate = "6000/min"

    def get_cache_key(self, request: Request, view: Any) -> str:
        return f"throttle-{view.credential()}"


class Endpoint(APIView):
    throttle_classes = (PerCredential,)
    http_method_names = ["get", "head", "post", "patch", "put", "delete"]

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    @property
    def actor(self) -> Actor:
        return Actor(self.user.username, "api")

    @property
    def confirmed(self) -> bool:
        return self.flag("confirm")

    def credential(self) -> str:
        return f"user-{self.user.pk}"

    def flag(self, name: str) -> bool:
        value = self.request.query_params.get(name, "false").lower()
        if value not in ("true", "1", "false", "0"):
            raise InputError(name, "Give true or false.")
        return value in ("true", "1")

    def body(self, what: str = "request", limit: int = limits.REQUEST_BYTES) -> bytes:
        length = self.request.META.get("CONTENT_LENGTH") or ""
        limits.require_size(what, int(length) if length.isdecimal() else 0, limit)
        return self.request._request.read(limit)

    def file(self, what: str = "worksheet", limit: int = limits.WORKSHEET_BYTES) -> tuple[bytes, str]:
        """The body itself, or the field `file` of a multipart form; and its name."""
        if not self.request.content_type.startswith("multipart/form-data"):
            return self.body(what, limit), ""
        try:
            upload = self.request._request.FILES.get("file")
        except MultiPartParserError as error:
            raise InputError("file", f"The multipart form cannot be read: {error}") from None
        if upload is None:
            raise InputError("file", "Send the file in the form field `file`, or as the whole body.")
        return read_upload(upload, what, limit), upload.name or ""

    def read(self, shape: type[T]) -> T:
        return decode(self.body() or b"{}", shape)

    def fields(self, ignoring: tuple[str, ...] = ()) -> dict[str, Any]:
        """Read-only fields are ignored, so that a client can send back what it got."""
        return {name: value for name, value in self.read(dict[str, Any]).items() if name not in ignoring}

    def paged(self, rows: Any, shown: Callable[[Any], Any]) -> Response:
        paging = Paging()
        page: Any = paging.paginate_queryset(rows, self.request)
        return paging.get_paginated_response([shown(row) for row in page])


class ProjectEndpoint(Endpoint):
    """A viewer may read and an analyst may write, unless `roles` says otherwise for a method."""

    roles: dict[str, Role] = {}
    member: Member
    project: Project

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        method = "GET" if request.method == "HEAD" else str(request.method)
        needed = self.roles.get(method, Role.VIEWER if method == "GET" else Role.ANALYST)
        self.member = membership(request.user, kwargs["project_id"], needed)
        self.project = self.member.project
