import datetime as dt

from django.shortcuts import get_object_or_404
from msgspec import Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.accounts import invitations
from fmeaweb.accounts.models import Invitation
from fmeaweb.accounts.passwords import AccountChange, change_account
from fmeaweb.api.base import Endpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.web.addresses import site_url
from fmeaweb.workflows.inviting import NewInvitation, invite


class OwnAccount(Struct):
    username: str
    email: str


class StoredInvitation(Struct):
    id: int
    email: str
    project: int | None
    role: str
    link: str
    expires_at: dt.datetime


class Account(Endpoint):
    @documented("Get your account", OwnAccount)
    def get(self, request: Request) -> Response:
        return Response(OwnAccount(self.user.username, self.user.email))

    @documented("Change your password or email", OwnAccount, takes=AccountChange)
    def patch(self, request: Request) -> Response:
        change_account(request._request, self.user, self.read(AccountChange))
        return self.get(request)


class Invitations(Endpoint):
    def shown(self, row: Invitation) -> StoredInvitation:
        link = site_url(self.request) + invitations.path_of(row)
        return StoredInvitation(
            row.pk, row.email, row.project_id, row.role, link, row.created_at + invitations.VALID_FOR
        )

    @documented("List your waiting invitations", page_of(StoredInvitation), parameters=PAGING)
    def get(self, request: Request) -> Response:
        return self.paged(invitations.waiting_invitations().filter(invited_by=self.user), self.shown)

    @documented("Invite a colleague", StoredInvitation, takes=NewInvitation, status=201)
    def post(self, request: Request) -> Response:
        wanted = self.read(NewInvitation)
        return Response(self.shown(invite(self.user, wanted, site_url(request))), 201)


class OneInvitation(Endpoint):
    @documented("Withdraw an invitation", status=204)
    def delete(self, request: Request, id: int) -> Response:
        get_object_or_404(self.user.invitations, pk=id).delete()
        return Response(status=204)
