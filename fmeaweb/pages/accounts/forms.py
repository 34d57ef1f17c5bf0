from typing import Any

from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User

from fmeaweb.pages.edit_conflicts import EditForm
from fmeaweb.projects.models import Role


class NewAccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ("username", "email")
        labels = {"email": "Email (optional)"}
        help_texts = {"username": "Letters, digits and @ . + - _ only.", "email": "Used only to reset your password."}


class TokenForm(forms.Form):
    name = forms.CharField(label="What is it for?", max_length=100)


class InvitationForm(forms.Form):
    email = forms.EmailField(label="Email (optional)", required=False)
    project = forms.TypedChoiceField(label="Add them to a project", coerce=int, required=False, empty_value=None)
    role = forms.ChoiceField(label="Their role in it", choices=Role.choices, initial=Role.ANALYST)

    def __init__(self, user: User, **arguments: Any) -> None:
        super().__init__(**arguments)
        owned = user.memberships.filter(role=Role.OWNER).values_list("project", "project__name")
        self.fields["project"].choices = [("", "None"), *((pk, name[:60]) for pk, name in owned)]  # type: ignore[attr-defined]


def _password(label: str, use: str, required: bool = False) -> forms.CharField:
    return forms.CharField(
        label=label, required=required, strip=False, widget=forms.PasswordInput({"autocomplete": use})
    )


class AccountForm(EditForm):
    password = _password("Present password", "current-password", required=True)
    email = forms.EmailField(required=False, help_text="Used only to reset your password.")
    new_password = _password("New password (leave it empty to keep yours)", "new-password")
    repeated = _password("New password again", "new-password")

    def clean(self) -> None:
        super().clean()
        if self.cleaned_data.get("new_password") != self.cleaned_data.get("repeated"):
            self.add_error("repeated", "The two differ.")

    def as_change(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "repeated"}


class ResetForm(forms.Form):
    email = forms.EmailField(label="The email address of your account")
