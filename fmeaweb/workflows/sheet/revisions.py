"""Numbered, frozen states of a worksheet."""

import zlib

import msgspec
from django.shortcuts import get_object_or_404
from django.utils import timezone

from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.sheet.comparing import differences_between
from fmeaweb.document.sheet.forms import with_revision_date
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
        sheet = frozen(whole_view(project))
        changes = differences({}, {"reason": wanted.reason})
        event(project, actor, "revision", "released", f"Revision {number}", changes).save()
        return project.revisions.create(number=number, released_by=actor.name, reason=wanted.reason, sheet=sheet)


def view_at(project: Project, number: int | None) -> SheetView:
    """A revision, or with None the present."""
    if number is None:
        return whole_view(project)
    return thawed(get_object_or_404(project.revisions, number=number))


def frozen(view: SheetView) -> bytes:
    return zlib.compress(msgspec.json.encode(view))


def thawed(revision: Revision) -> SheetView:
    return msgspec.json.decode(zlib.decompress(revision.sheet), type=SheetView)


def edition(project: Project, number: int | None) -> tuple[SheetView, str]:
    """For a form, with what to call it. The present is the latest revision until something on it changes."""
    view = view_at(project, number)
    if not (revision := project.revisions.filter(**{"number": number} if number else {}).first()):
        return view, ""
    if not number and any(differences_between(thawed(revision), view)):
        return view, "Not released"
    day = timezone.localdate(revision.released_at)
    return with_revision_date(view, day), f"Revision {revision.number}, released {day} by {revision.released_by}"
