"""Each entry keeps its time, its kind and the fields that changed."""

import re
from typing import Any

from fmeaweb.database import VALUES_IN_A_QUERY
from fmeaweb.projects.models import Event, Project
from fmeaweb.workflows.erasing.people import ERASED, Identity, Person

_ANSWERS = ("rating", "importance", "comparison", "response")
_IMPERSONAL_FIELDS = ("submitted", "position")
_FREE_TEXTS = re.compile(r"(^|: )(comment|title|owner|notes?|reason|description|header|source|doubts|cells)\b")
Change = dict[str, Any]


def erase_from_the_history(project: Project, person: Person) -> None:
    changed = []
    for entry in project.events.iterator(2000):
        before = entry.actor, entry.subject, entry.changes
        if then := person.at(entry.pk):
            _take_out(entry, then)
        if entry.kind != "expert":  # any other expert's entries must go on telling who that is
            _blot_the_texts(entry, person)
        if (entry.actor, entry.subject, entry.changes) != before:
            changed.append(entry)
    for start in range(0, len(changed), VALUES_IN_A_QUERY):
        # The database refuses every update of an entry.
        batch = changed[start : start + VALUES_IN_A_QUERY]
        project.events.filter(pk__in=[entry.pk for entry in batch]).delete()
        Event.objects.bulk_create(batch)


def _blot_the_texts(entry: Event, person: Person) -> None:
    if entry.kind in ("action", "import"):
        entry.subject = person.blotted(entry.subject)

    def blotted(change: Change) -> Change:
        is_free = entry.kind == "worksheet" or _FREE_TEXTS.search(change["field"])
        return change | person.blotted({"old": change["old"], "new": change["new"]}) if is_free else change

    entry.changes = [blotted(change) for change in entry.changes]


def _unnamed(text: str, label: str) -> str:
    if text == f"Workbook of {label}":
        return f"Workbook of {ERASED}"
    return f", {text}".replace(f", {label}, round ", f", {ERASED}, round ")[2:]


def _blank(change: Change) -> Change:
    if change["field"] in _IMPERSONAL_FIELDS:
        return change
    return change | {side: None if change[side] in (None, "") else "erased" for side in ("old", "new")}


def _take_out(entry: Event, then: Identity) -> None:
    if entry.via in ("questionnaire", "room") and entry.actor == then.label:
        entry.actor = ERASED
    if entry.kind == "expert" and entry.subject == then.subject:
        entry.subject = ERASED
        entry.changes = [_blank(change) for change in entry.changes]
    elif entry.kind in _ANSWERS and (subject := _unnamed(entry.subject, then.label)) != entry.subject:
        entry.subject = subject
        entry.changes = [_blank(own) | {"field": _unnamed(own["field"], then.label)} for own in entry.changes]
    else:
        entry.changes = [_among_others(change, then.key) for change in entry.changes]


def _among_others(change: Change, key: str) -> Change:
    """An entry about something else may list their key or their ratings."""
    field = change["field"]
    if field == "ratings" and isinstance(change["old"], list):
        return change | {"old": [rating for rating in change["old"] if rating[0] != key]}
    if field == "experts" and isinstance(change["new"], list):
        return change | {"new": [ERASED if own == key else own for own in change["new"]]}
    if field.startswith("ratings ") and f" by {key}: " in field:
        return _blank(change) | {"field": field.replace(f" by {key}: ", f" by {ERASED}: ")}
    return change
