from django.contrib.auth.models import User
from django.shortcuts import get_object_or_404

from engine import InputError
from fmeaweb.errors import ConflictError
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Member, Project, Role


def add_member(project: Project, username: str, role: str, actor: Actor) -> Member:
    with editing(project, even_if_archived=True):
        user = User.objects.filter(username=username, is_active=True).first()
        if user is None:
            raise InputError("username", f"There is no account named {username!r}. Invite them first.")
        if project.members.filter(user=user).exists():
            raise InputError("username", f"{username} is a member already.")
        event(project, actor, "member", "added", username, differences({}, {"role": role})).save()
        return project.members.create(user=user, role=role)


def change_role(project: Project, member_id: int, role: str, actor: Actor) -> Member:
    with editing(project, even_if_archived=True):
        member = get_object_or_404(project.members, pk=member_id)
        if changes := differences({"role": member.role}, {"role": role}):
            _require_another_owner(member)
            member.role = role
            member.save()
            event(project, actor, "member", "changed", member.user.username, changes).save()
        return member


def remove_member(project: Project, member_id: int, actor: Actor) -> None:
    with editing(project, even_if_archived=True):
        member = get_object_or_404(project.members, pk=member_id)
        _require_another_owner(member)
        event(project, actor, "member", "removed", member.user.username, differences({"role": member.role}, {})).save()
        member.delete()


def _require_another_owner(member: Member) -> None:
    if not member.project.members.filter(role=Role.OWNER).exclude(pk=member.pk).exists():
        raise ConflictError("A project needs an owner. Make someone else an owner first.", "last-owner")
