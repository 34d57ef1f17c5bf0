"""Tells a page how far its import or export is. It goes through a file, as the database may be busy with that work."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse

from fmeaweb.progress import Listener


def _file_of(request: HttpRequest) -> Path | None:
    session = request.COOKIES.get(settings.SESSION_COOKIE_NAME)
    return settings.DATA_DIR / f"working-{hashlib.sha256(session.encode()).hexdigest()[:32]}" if session else None


@contextmanager
def shown_to_its_page(request: HttpRequest) -> Iterator[Listener]:
    file = _file_of(request)

    def show(stage: str, share: float | None) -> None:
        if file:
            with suppress(OSError):
                file.write_bytes(json.dumps({"stage": stage, "share": share}).encode())

    show("Starting", None)
    try:
        yield show
    finally:
        if file:
            with suppress(OSError):
                file.unlink()


@login_required
def working(request: HttpRequest) -> HttpResponse:
    """204 if nothing is under way."""
    with suppress(OSError):
        if file := _file_of(request):
            return HttpResponse(file.read_bytes() or b"{}", content_type="application/json")
    return HttpResponse(status=204)
