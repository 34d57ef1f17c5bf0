"""Queues mails: invitations, reminders and links to reset a password."""

from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.utils import timezone

from engine import InputError
from fmeaweb.accounts.models import Invitation
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import require_known
from fmeaweb.errors import ConflictError
from fmeaweb.jobs.dispatch import dispatcher
from fmeaweb.mail.models import Mail
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Expert, Project
from fmeaweb.questionnaire.rounds import open_round_for_answers
from fmeaweb.questionnaire.shares import progress_by_expert

RESETS_AN_HOUR = 3


class NewMails(doc.Part):
    """With no experts named: all who have an address and a link and still owe answers."""

    experts: list[doc.Key] | None = None
    reminder: bool = False


def can_send_mail() -> bool:
    return bool(settings.EMAIL_HOST)


def mail_experts(project: Project, wanted: NewMails, site_url: str, actor: Actor) -> list[Mail]:
    if not can_send_mail():
        raise ConflictError("No mail server is set up. Copy each expert's link, or show its QR code.", "no-mail-server")
    kind = Mail.Kind.REMINDER if wanted.reminder else Mail.Kind.INVITATION
    with editing(project):
        experts = _recipients(project, wanted.experts)
        waiting = Mail.objects.filter(expert__project=project, kind=kind, status=Mail.Status.QUEUED)
        waiting.filter(attempts__gt=0, expert__in=experts).delete()  # the new one need not wait for its next try
        queued = {mail.expert_id: mail for mail in waiting}  # a double click sends one mail
        about = {"kind": kind, "sender": actor.name, "site_url": site_url}
        mails = [queued.get(e.pk) or Mail.objects.create(expert=e, recipient=e.email, **about) for e in experts]
        changes = differences({}, {"experts": [expert.key for expert in experts]})
        event(project, actor, "expert", "reminded" if wanted.reminder else "invited", "", changes).save()
        dispatcher.wake()
    return mails


def _recipients(project: Project, keys: list[str] | None) -> list[Expert]:
    progress = progress_by_expert(project, open_round_for_answers(project))
    experts = {expert.key: expert for expert in project.experts.all()}
    if keys is None:
        keys = [key for key, e in experts.items() if e.email and not e.link_revoked and e.is_voter]
        early = not project.failure_modes.exists()  # an invitation may go out before there is anything to rate
        owing = {pk for pk, own in progress.items() if own.owes_answers or (early and own.status != "submitted")}
        keys = [key for key in keys if experts[key].pk in owing]
    if not keys:
        raise ConflictError(
            "There is nobody to write to: each expert has submitted, is asked nothing, or has no address or link.",
            "nobody",
        )
    for key in keys:
        require_known("experts", key, experts, "expert")
        if not experts[key].email or experts[key].link_revoked:
            raise InputError(
                "experts", f"{experts[key].label} has no {'link' if experts[key].email else 'email address'}."
            )
    return [experts[key] for key in dict.fromkeys(keys)]


def last_mails(project: Project) -> dict[int | None, Mail]:
    return {mail.expert_id: mail for mail in Mail.objects.filter(expert__project=project).order_by("pk")}


def mail_colleague(invitation: Invitation, site_url: str) -> None:
    sender = invitation.invited_by.username
    invitation.mails.create(kind=Mail.Kind.COLLEAGUE, recipient=invitation.email, sender=sender, site_url=site_url)
    dispatcher.wake()


def request_reset(email: str, site_url: str) -> None:
    """Gives no sign of whether the address is known."""
    with writing():
        for user in User.objects.filter(email__iexact=email, is_active=True):
            if user.mails.filter(created_at__gt=timezone.now() - timedelta(hours=1)).count() < RESETS_AN_HOUR:
                user.mails.create(kind=Mail.Kind.RESET, recipient=user.email, site_url=site_url)
        dispatcher.wake()
