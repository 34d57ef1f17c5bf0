"""Who has been an expert in a project, and under which keys, names and addresses."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from fmeaweb import limits
from fmeaweb.projects.models import Project

ERASED = "Erased person"
_SHORTEST_NAME = 3  # a shorter one would be found in too many words


class Identity(NamedTuple):
    key: str
    name: str
    until: float  # the id of the last entry of the history under it

    @property
    def label(self) -> str:
        return self.name or self.key

    @property
    def subject(self) -> str:
        return f"{self.key} {self.name}".strip()


@dataclass(eq=False)
class Person:
    identities: list[Identity]  # the latest first
    expert_id: int | None = None  # none once they are deleted
    addresses: set[str] = field(default_factory=set)
    since: int = 0  # the id of the entry that added them

    def at(self, event_id: int) -> Identity | None:
        found = (own for own in reversed(self.identities) if self.since <= event_id <= own.until)
        return next(found, None)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        keys = (own.key for own in self.identities if not re.fullmatch(r"\w?\w?\d+", own.key))
        words = {*self.addresses, *keys, *(own.name.strip() for own in self.identities)}
        longest_first = sorted((word for word in words if len(word) >= _SHORTEST_NAME or not word.isascii()), key=len)[
            ::-1
        ]
        either = "|".join(r"\s+".join(map(re.escape, word.split())) for word in longest_first) or "(?!)"
        return re.compile(rf"(?<![^\W\u2e80-\U0002ffff])(?:{either})(?![^\W\u2e80-\U0002ffff])", re.IGNORECASE)

    def blotted(self, value: Any) -> Any:
        """With their names and addresses taken out of every text in it."""
        if isinstance(value, list):
            return [self.blotted(part) for part in value]
        if isinstance(value, dict):
            return {name: self.blotted(part) for name, part in value.items()}
        if not isinstance(value, str):
            return value
        longest = limits.NAME_LENGTH if len(value) <= limits.NAME_LENGTH else max(len(value), limits.TEXT_LENGTH)
        return self._pattern.sub(ERASED, value)[:longest]  # so that it still fits its field


def people_of(project: Project) -> list[Person]:
    """The present experts, then the deleted ones. It follows the history backwards."""
    people = [
        Person([Identity(row.key, row.name, float("inf"))], row.pk, {row.email})
        for row in project.experts.filter(team=False)
    ]
    present = list(people)
    for entry in project.events.filter(kind="expert", verb__in=("added", "changed", "removed")):
        old = {change["field"]: change["old"] for change in entry.changes}
        person = next((own for own in present if own.identities[-1].subject == entry.subject), None)
        if entry.verb == "removed" and entry.subject != ERASED and not old.get("team"):
            people.append(person := Person([Identity(old["key"], old.get("name") or "", entry.pk)]))
            present.append(person)
        elif person and entry.verb == "added":
            person.since = entry.pk
            present.remove(person)
        elif person and old.keys() & {"key", "name"}:
            later = person.identities[-1]
            person.identities.append(
                Identity(old.get("key", later.key), old.get("name", later.name) or "", entry.pk - 1)
            )
        if person:  # an earlier version wrote addresses down
            written = (own[side] for own in entry.changes if own["field"] == "email" for side in ("old", "new"))
            person.addresses |= {own for own in written if "@" in (own or "")}
    return people
