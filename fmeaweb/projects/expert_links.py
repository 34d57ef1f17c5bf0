"""Experts' private links.

A token is a stored random id followed by its signature under the secret key. Analysts can see a link again
at any time, and a copy of the database alone opens none. The stored digest keeps a link that was sent
working after the secret key changes.
"""

import re
import secrets
from typing import Any

from django.urls import reverse
from django.utils.crypto import constant_time_compare

from fmeaweb.accounts.tokens import ID_LENGTH, digest, signed
from fmeaweb.database import select
from fmeaweb.projects.models import Expert

_TOKEN = re.compile(r"[0-9a-f]{48}")


def _signed(link_id: str) -> str:
    return signed("expert-link", link_id)


def new_link() -> dict[str, Any]:
    link_id = secrets.token_hex(ID_LENGTH // 2)
    return {"link_id": link_id, "link_digest": digest(_signed(link_id)), "link_revoked": False}


def token_of(expert: Expert) -> str | None:
    return None if expert.link_revoked else _signed(expert.link_id)


def path_of(expert: Expert) -> str | None:
    return None if expert.link_revoked else reverse("questionnaire", args=[token_of(expert)])


def link_of(expert: Expert, site_url: str) -> str | None:
    path = path_of(expert)
    return path and site_url + path


def expert_of(token: str) -> Expert | None:
    if not _TOKEN.fullmatch(token):
        return None
    if not (found := select(Expert, "WHERE link_id = %s AND NOT link_revoked", token[:ID_LENGTH])):
        return None
    expert = found[0]
    sent = expert.link_digest
    shown = digest(_signed(expert.link_id))
    return expert if any(constant_time_compare(digest(token), known) for known in (sent, shown)) else None
