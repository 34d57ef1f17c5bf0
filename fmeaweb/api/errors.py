"""Every refusal as JSON: `detail`, and `field` or `code` where they apply."""

from typing import Any

from django.http import Http404
from msgspec import Struct
from rest_framework.exceptions import NotFound
from rest_framework.response import Response

from engine import InputError
from fmeaweb.errors import ConflictError, TooOftenError, UnconfirmedError
from fmeaweb.limits import TooLargeError


class Error(Struct, omit_defaults=True):
    detail: str
    field: str = ""
    code: str = ""
    affected: list[str] = []


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    from rest_framework.views import exception_handler  # it loads the settings that name this module

    if isinstance(error, InputError):
        return Response(Error(str(error), error.field), 413 if isinstance(error, TooLargeError) else 400)
    if isinstance(error, UnconfirmedError):
        detail = f"{error} To go ahead, repeat the request with ?confirm=true."
        return Response(Error(detail, code=error.code, affected=error.affected), 409)
    if isinstance(error, TooOftenError):
        return Response(Error(str(error)), 429, headers={"Retry-After": "60"})
    if isinstance(error, ConflictError):
        return Response(Error(str(error), code=error.code), 409)
    return exception_handler(NotFound() if isinstance(error, Http404) else error, context)
