"""Values from the query of an address, for pages and API alike."""

import re
from collections.abc import Collection

from django.http import QueryDict

from engine import InputError


def whole_number(query: QueryDict, name: str) -> int | None:
    if not (text := query.get(name)):
        return None
    if not re.fullmatch(r"[0-9]{1,15}", text):
        raise InputError(name, "Give a whole number.")
    return int(text)


def one_of(query: QueryDict, name: str, choices: Collection[str]) -> str | None:
    if (text := query.get(name) or None) and text not in choices:
        raise InputError(name, f"Choose one of {', '.join(choices)}.")
    return text
