"""There is no open sign-up: someone with an account invites a colleague."""

import secrets
from datetime import timedelta
from typing import Annotated, Literal

from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from msgspec import Meta

from fmeaweb.accounts.models import Invitation
from fmeaweb.accounts.tokens import ID_LENGTH, signed
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_email
from fmeaweb.errors import ConflictError
from fmeaweb.jobs.dispatch import dispatcher
from fmeaweb.mail.inviting import can_send_mail
from fmeaweb.mail.models import Mail
from fmeaweb.projects.access import membership
from fmeaweb.projects.history import Actor
from fmeaweb.projects.members import add_member
from fmeaweb.projects.models import Role

VALID_FOR = timedelta(days=7)
MOST_WAITING = 100


class NewInvitation(doc.Part):
    """With a project, which must be your own, the colleague also becomes its member."""

    email: doc.Email = ""
    project: Annotated[int, Meta(ge=1, le=10**15)] | None = None
    role: Literal["owner", "analyst", "viewer"] = "viewer"


def waiting() -> QuerySet[Invitation]:
    recent = Invitation.objects.filter(created_at__gt=timezone.now() - VALID_FOR, invited_by__is_active=True)
    return recent.select_related("project", "invited_by")


def invite(user: User, wanted: NewInvitation, site_url: str) -> Invitation:
    check_email(wanted.email)
    with writing():
        project = membership(user, wanted.project, Role.OWNER).project if wanted.project else None
        if waiting().filter(invited_by=user).count() >= MOST_WAITING:
            raise ConflictError(f"You have {MOST_WAITING} invitations waiting. Withdraw some first.", "too-many")
        link_id = secrets.token_hex(ID_LENGTH // 2)
        invitation = user.invitations.create(email=wanted.email, project=project, role=wanted.role, link_id=link_id)
        if wanted.email and can_send_mail():
            invitation.mails.create(
                kind=Mail.Kind.COLLEAGUE, recipient=wanted.email, sender=user.username, site_url=site_url
            )
            dispatcher.wake()
    return invitation


def path_of(invitation: Invitation) -> str:
    return reverse("join", args=[signed("invitation", invitation.link_id)])


def invitation_of(token: str) -> Invitation | None:
    link_id = token[:ID_LENGTH]
    return (
        waiting().filter(link_id=link_id).first()
        if constant_time_compare(token, signed("invitation", link_id))
        else None
    )


def accept(invitation: Invitation, user: User) -> User:
    with writing():
        if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
            raise ConflictError("This invitation has been used or withdrawn.")
        user.save()
        project, host = invitation.project, invitation.invited_by
        # It grants no more than its sender still could.
        still_owned = project and project.members.filter(user=host, role=Role.OWNER).exists()
        if project and still_owned and not project.members.filter(user=user).exists():
            add_member(project, user.username, invitation.role, Actor(host.username, "invitation"))
    return user
