"""A project as the start of the next one."""

from django.contrib.auth.models import User
from msgspec.structs import replace

from fmeaweb import limits
from fmeaweb.analysis.requests import request_analysis
from fmeaweb.document import schema as doc
from fmeaweb.projects.history import Actor
from fmeaweb.projects.models import Project
from fmeaweb.store.creating import creating_project
from fmeaweb.store.loading import load_document

_WORK_DONE = ("ratings", "importance", "comparisons", "rounds", "responses", "actions", "reratings")


class ProjectCopy(doc.Part):
    """Without answers, it also has no rounds, actions or re-ratings."""

    name: doc.Name = ""
    with_answers: bool = False


def copy_project(project: Project, wanted: ProjectCopy, user: User, actor: Actor) -> Project:
    """The user is its only member, and the experts get new links."""
    name = wanted.name.strip() or f"Copy of {project.name}"[: limits.NAME_LENGTH]
    document = replace(load_document(project), name=name)
    if not wanted.with_answers:
        document = replace(document, unsubmitted=None, **{part: [] for part in _WORK_DONE})
    with creating_project(document, user, actor, copy_of=project.name) as copy:
        if document.ratings or document.reratings:
            request_analysis(copy, actor)
    return copy
