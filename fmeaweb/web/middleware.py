from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from fmeaweb import limits
from fmeaweb.web.errors import refusal

View = Callable[[HttpRequest], HttpResponse]


def guard(view: View) -> View:
    """Refuses what no view could take before its body is read, and keeps private pages out of caches."""

    def guarded(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or ""
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return refusal(request, 400, "That address is not valid", "An address cannot hold a NUL character.")
        if request.path.startswith("/api/") and not request.path.endswith("/") and request.method != "GET":
            return refusal(request, 404, "Not found", "Every address of the API ends with a slash.")
        if not length and "chunked" in request.headers.get("Transfer-Encoding", "").lower():
            return refusal(request, 411, "The upload has no length", "Send a Content-Length header.")
        if length.isdecimal() and int(length) > limits.DOCUMENT_BYTES + limits.MB:
            reason = "The limit is 100 MB for a project document and 20 MB for a worksheet."
            return refusal(request, 413, "That upload is too large", reason)
        response = view(request)
        response.headers.setdefault("Cache-Control", "no-store")
        return response

    return guarded
