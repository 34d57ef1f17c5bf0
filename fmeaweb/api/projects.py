import datetime as dt
from typing import Any

from rest_framework.request import Request
from rest_framework.response import Response

from engine import InputError
from fmeaweb import limits
from fmeaweb.api.base import Endpoint, ProjectEndpoint
from fmeaweb.api.schema import CONFIRM, PAGING, documented, optional, page_of, stored
from fmeaweb.document.decoding import plain
from fmeaweb.document.schema import Document
from fmeaweb.document.validation import read_document
from fmeaweb.projects.access import editing, require_role
from fmeaweb.projects.changing import ProjectFields, set_archived
from fmeaweb.projects.models import Member, Role
from fmeaweb.store.creating import create_project
from fmeaweb.store.discarding import discard_project
from fmeaweb.workflows.copying import ProjectCopy, copy_project
from fmeaweb.workflows.project_edits import change_project

StoredProject = stored(ProjectFields, role=str, archived=bool, created_at=dt.datetime)


def project_data(member: Member) -> dict[str, Any]:
    project = member.project
    return {
        "id": project.pk,
        "name": project.name,
        "description": project.description,
        "scale": project.scale,
        "settings": plain(project.settings),
        "options": project.options,
        "role": member.role,
        "archived": project.archived,
        "created_at": project.created_at,
    }


class Projects(Endpoint):
    @documented("List your projects", page_of(StoredProject), parameters=PAGING)
    def get(self, request: Request) -> Response:
        return self.paged(self.user.memberships.select_related("project").order_by("project_id"), project_data)

    @documented("Create a project from a document", StoredProject, takes=Document, status=201)
    def post(self, request: Request) -> Response:
        document = read_document(self.body("project document", limits.DOCUMENT_BYTES))
        return Response(project_data(create_project(document, self.user, self.actor).members.get()), 201)


class OneProject(ProjectEndpoint):
    roles = {"DELETE": Role.OWNER}

    @documented("Get a project", StoredProject)
    def get(self, request: Request, project_id: int) -> Response:
        return Response(project_data(self.member))

    @documented(
        "Change a project",
        StoredProject,
        takes=optional("ProjectChange", ProjectFields, archived=bool),
        parameters=[CONFIRM],
    )
    def patch(self, request: Request, project_id: int) -> Response:
        data = self.fields(ignoring=("id", "role", "created_at"))
        with editing(self.project, even_if_archived=True):
            archived = data.pop("archived", self.project.archived)
            if not isinstance(archived, bool):
                raise InputError("archived", "Give true or false.")
            if archived != self.project.archived:
                require_role(self.member, Role.OWNER)
            # An archived project takes no change, so restoring comes first and archiving last.
            set_archived(self.project, archived and self.project.archived, self.actor)
            if data:
                change_project(self.project, data, self.actor, self.confirmed)
            set_archived(self.project, archived, self.actor)
        return Response(project_data(self.member))

    @documented("Delete a project", status=204)
    def delete(self, request: Request, project_id: int) -> Response:
        discard_project(self.project)
        return Response(status=204)


class Copy(ProjectEndpoint):
    @documented("Copy a project", StoredProject, takes=ProjectCopy, status=201)
    def post(self, request: Request, project_id: int) -> Response:
        copy = copy_project(self.project, self.read(ProjectCopy), self.user, self.actor)
        return Response(project_data(copy.members.get()), 201)
