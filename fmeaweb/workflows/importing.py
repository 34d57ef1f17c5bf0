"""Stores what was read from a file: all of it or nothing, as one entry of the history."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.contrib.auth.models import User
from msgspec.structs import replace

from engine import InputError
from fmeaweb.analysis.requests import request_analysis, schedule_analysis
from fmeaweb.database import consistent_read
from fmeaweb.document import schema as doc
from fmeaweb.document.changes import Changes
from fmeaweb.document.decoding import plain
from fmeaweb.document.merging import changes_for, merged
from fmeaweb.document.validation import validate
from fmeaweb.errors import ConflictError, require_confirmation
from fmeaweb.formats.any_file import accepted, incoming
from fmeaweb.formats.preview import ImportPreview, preview_of, with_changes
from fmeaweb.formats.worksheet.reading import Reading
from fmeaweb.progress import report_progress
from fmeaweb.projects.access import ARCHIVED, editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.items import follow_items
from fmeaweb.projects.models import Event, Project
from fmeaweb.projects.rows import retired_keys
from fmeaweb.store.creating import creating_project
from fmeaweb.store.loading import load_document
from fmeaweb.store.merging import store_changes
from fmeaweb.text import printable
from fmeaweb.workflows.sheet.reading import version_of

DOUBTS_KEPT = 200
Claim = Callable[[], None]  # runs in the transaction that stores an import, and may refuse it


def _origin(reading: Reading, filename: str) -> dict[str, Any]:
    doubts = [notice.message for notice in reading.doubts.notices[:DOUBTS_KEPT]]
    return {"source": printable(filename) or "a file", "doubts": doubts}


def import_project(reading: Reading, filename: str, user: User, claim: Claim = lambda: None) -> Project:
    document = accepted(reading)
    actor = Actor(user.username, "import")
    with creating_project(document, user, actor, **_origin(reading, filename)) as project:
        claim()
        if document.ratings or document.reratings:
            request_analysis(project, actor)
    return project


class _Prepared(NamedTuple):
    before: doc.Document
    changes: Changes
    replaced: list[dict[str, Any]]
    last_event: int


def _prepare(project: Project, reading: Reading) -> _Prepared:
    report_progress("Comparing it with the project")
    with consistent_read():
        before = load_document(project)
        retired = retired_keys(project, FAILURE_MODE_ROWS, EXPERT_ROWS)
        last_event = version_of(project)
    changes = changes_for(before, incoming(reading), retired)
    validate(merged(before, changes))
    return _Prepared(before, changes, _replaced(before, changes), last_event)


def _still_holds(project: Project, prepared: _Prepared) -> bool:
    """Experts' drafts matter only to an import that speaks for experts, or where drafts count."""
    since = project.events.filter(pk__gt=prepared.last_event)
    voters = prepared.before.voters()
    if not project.settings.include_drafts and all(own.expert not in voters for own in prepared.changes.ratings):
        since = since.exclude(effect=Event.Effect.DRAFT)
    return not since.exists()


def import_into(
    project: Project, reading: Reading, filename: str, user: User, confirmed: bool, claim: Claim = lambda: None
) -> Changes:
    """It is worked out before the project is locked, and again only if the project has changed meanwhile."""
    if project.archived:
        raise ConflictError(ARCHIVED, "archived")
    prepared = _prepare(project, reading)
    with editing(project):
        claim()
        before, changes, replaced, _ = prepared if _still_holds(project, prepared) else _prepare(project, reading)
        require_confirmation(changes.affected, confirmed)
        if any(changes.counts().values()) or changes.adds_text:
            report_progress("Saving the rows")
            origin = _origin(reading, filename)
            counts = {name: count for name, count in changes.counts().items() if count}
            entry = differences({}, origin | counts) + replaced
            actor = Actor(user.username, "import")
            store_changes(project, before, changes)
            follow_items(project, changes.moves(), actor)
            event(project, actor, "import", "imported", origin["source"], entry, Event.Effect.RANKING).save()
            if before.ratings or before.reratings or changes.ratings or changes.reratings:
                schedule_analysis(project)
    return changes


def _changes(project: Project, present: doc.Document, reading: Reading) -> Changes:
    return changes_for(present, incoming(reading), retired_keys(project, FAILURE_MODE_ROWS, EXPERT_ROWS))


def _replaced(before: doc.Document, changes: Changes) -> list[dict[str, Any]]:
    pairs: list[tuple[str, Any, Any]] = [
        *((new.key, old, new) for old, new in changes.reworded),
        *((f"ratings {new.failure_mode} {new.factor} by {new.expert}", old, new) for old, new in changes.replaced),
        *((f"{new.failure_mode} after actions", old, new) for old, new in changes.reratings if old),
        *(
            (f"{new.failure_mode} action", before.actions[place], new)
            for place, new in changes.edited_actions.items()
            if new
        ),
        *([("worksheet", before.worksheet, changes.worksheet)] if before.worksheet and changes.worksheet else []),
    ]
    return [
        change | {"field": f"{about}: {change['field']}"}
        for about, old, new in pairs
        for change in differences(plain(old), plain(new))
    ]


def preview_import(project: Project | None, reading: Reading) -> ImportPreview:
    preview = preview_of(reading)
    if project is None or reading.document is None:
        return preview
    try:
        return with_changes(preview, _changes(project, load_document(project), reading))
    except InputError as refusal:
        return replace(preview, refusal=refusal.reason)
