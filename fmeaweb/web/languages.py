"""The language of what an expert reads: the one that they switched to, or else their browser's."""

import gettext
from collections.abc import Callable
from functools import cache, wraps
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation

PLURALS_LISTED = 200  # every language's rule repeats from 100 on


def switched_language(request: HttpRequest) -> str | None:
    return code if (code := request.GET.get("lang")) in dict(settings.LANGUAGES) else None


def language_of(request: HttpRequest) -> str:
    return switched_language(request) or translation.get_language_from_request(request)


def translated(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    @wraps(view)
    def page(request: HttpRequest, **arguments: Any) -> HttpResponse:
        with translation.override(language_of(request)):
            response = view(request, **arguments)
        if code := switched_language(request):
            response.set_cookie(settings.LANGUAGE_COOKIE_NAME, code, settings.LANGUAGE_COOKIE_AGE, samesite="Lax")
        return response

    return page


@cache
def script_catalogue(language: str) -> dict[str, Any]:
    """For `words.js`. The content security policy lets no script work out a rule of plurals, so they are listed."""
    found: Any = gettext.translation(
        "djangojs", settings.LOCALE_PATHS[0], [translation.to_locale(language)], fallback=True
    )
    messages: dict[str, Any] = {}
    for key, text in getattr(found, "_catalog", {}).items():
        if isinstance(key, tuple):
            messages.setdefault(key[0], {})[key[1]] = text
        elif key:
            messages[key] = text
    return {"messages": messages, "plurals": list(map(getattr(found, "plural", int), range(PLURALS_LISTED)))}
