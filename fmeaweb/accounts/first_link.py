"""The one-time link that creates the first account."""

from django.contrib.auth.models import User
from django.core import signing

_SALT = "first-account"
_VALID_SECONDS = 7 * 24 * 3600


def first_account_token() -> str:
    return signing.dumps(1, salt=_SALT).replace(":", ".")


def opens_first_account(token: str) -> bool:
    try:
        signing.loads(token.replace(".", ":"), salt=_SALT, max_age=_VALID_SECONDS)
    except signing.BadSignature:
        return False
    return not User.objects.exists()
