"""Numbered, frozen states of a worksheet."""

import zlib

import msgspec
from django.shortcuts import get_object_or_404

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.sheet.view import SheetView
from fmeaweb.document.validation import require_text
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Project, Revision
from fmeaweb.workflows.sheet.reading import whole_view


class NewRevision(doc.Part):
    reason: doc.Title


def release(project: Project, wanted: NewRevision, actor: Actor) -> Revision:
    require_text("reason", wanted.reason)
    with editing(project):
        number = project.revisions.count() + 1
        limits.require_within("revisions", number, limits.REVISIONS)
        frozen = zlib.compress(msgspec.json.encode(whole_view(project)))
        changes = differences({}, {"reason": wanted.reason})
        event(project, actor, "revision", "released", f"Revision {number}", changes).save()
        return project.revisions.create(number=number, released_by=actor.name, reason=wanted.reason, sheet=frozen)


def edition(project: Project, number: int | None) -> tuple[SheetView, str]:
    """A revision, or with None the present; and what to call it on a form."""
    if number is None:
        return whole_view(project), "Not released" if project.revisions.exists() else ""
    revision = get_object_or_404(project.revisions, number=number)
    view = msgspec.json.decode(zlib.decompress(revision.sheet), type=SheetView)
    return view, f"Revision {number}, released {revision.released_at:%Y-%m-%d} by {revision.released_by}"
