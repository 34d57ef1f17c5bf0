"""The first account, and the example projects that wait for it."""

from django.contrib.auth.models import User

from fmeaweb import examples
from fmeaweb.accounts.models import Milestone
from fmeaweb.analysis.requests import request_analysis
from fmeaweb.database import writing
from fmeaweb.errors import ConflictError
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Member, Project, Role
from fmeaweb.store.creating import create_project, creating_project
from fmeaweb.workflows.sheet.revisions import NewRevision, release


def add_user(user: User, must_be_first: bool = False) -> User:
    with writing():
        _, first = Milestone.objects.get_or_create(name="first-account")
        if must_be_first and not first and User.objects.exists():
            raise ConflictError("The first account exists already.")
        user.save()
        _hand_over_examples()
    return user


def load_examples() -> None:
    """Once in an installation, so that an example that was deleted stays deleted."""
    actor = Actor("fmeaweb", "command")
    with writing():
        if Milestone.objects.get_or_create(name="examples")[1]:
            for name in examples.NAMES:
                request_analysis(create_project(examples.example(name), None, actor), actor)
            add_made_up_example(None, actor)
            _hand_over_examples()


def add_made_up_example(owner: User | None, actor: Actor) -> Project:
    with creating_project(examples.example(examples.MADE_UP), owner, actor) as project:
        release(project, NewRevision("After the first three actions"), actor)
        request_analysis(project, actor)
    return project


def _hand_over_examples() -> None:
    if first := User.objects.order_by("id").first():
        for project in Project.objects.filter(members=None, discard_after=None):
            Member.objects.create(project=project, user=first, role=Role.OWNER)
