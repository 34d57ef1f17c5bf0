import datetime as dt
from typing import Annotated

from django.shortcuts import get_object_or_404
from msgspec import UNSET, Meta, Struct, UnsetType
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.accounts.models import ApiToken
from fmeaweb.accounts.tokens import issue_token
from fmeaweb.api.base import Endpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.document.schema import NO_CONTROLS, Part


class NewToken(Part):
    name: Annotated[str, Meta(max_length=100, pattern=NO_CONTROLS)] = ""


class StoredToken(Struct):
    id: int
    name: str
    created_at: dt.datetime
    last_used_at: dt.datetime | None
    token: str | UnsetType = UNSET


def _shown(row: ApiToken, token: str | UnsetType = UNSET) -> StoredToken:
    return StoredToken(row.pk, row.name, row.created_at, row.last_used_at, token)


class Tokens(Endpoint):
    @documented("List your API tokens", page_of(StoredToken), parameters=PAGING)
    def get(self, request: Request) -> Response:
        return self.paged(self.user.api_tokens.all(), _shown)

    @documented("Create an API token", StoredToken, takes=NewToken, status=201)
    def post(self, request: Request) -> Response:
        return Response(_shown(*issue_token(self.user, self.read(NewToken).name)), 201)


class OneToken(Endpoint):
    @documented("Revoke an API token", status=204)
    def delete(self, request: Request, id: int) -> Response:
        get_object_or_404(self.user.api_tokens, pk=id).delete()
        return Response(status=204)
