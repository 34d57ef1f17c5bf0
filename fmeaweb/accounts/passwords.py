from datetime import timedelta

from django.contrib.auth import authenticate, password_validation
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils import timezone

from engine import InputError
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_email
from fmeaweb.jobs.dispatch import dispatcher
from fmeaweb.mail.models import Mail

RESETS_AN_HOUR = 3


class AccountChange(doc.Part):
    """The address can reset the password, so changing either needs the present password."""

    password: doc.Name
    email: doc.Email | None = None
    new_password: doc.Name = ""


def change_account(request: HttpRequest, user: User, change: AccountChange) -> None:
    # Through the sign-in machinery, so that guesses are throttled alike.
    if authenticate(request, username=user.username, password=change.password) is None:
        raise InputError("password", "That is not your present password.")
    if change.email is not None:
        check_email(change.email)
        user.email = change.email
    if change.new_password:
        try:
            password_validation.validate_password(change.new_password, user)
        except ValidationError as error:
            raise InputError("new_password", " ".join(error.messages)) from None
        user.set_password(change.new_password)
    user.save()


def request_reset(email: str, site_url: str) -> None:
    """Gives no sign of whether the address is known."""
    with writing():
        for user in User.objects.filter(email__iexact=email, is_active=True):
            if user.mails.filter(created_at__gt=timezone.now() - timedelta(hours=1)).count() < RESETS_AN_HOUR:
                user.mails.create(kind=Mail.Kind.RESET, recipient=user.email, site_url=site_url)
        dispatcher.wake()
