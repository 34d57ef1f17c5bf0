from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from fmeaweb.accounts.first_link import opens_first_account
from fmeaweb.accounts.tokens import issue_token
from fmeaweb.pages.accounts.forms import NewAccountForm, TokenForm
from fmeaweb.pages.shortcuts import SignedIn, form_data, try_form
from fmeaweb.web.errors import refusal
from fmeaweb.workflows.first_run import add_user

PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"

sign_in = LoginView.as_view(template_name="accounts/sign_in.html", extra_context={"has_accounts": User.objects.exists})


def welcome(request: HttpRequest, token: str) -> HttpResponse:
    if not opens_first_account(token):
        reason = "The first account exists already, or the link is over a week old and a restart prints a new one."
        return refusal(request, 404, "This link no longer works", reason)
    form = NewAccountForm(**form_data(request))
    if user := try_form(form, lambda _: add_user(form.save(commit=False), must_be_first=True)):
        login(request, user, PASSWORD_BACKEND)
        return redirect("home")
    context = {"title": "Welcome to fmeaweb", "intro": "Create the first account.", "button": "Create account"}
    return render(request, "accounts/card.html", {"form": form, **context})


@login_required
def account(request: SignedIn) -> HttpResponse:
    form = TokenForm(**form_data(request))
    token = None
    if form.is_valid():
        token = issue_token(request.user, form.cleaned_data["name"])[1]
        form = TokenForm()
    return render(
        request, "accounts/account.html", {"form": form, "new_token": token, "tokens": request.user.api_tokens.all()}
    )


@login_required
@require_POST
def revoke_token(request: SignedIn, id: int) -> HttpResponse:
    get_object_or_404(request.user.api_tokens, pk=id).delete()
    messages.success(request, "The token is revoked.")
    return redirect("account")
