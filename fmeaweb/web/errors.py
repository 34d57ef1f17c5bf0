"""Error pages, and their JSON twins under /api/."""

from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string


def refusal(request: HttpRequest, status: int, title: str, reason: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{title}. {reason}"}, status=status)
    return HttpResponse(render_to_string("refusal.html", {"title": title, "reason": reason}), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        reason = "Whoever runs this site can allow it by setting FMEAWEB_URL or ALLOWED_HOSTS."
        return refusal(request, 400, "This site does not answer to that host name", reason)
    if isinstance(exception, RequestDataTooBig):
        return refusal(request, 413, "That is too much text", "The limit for a form is 20 MB.")
    return refusal(request, 400, "That request could not be read", "Go back and try again.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 403, "Your role does not allow that", str(exception))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return refusal(request, 404, "Not found", "There is nothing at this address, or it is not shared with you.")


def server_error(request: HttpRequest) -> HttpResponse:
    return refusal(request, 500, "Something went wrong", "The fault is ours, and it has been logged. Please try again.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, 403, "That form has expired", "Go back, reload the page and send it again.")


def locked_out(request: HttpRequest, *_: object) -> HttpResponse:
    return refusal(request, 429, "Too many tries", "Signing in with this name is paused for 15 minutes.")


def healthz(request: HttpRequest) -> HttpResponse:
    return JsonResponse({"status": "ok"})
