"""The job that writes and sends one mail."""

from typing import Any

from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation
from django.utils.http import urlsafe_base64_encode

from fmeaweb.accounts import invitations
from fmeaweb.document.shares import minutes_for, questions_a_row
from fmeaweb.jobs.models import JobError
from fmeaweb.mail.models import Mail
from fmeaweb.projects.expert_links import path_of
from fmeaweb.projects.factors import asked_factors
from fmeaweb.questionnaire.rounds import current_round
from fmeaweb.questionnaire.shares import shares_in
from fmeaweb.text import printable


def send(mail: Mail) -> None:
    context = _CONTEXTS[mail.kind](mail) | {"mail": mail}
    with translation.override(mail.expert.language or "en" if mail.expert else "en"):
        subject, body = (
            render_to_string(f"mail/{mail.kind}.txt", context | {"subject": part}) for part in (True, False)
        )
    EmailMessage(printable(subject), body.strip() + "\n", to=[mail.recipient]).send()


def _to_an_expert(mail: Mail) -> dict[str, Any]:
    expert = mail.expert
    path = path_of(expert) if expert else None
    if not expert or not path:
        raise JobError("The expert's link is revoked.", waits=())
    if mail.attempts > 1 and mail.recipient != expert.email:
        raise JobError("The expert's address has changed.", waits=())
    round = current_round(expert.project)
    share = shares_in(round, [expert])[expert.pk]
    questions_each = questions_a_row(asked_factors(expert.project).count(), expert.project.settings)
    return {
        "rows": len(share),
        "minutes": minutes_for(share, questions_each),
        "expert": expert,
        "project": expert.project,
        "round": round,
        "link": mail.site_url + path,
    }


def _to_a_colleague(mail: Mail) -> dict[str, Any]:
    assert mail.invitation
    return {"link": mail.site_url + invitations.path_of(mail.invitation)}


def _to_an_account(mail: Mail) -> dict[str, Any]:
    assert mail.user
    parts = urlsafe_base64_encode(str(mail.user.pk).encode()), default_token_generator.make_token(mail.user)
    return {"link": mail.site_url + reverse("choose-password", args=parts)}


_CONTEXTS: dict[str, Any] = {
    Mail.Kind.INVITATION: _to_an_expert,
    Mail.Kind.REMINDER: _to_an_expert,
    Mail.Kind.COLLEAGUE: _to_a_colleague,
    Mail.Kind.RESET: _to_an_account,
}
