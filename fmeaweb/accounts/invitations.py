"""There is no open sign-up: someone with an account invites a colleague."""

from datetime import timedelta

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare

from fmeaweb.accounts.models import Invitation
from fmeaweb.accounts.tokens import ID_LENGTH, signed

VALID_FOR = timedelta(days=7)


def waiting_invitations() -> QuerySet[Invitation]:
    recent = Invitation.objects.filter(created_at__gt=timezone.now() - VALID_FOR, invited_by__is_active=True)
    return recent.select_related("project", "invited_by")


def path_of(invitation: Invitation) -> str:
    return reverse("join", args=[signed("invitation", invitation.link_id)])


def invitation_of(token: str) -> Invitation | None:
    link_id = token[:ID_LENGTH]
    return (
        waiting_invitations().filter(link_id=link_id).first()
        if constant_time_compare(token, signed("invitation", link_id))
        else None
    )
