"""Links that are their own password.

A token is a stored random id followed by its signature under the secret key. Analysts can see a link again
at any time, and a copy of the database alone opens none. The stored digest keeps a link that was sent
working after the secret key changes.
"""

import re
import secrets

from django.utils.crypto import constant_time_compare

from fmeaweb.accounts.tokens import ID_LENGTH, digest, signed

_TOKEN = re.compile(r"[0-9a-f]{48}")


def link_columns(purpose: str) -> dict[str, str]:
    link_id = secrets.token_hex(ID_LENGTH // 2)
    return {"link_id": link_id, "link_digest": digest(signed(purpose, link_id))}


def id_in(token: str) -> str:
    return token[:ID_LENGTH] if _TOKEN.fullmatch(token) else ""


def opens(token: str, purpose: str, stored_digest: str) -> bool:
    shown = digest(signed(purpose, id_in(token)))
    return any(constant_time_compare(digest(token), known) for known in (stored_digest, shown))
