"""API tokens. Only a digest is stored, so a token is shown once."""

import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.crypto import salted_hmac

from fmeaweb.accounts.models import ApiToken

PREFIX = "fmea_"
ID_LENGTH = 16


def signed(purpose: str, link_id: str) -> str:
    """The token of a link: its stored id, and a signature that needs the secret key."""
    return link_id + salted_hmac(purpose, link_id, algorithm="sha256").hexdigest()[:32]


def digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()


def issue_token(user: User, name: str = "") -> tuple[ApiToken, str]:
    token = PREFIX + secrets.token_hex(24)
    return ApiToken.objects.create(user=user, name=name, digest=digest(token)), token


def user_of_token(token: str) -> User | None:
    found = ApiToken.objects.select_related("user").filter(digest=digest(token), user__is_active=True).first()
    if found is None:
        return None
    now = timezone.now()
    if not found.last_used_at or now - found.last_used_at > timedelta(hours=1):
        ApiToken.objects.filter(pk=found.pk).update(last_used_at=now)
    return found.user
