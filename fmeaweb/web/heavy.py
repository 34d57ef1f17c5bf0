"""Imports, exports and their like are answered by a helper process. The request and its reply only pass through."""

import io
import re
import sys
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler, WSGIRequest

from fmeaweb.jobs.dispatch import dispatcher
from fmeaweb.jobs.helpers.pool import HelperError, helpers
from fmeaweb.progress import Listener, listening
from fmeaweb.web.errors import refusal
from fmeaweb.web.working import shown_to_its_page

Reply = tuple[str, list[tuple[str, str]], bytes]

_HEAVY = re.compile(
    r"""\w+\ (/api/v1)?(/projects/\d+)?/(imports|import/\d+|export/\w+|history/export)/
    |\w+\ /api/v1/projects/\d+/export/
    |GET\ /projects/\d+/(report|form)/
    |POST\ (/api/v1)?/projects/\d+/(copy|evidence|failure-log|erase|erasures)/""",
    re.VERBOSE,
)
_LIGHT_DOCUMENT = 200_000  # bytes
_SET_BY_SERVE = ("ALLOWED_HOSTS", "PUBLIC_URL")


def is_heavy(environ: WSGIEnvironment) -> bool:
    call = f"{environ['REQUEST_METHOD']} {environ.get('PATH_INFO', '')}"
    if call == "POST /api/v1/projects/":
        return (length := environ.get("CONTENT_LENGTH", "")).isdecimal() and int(length) > _LIGHT_DOCUMENT
    return bool(_HEAVY.fullmatch(call)) or (
        call.endswith("/history/") and "download" in environ.get("QUERY_STRING", "")
    )


def with_helpers(application: WSGIApplication) -> WSGIApplication:
    def route(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if not is_heavy(environ):
            return application(environ, start_response)
        status, headers, body = _from_a_helper(environ)
        dispatcher.wake_now()
        start_response(status, headers)
        return [body]

    return route


def _from_a_helper(environ: WSGIEnvironment) -> Reply:
    texts = {name: value for name, value in environ.items() if isinstance(value, str)}
    own_settings = {name: getattr(settings, name) for name in _SET_BY_SERVE}
    request = WSGIRequest(environ)
    try:
        with shown_to_its_page(request) as show:
            return helpers.call(answer, texts, own_settings, read=environ["wsgi.input"].read, progress=show)
    except HelperError as error:
        reply = refusal(request, 500, "That was cut short", f"{error} It was saved either whole or not at all.")
        return "500 Internal Server Error", list(reply.items()), reply.content


class _Body(io.RawIOBase):
    """It is fetched only as far as it is read, so a request that is refused costs little."""

    def __init__(self, read: Callable[[int], bytes]) -> None:
        self._read = read

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._read(min(len(buffer), 1 << 20))
        buffer[: len(data)] = data
        return len(data)


_application = cache(WSGIHandler)


def answer(
    texts: dict[str, str], own_settings: dict[str, Any], read: Callable[[int], bytes], progress: Listener
) -> Reply:
    """In the helper."""
    for name, value in own_settings.items():
        setattr(settings, name, value)
    started: list[Any] = []
    environ = {**texts, "wsgi.input": io.BufferedReader(_Body(read), 1 << 20), "wsgi.errors": sys.stderr}
    with listening(progress):
        response: Any = _application()(environ, lambda *head: started.extend(head))  # type: ignore[arg-type]
    try:
        return started[0], started[1], b"".join(response)
    finally:
        response.close()
