from django.urls import include, path, register_converter
from django.urls.converters import IntConverter

from fmeaweb.web.errors import healthz


class IdConverter(IntConverter):
    regex = "[0-9]{1,15}"  # a longer number would overflow the database's integers


register_converter(IdConverter, "id")

urlpatterns = [
    path("healthz", healthz),
    path("api/v1/", include("fmeaweb.api.urls")),
    path("", include("fmeaweb.pages.urls")),
]

handler400 = "fmeaweb.web.errors.bad_request"
handler403 = "fmeaweb.web.errors.forbidden"
handler404 = "fmeaweb.web.errors.not_found"
handler500 = "fmeaweb.web.errors.server_error"
