"""Invitations and passwords."""

from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import PasswordResetConfirmView
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse, reverse_lazy
from django.views.decorators.http import require_POST

from fmeaweb.accounts import invitations
from fmeaweb.accounts.passwords import AccountChange, change_account
from fmeaweb.mail.queueing import can_send_mail, request_reset
from fmeaweb.pages.accounts.forms import AccountForm, InvitationForm, NewAccountForm, ResetForm
from fmeaweb.pages.accounts.signing_in import PASSWORD_BACKEND
from fmeaweb.pages.shortcuts import SignedIn, form_data, try_form
from fmeaweb.web.addresses import is_loopback, site_url
from fmeaweb.web.errors import refusal
from fmeaweb.workflows.inviting import NewInvitation, accept, invite

choose_password = PasswordResetConfirmView.as_view(
    template_name="accounts/new_password.html",
    post_reset_login=True,
    post_reset_login_backend=PASSWORD_BACKEND,
    success_url=reverse_lazy("home"),
)


@login_required
def colleagues(request: SignedIn) -> HttpResponse:
    form = InvitationForm(request.user, initial=request.GET.dict(), **form_data(request))
    site = site_url(request)
    if try_form(form, lambda data: invite(request.user, NewInvitation(**data), site)):
        mailed = form.cleaned_data["email"] and can_send_mail()
        messages.success(request, "The invitation is being sent." if mailed else "Copy the link and send it to them.")
        return redirect(request.path)
    own = invitations.waiting_invitations().filter(invited_by=request.user).prefetch_related("mails")
    rows = [(row, site + invitations.path_of(row), next(iter(row.mails.all()), None)) for row in own]
    context = {"title": "Invite a colleague", "form": form, "rows": rows, "loopback": rows and is_loopback(site)}
    return render(request, "accounts/colleagues.html", context)


@login_required
@require_POST
def withdraw(request: SignedIn, id: int) -> HttpResponse:
    get_object_or_404(request.user.invitations, pk=id).delete()
    messages.success(request, "The invitation is withdrawn.")
    return redirect("colleagues")


def join(request: HttpRequest, token: str) -> HttpResponse:
    if (invitation := invitations.invitation_of(token)) is None:
        return refusal(request, 404, "This link no longer works", "It was used or withdrawn, or is over a week old.")
    if request.user.is_authenticated:
        if request.method == "POST":
            accept(invitation, request.user)
            return redirect("home")
        intro = f"You are signed in as {request.user.username}. To make a new account with this link, sign out first."
        context = {"form": "", "title": "Accept this invitation?", "intro": intro, "button": "Accept"}
        return render(request, "accounts/card.html", context)
    form = NewAccountForm(initial={"email": invitation.email}, **form_data(request))
    if user := try_form(form, lambda _: accept(invitation, form.save(commit=False))):
        login(request, user, PASSWORD_BACKEND)
        return redirect("home")
    intro = f"{invitation.invited_by.username} invites you. If you have an account, sign in and open the link again."
    context = {"title": "Welcome to fmeaweb", "intro": intro, "button": "Create account"}
    return render(request, "accounts/card.html", {"form": form, **context})


@login_required
def password(request: SignedIn) -> HttpResponse:
    form = AccountForm(initial={"email": request.user.email}, **form_data(request))
    if try_form(form, lambda _: change_account(request, request.user, AccountChange(**form.as_change()))):
        update_session_auth_hash(request, request.user)
        messages.success(request, "Saved.")
        return redirect("account")
    return render(request, "form.html", {"form": form, "title": "Password and email", "back": reverse("account")})


def forgotten(request: HttpRequest) -> HttpResponse:
    if not can_send_mail():
        advice = "This site sends no email. Whoever runs it can set a new password with: fmeaweb changepassword NAME"
        return refusal(request, 200, "Forgot your password?", advice)
    form = ResetForm(**form_data(request))
    if try_form(form, lambda data: request_reset(data["email"], site_url(request))):
        messages.success(request, "If an account has that address, a link is on its way. It works for two hours.")
        return redirect("sign-in")
    return render(
        request, "accounts/card.html", {"form": form, "title": "Forgot your password?", "button": "Send a link"}
    )
