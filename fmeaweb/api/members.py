from typing import Annotated

from django.shortcuts import get_object_or_404
from msgspec import Meta, Struct
from rest_framework.request import Request
from rest_framework.response import Response

from fmeaweb.api.base import ProjectEndpoint
from fmeaweb.api.schema import PAGING, documented, page_of
from fmeaweb.document.schema import NO_CONTROLS, Part
from fmeaweb.projects.members import add_member, change_role, remove_member
from fmeaweb.projects.models import Member, Role, RoleName


class NewMember(Part):
    username: Annotated[str, Meta(max_length=150, pattern=NO_CONTROLS)]
    role: RoleName = "viewer"


class RoleChange(Part):
    role: RoleName


class StoredMember(Struct):
    id: int
    username: str
    role: str


def _shown(member: Member) -> StoredMember:
    return StoredMember(member.pk, member.user.username, member.role)


class Members(ProjectEndpoint):
    roles = {"POST": Role.OWNER}

    @documented("List the members", page_of(StoredMember), parameters=PAGING)
    def get(self, request: Request, project_id: int) -> Response:
        return self.paged(self.project.members.select_related("user"), _shown)

    @documented("Add a member", StoredMember, takes=NewMember, status=201)
    def post(self, request: Request, project_id: int) -> Response:
        new = self.read(NewMember)
        return Response(_shown(add_member(self.project, new.username, new.role, self.actor)), 201)


class OneMember(ProjectEndpoint):
    roles = {"PATCH": Role.OWNER, "DELETE": Role.OWNER}

    @documented("Get a member", StoredMember)
    def get(self, request: Request, project_id: int, id: int) -> Response:
        return Response(_shown(get_object_or_404(self.project.members, pk=id)))

    @documented("Change a member's role", StoredMember, takes=RoleChange)
    def patch(self, request: Request, project_id: int, id: int) -> Response:
        get_object_or_404(self.project.members, pk=id)
        return Response(_shown(change_role(self.project, id, self.read(RoleChange).role, self.actor)))

    @documented("Remove a member", status=204)
    def delete(self, request: Request, project_id: int, id: int) -> Response:
        remove_member(self.project, id, self.actor)
        return Response(status=204)
