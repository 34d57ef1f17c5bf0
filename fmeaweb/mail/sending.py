"""The job that writes and sends one mail."""

from typing import Any

from django.core.mail import EmailMessage
from django.template.loader import render_to_string

from fmeaweb.jobs.models import JobError
from fmeaweb.mail.models import Mail
from fmeaweb.questionnaire.links import path_of
from fmeaweb.questionnaire.responses import current_round
from fmeaweb.text import printable


def send(mail: Mail) -> None:
    context = _CONTEXTS[mail.kind](mail) | {"mail": mail}
    subject, body = (render_to_string(f"mail/{mail.kind}.txt", context | {"subject": part}) for part in (True, False))
    try:
        EmailMessage(printable(subject), body.strip() + "\n", to=[mail.recipient]).send()
    except (OSError, ValueError) as error:
        raise JobError(f"The mail server did not take it: {error}") from None


def _to_an_expert(mail: Mail) -> dict[str, Any]:
    expert = mail.expert
    path = path_of(expert) if expert else None
    if not expert or not path:
        raise JobError("The expert's link is revoked.")
    return {
        "expert": expert,
        "project": expert.project,
        "round": current_round(expert.project),
        "link": mail.site_url + path,
    }


_CONTEXTS: dict[str, Any] = {Mail.Kind.INVITATION: _to_an_expert, Mail.Kind.REMINDER: _to_an_expert}
