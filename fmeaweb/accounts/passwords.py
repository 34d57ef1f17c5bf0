from django.contrib.auth import authenticate, password_validation
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.http import HttpRequest

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_email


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
