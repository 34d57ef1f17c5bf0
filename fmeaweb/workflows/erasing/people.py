"""Who has been an expert in a project, and under which keys, names and addresses."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from fmeaweb import limits
from fmeaweb.projects.models import Project
from fmeaweb.text import folded

ERASED = "Erased person"
_LETTER = r"[^\W_\u2e80-\U0002ffff]"  # Chinese and Japanese put no space around a name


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
    other_names: set[str] = field(default_factory=set)  # of other people, which may hold this person's
    found_in: list[str] = field(default_factory=list)  # the texts that `blotted` has changed

    def at(self, event_id: int) -> Identity | None:
        found = (own for own in reversed(self.identities) if self.since <= event_id <= own.until)
        return next(found, None)

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        keys = (own.key for own in self.identities if not re.fullmatch(r"\w?\w?\d+", own.key))
        own = {*self.addresses, *keys, *(identity.name for identity in self.identities)}
        longer = {
            name
            for name in self.other_names
            if any(part and len(part) < len(name) and folded(part) in folded(name) for part in own)
        } - own
        return re.compile(rf"(?<!{_LETTER})(?:(?P<other>{_any_of(longer)})|{_any_of(own)})(?!{_LETTER})")

    def blotted(self, value: Any) -> Any:
        """With their names and addresses taken out of every text in it."""
        if isinstance(value, list):
            return [self.blotted(part) for part in value]
        if isinstance(value, dict):
            return {name: self.blotted(part) for name, part in value.items()}
        if not isinstance(value, str):
            return value
        longest = limits.NAME_LENGTH if len(value) <= limits.NAME_LENGTH else max(len(value), limits.TEXT_LENGTH)
        blotted = self._pattern.sub(lambda found: found["other"] or ERASED, value)
        if blotted != value:
            self.found_in.append(value)
        return blotted[:longest]  # so that it still fits its field


def _any_of(names: set[str]) -> str:
    """A lone word may be an ordinary one too, so it must have the same capitals."""

    def spelt(name: str) -> str:
        words = r"[\s_.-]+".join(map(re.escape, name.split()))
        return words if name.strip().isalpha() else f"(?i:{words})"

    return "|".join(spelt(name) for name in sorted(names, key=len, reverse=True) if len(name.strip()) > 1) or "(?!)"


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
    for person in people:
        person.other_names = {own.name for other in people if other is not person for own in other.identities}
    return people
