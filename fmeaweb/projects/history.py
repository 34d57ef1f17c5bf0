"""Who changed what, and when."""

import datetime as dt
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from django.db.models import QuerySet

from fmeaweb.projects.models import Event, Member, Project

KINDS = (
    "project", "options", "factor", "failure-mode", "expert", "member", "round", "response",
    "rating", "importance", "comparison", "action", "rerating", "failure-log", "import",
)  # fmt: skip
# These name experts or give their answers, which viewers do not see.
_ABOUT_EXPERTS = ("expert", "response", "rating", "importance", "comparison", "import")


class Actor(NamedTuple):
    name: str
    via: Literal["page", "api", "questionnaire", "import", "command"]


def differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [
        {"field": field, "old": old.get(field), "new": new.get(field)}
        for field in {**old, **new}
        if old.get(field) != new.get(field) and not (_blank(old.get(field)) and _blank(new.get(field)))
    ]


def _blank(value: Any) -> bool:
    return value in (None, "", {}, [])


def event(
    project: Project,
    actor: Actor,
    kind: str,
    verb: str,
    subject: str = "",
    changes: list[dict[str, Any]] | None = None,
    effect: str = Event.Effect.NONE,
) -> Event:
    """An entry that is not saved yet."""
    return Event(
        project=project,
        actor=actor.name,
        via=actor.via,
        kind=kind,
        verb=verb,
        subject=subject,
        changes=changes or [],
        effect=effect,
    )


def visible_events(
    member: Member,
    kind: str = "",
    actor: str = "",
    search: str = "",
    since: dt.date | None = None,
    until: dt.date | None = None,
) -> QuerySet[Event]:
    events = member.project.events.all()
    if not member.is_analyst:
        events = events.exclude(kind__in=_ABOUT_EXPERTS)
    filters = {
        "kind": kind,
        "actor__icontains": actor,
        "subject__icontains": search,
        "at__date__gte": since,
        "at__date__lte": until,
    }
    return events.filter(**{lookup: value for lookup, value in filters.items() if value})
