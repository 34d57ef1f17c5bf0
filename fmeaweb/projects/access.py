"""Who may see and change a project."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404

from fmeaweb.database import writing
from fmeaweb.errors import ConflictError
from fmeaweb.projects.models import Member, Project, Role

ARCHIVED = "This project is archived. Its owner can restore it in the settings."


def membership(user: Any, project_id: int, role: Role = Role.VIEWER) -> Member:
    """To an outsider, a project does not exist."""
    member = Member.objects.select_related("project").filter(user=user, project_id=project_id).first()
    if member is None:
        raise Http404
    require_role(member, role)
    return member


def require_role(member: Member, role: Role) -> None:
    if not member.has(role):
        raise PermissionDenied(f"This needs the role {role}, and yours in this project is {member.role}.")


@contextmanager
def editing(project: Project, even_if_archived: bool = False) -> Iterator[None]:
    """A transaction in which nobody else changes the project."""
    with writing():
        try:
            project.refresh_from_db(from_queryset=Project.objects.select_for_update())
        except Project.DoesNotExist:
            raise Http404 from None
        if project.archived and not even_if_archived:
            raise ConflictError(ARCHIVED, "archived")
        yield
