"""Inviting a colleague, perhaps into a project."""

import secrets
from typing import Annotated

from django.contrib.auth.models import User
from msgspec import Meta

from fmeaweb.accounts.invitations import waiting_invitations
from fmeaweb.accounts.models import Invitation
from fmeaweb.accounts.tokens import ID_LENGTH
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.validation import check_email
from fmeaweb.errors import ConflictError
from fmeaweb.mail.queueing import can_send_mail, mail_colleague
from fmeaweb.projects.access import membership
from fmeaweb.projects.history import Actor
from fmeaweb.projects.members import add_member
from fmeaweb.projects.models import Role, RoleName

MOST_WAITING = 100


class NewInvitation(doc.Part):
    """With a project, which must be your own, the colleague also becomes its member."""

    email: doc.Email = ""
    project: Annotated[int, Meta(ge=1, le=10**15)] | None = None
    role: RoleName = "viewer"


def invite(user: User, wanted: NewInvitation, site_url: str) -> Invitation:
    check_email(wanted.email)
    with writing():
        project = membership(user, wanted.project, Role.OWNER).project if wanted.project else None
        if waiting_invitations().filter(invited_by=user).count() >= MOST_WAITING:
            raise ConflictError(f"You have {MOST_WAITING} invitations waiting. Withdraw some first.", "too-many")
        link_id = secrets.token_hex(ID_LENGTH // 2)
        invitation = user.invitations.create(email=wanted.email, project=project, role=wanted.role, link_id=link_id)
        if wanted.email and can_send_mail():
            mail_colleague(invitation, site_url)
    return invitation


def accept(invitation: Invitation, user: User) -> User:
    with writing():
        if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
            raise ConflictError("This invitation has been used or withdrawn.")
        user.save()
        project = invitation.project
        host = invitation.invited_by
        # It grants no more than its sender still could.
        still_owned = project and project.members.filter(user=host, role=Role.OWNER).exists()
        if project and still_owned and not project.members.filter(user=user).exists():
            add_member(project, user.username, invitation.role, Actor(host.username, "invitation"))
    return user
