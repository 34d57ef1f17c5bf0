"""API tokens. Only a digest is stored, so a token is shown once."""

import hashlib
import secrets
from datetime import timedelta

from django.contrib.auth.models import User
from django.utils import timezone

from fmeaweb.accounts.models import ApiToken

PREFIX = "fmea_"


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
