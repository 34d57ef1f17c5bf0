"""Reading the history."""

import datetime as dt
import json
from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet
from msgspec import Struct

from engine import InputError
from fmeaweb.database import consistent_read
from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.delimited import csv_lines
from fmeaweb.projects.history import EVENT_KINDS
from fmeaweb.projects.models import Event, Member

# These name experts or give their answers, which viewers do not see.
_KINDS_ABOUT_EXPERTS = ("expert", "response", "rating", "importance", "comparison", "suggestion")
_FIELDS_ABOUT_EXPERTS = ("ratings", "doubts")
_DAYS = dt.date(1900, 1, 1), dt.date(9000, 1, 1)


class HistoryFilter(doc.Part):
    kind: doc.Name = ""
    actor: doc.Name = ""
    search: doc.Name = ""
    since: dt.date | None = None
    until: dt.date | None = None


class Change(Struct):
    field: str
    old: Any
    new: Any


class HistoryEntry(Struct):
    id: int
    at: dt.datetime
    actor: str
    via: str
    kind: str
    verb: str
    subject: str
    changes: list[Change]


def visible_kinds(member: Member) -> list[str]:
    return [kind for kind in EVENT_KINDS if member.is_analyst or kind not in _KINDS_ABOUT_EXPERTS]


def visible_events(member: Member, wanted: HistoryFilter) -> QuerySet[Event]:
    if wanted.kind and wanted.kind not in EVENT_KINDS:
        raise InputError("kind", f"Choose one of {', '.join(EVENT_KINDS)}.")
    since, until = (day and min(max(day, _DAYS[0]), _DAYS[1]) for day in (wanted.since, wanted.until))
    filters = {
        "kind": wanted.kind,
        "kind__in": None if member.is_analyst else visible_kinds(member),
        "actor__icontains": wanted.actor,
        "subject__icontains": wanted.search,
        "at__date__gte": since,
        "at__date__lte": until,
    }
    return member.project.events.filter(**{lookup: value for lookup, value in filters.items() if value})


def entry_for(member: Member, event: Event) -> HistoryEntry:
    changes = [
        Change(**c) for c in event.changes if member.is_analyst or not c["field"].startswith(_FIELDS_ABOUT_EXPERTS)
    ]
    return HistoryEntry(event.pk, event.at, event.actor, event.via, event.kind, event.verb, event.subject, changes)


def history_csv(member: Member, wanted: HistoryFilter) -> str:
    """Oldest first, with a row for each changed field."""
    events = visible_events(member, wanted).reverse()

    def rows() -> Iterator[list[Any]]:
        yield ["Entry", "Time", "Who", "Through", "Kind", "What", "Subject", "Field", "Old", "New"]
        for entry in (entry_for(member, event) for event in events.iterator(2000)):
            about = [entry.id, entry.at.isoformat(), entry.actor, entry.via, entry.kind, entry.verb, entry.subject]
            for change in entry.changes or [Change("", None, None)]:
                values = (
                    json.dumps(v, ensure_ascii=False) if isinstance(v, list | dict) else v
                    for v in (change.old, change.new)
                )
                yield [*about, change.field, *values]

    with consistent_read():  # behind a pooler, a cursor lives only as long as its transaction
        return "".join(csv_lines(rows()))
