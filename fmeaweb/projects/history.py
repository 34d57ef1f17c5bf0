"""Who changed what, and when."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from fmeaweb.projects.models import Event, Project

EVENT_KINDS = (
    "project", "options", "factor", "failure-mode", "expert", "member", "round", "response",
    "rating", "importance", "comparison", "action", "rerating", "failure-log", "import", "worksheet", "revision",
    "room", "suggestion",
)  # fmt: skip


class Actor(NamedTuple):
    name: str
    via: Literal["page", "api", "questionnaire", "import", "invitation", "command", "room"]

    @property
    def on_a_page(self) -> bool:
        """A person can be asked questions for which a program is not stopped."""
        return self.via == "page"


def differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[dict[str, Any]]:
    return [
        {"field": field, "old": old.get(field), "new": new.get(field)}
        for field in {**old, **new}
        if old.get(field) != new.get(field) and not (_blank(old.get(field)) and _blank(new.get(field)))
    ]


def _blank(value: Any) -> bool:
    return value in (None, "", {}, [])


def _without_an_address(change: dict[str, Any]) -> dict[str, Any]:
    if change["field"] != "email":
        return change
    old, new = change["old"], change["new"]
    return change | {"old": old and "an address", "new": new and ("another address" if old else "an address")}


def event(
    project: Project,
    actor: Actor,
    kind: str,
    verb: str,
    subject: str = "",
    changes: list[dict[str, Any]] | None = None,
    effect: str = Event.Effect.NONE,
    row: str | None = None,
) -> Event:
    """An entry that is not saved yet."""
    return Event(
        project=project,
        actor=actor.name,
        via=actor.via,
        kind=kind,
        verb=verb,
        subject=subject,
        changes=[_without_an_address(change) for change in changes or ()],
        effect=effect,
        row=row,
    )
