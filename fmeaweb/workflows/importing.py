"""Stores what was read from a file: all of it or nothing, as one entry of the history."""

from typing import Any

from django.contrib.auth.models import User
from msgspec.structs import replace

from engine import InputError
from fmeaweb.analysis.requests import request_analysis, schedule_analysis
from fmeaweb.database import writing
from fmeaweb.document import schema as doc
from fmeaweb.document.changes import Changes
from fmeaweb.document.decoding import plain
from fmeaweb.document.merging import changes_for, merged
from fmeaweb.document.validation import validate
from fmeaweb.errors import require_confirmation
from fmeaweb.formats.any_file import accepted, incoming
from fmeaweb.formats.preview import ImportPreview, preview_of, with_changes
from fmeaweb.formats.worksheet.reading import Reading
from fmeaweb.projects.access import editing
from fmeaweb.projects.experts import EXPERT_ROWS
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.items import follow_items
from fmeaweb.projects.models import Event, Project
from fmeaweb.projects.rows import retired_keys
from fmeaweb.store.creating import create_project
from fmeaweb.store.loading import load_document
from fmeaweb.store.merging import store_changes
from fmeaweb.text import printable

DOUBTS_KEPT = 200


def _origin(reading: Reading, filename: str) -> dict[str, Any]:
    doubts = [notice.message for notice in reading.doubts.notices[:DOUBTS_KEPT]]
    return {"source": printable(filename) or "a file", "doubts": doubts}


def import_project(reading: Reading, filename: str, user: User) -> Project:
    document = accepted(reading)
    actor = Actor(user.username, "import")
    with writing():
        project = create_project(document, user, actor, **_origin(reading, filename))
        if document.ratings or document.reratings:
            request_analysis(project, actor)
    return project


def import_into(project: Project, reading: Reading, filename: str, user: User, confirmed: bool) -> Changes:
    with editing(project):
        before = load_document(project)
        changes = _changes(project, before, reading)
        validate(merged(before, changes))
        require_confirmation(changes.affected, confirmed)
        if any(changes.counts().values()) or changes.adds_text:
            origin = _origin(reading, filename)
            counts = {name: count for name, count in changes.counts().items() if count}
            entry = differences({}, origin | counts) + _replaced(before, changes)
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
