import re
from typing import Any

from django.apps import AppConfig
from django.conf import settings
from django.core import checks
from django.utils import translation

from fmeaweb.translating import translate_with


def check_configuration(**_: Any) -> list[checks.CheckMessage]:
    faults = []
    if settings.PUBLIC_URL and not re.fullmatch(r"https?://[^/\s?#@]+", settings.PUBLIC_URL):
        faults.append("FMEAWEB_URL must be a scheme and a host with no path, such as https://fmea.example.org.")
    if settings.REDIS_URL and not settings.REDIS_URL.startswith(("redis://", "rediss://", "redis+socket://")):
        faults.append("REDIS_URL must start with redis://, rediss:// or redis+socket://.")
    if not settings.DATABASES["default"].get("ENGINE", "").endswith(("sqlite3", "postgresql")):
        faults.append("DATABASE_URL must name PostgreSQL or SQLite.")
    return [checks.Error(fault, id="fmeaweb.E001") for fault in faults]


class WebConfig(AppConfig):
    name = "fmeaweb.web"

    def ready(self) -> None:
        checks.register(check_configuration)
        translate_with(translation)
