"""The steps that all of a project's lists share. Rows are read and written as parts of the project document.

Whatever writes expects to run inside `editing`, and leaves an entry in the history.
"""

from collections.abc import Callable, Collection, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.db.models import F, QuerySet
from django.shortcuts import get_object_or_404

from engine import InputError
from fmeaweb import limits
from fmeaweb.clock import now_ms
from fmeaweb.document import schema as doc
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.keys import free_keys
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, Project

Data = Mapping[str, Any]
_REGROUPING = ("key", "failure_mode", "item", "name")
PartT = TypeVar("PartT", bound=doc.Part)


@dataclass(frozen=True)
class RowKind(Generic[PartT]):
    name: str  # of the list, in the document and on the Project model
    noun: str  # of one row, in the history
    shape: type[PartT]
    limit: int
    subject: Callable[[Any], str]  # what the history calls a row
    outside_analyses: Collection[str] = ()  # fields whose change outdates no analysis
    key_prefix: str = ""  # only for an ordered list whose rows have keys

    @property
    def about_a_failure_mode(self) -> bool:
        return "failure_mode" in self.shape.__struct_fields__

    def rows(self, project: Project) -> QuerySet[Any]:
        rows = getattr(project, self.name).all()
        return rows.select_related("failure_mode") if self.about_a_failure_mode else rows

    def get(self, project: Project, row_id: int) -> Any:
        return get_object_or_404(self.rows(project), pk=row_id)

    def data(self, row: Any) -> dict[str, Any]:
        data = {field: getattr(row, field) for field in self.shape.__struct_fields__}
        if self.about_a_failure_mode:
            data["failure_mode"] = row.failure_mode.key
        return data

    def part(self, row: Any, changes: Data | None = None) -> PartT:
        return convert(self.data(row) | dict(changes or {}), self.shape)


def key_and_name(part: Any) -> str:
    return f"{part.key} {part.name}".strip()


def require_room(project: Project, kind: RowKind, more: int = 1) -> None:
    limits.require_within(kind.name, kind.rows(project).count() + more, kind.limit)


def require_unused_key(key: str, taken: Container[str]) -> None:
    if key in taken:
        raise InputError("key", f"The key {key!r} is in use already.")


def keys_in_use(project: Project, kind: RowKind, apart_from: Any = None) -> set[str]:
    rows = kind.rows(project).exclude(pk=apart_from and apart_from.pk)
    return set(rows.values_list("key", flat=True))


def retired_keys(project: Project, *kinds: RowKind) -> set[str]:
    retired = project.retired_keys.filter(list_name__in=[kind.name for kind in kinds])
    return set(retired.values_list("key", flat=True))


def _retire_key(project: Project, kind: RowKind, key: str) -> None:
    project.retired_keys.create(list_name=kind.name, key=key, retired_at=now_ms())


def free_row_keys(project: Project, kind: RowKind, apart_from: set[str]) -> Iterator[str]:
    in_use = keys_in_use(project, kind)
    return free_keys(kind.key_prefix, in_use | apart_from | retired_keys(project, kind), first=len(in_use) + 1)


def with_keys(project: Project, kind: RowKind, entries: Sequence[Data]) -> list[Data]:
    """An entry with no key gets the next one that no row has had."""
    if any("key" not in entry and not str(entry.get("name", "")).strip() for entry in entries):
        raise InputError("name", "Give a name.")
    free = free_row_keys(project, kind, {str(entry.get("key")) for entry in entries})
    return [entry if "key" in entry else {**entry, "key": next(free)} for entry in entries]


def append_rows(project: Project, kind: RowKind[PartT], parts: Sequence[PartT], actor: Actor, **more: Any) -> list[Any]:
    """`more` are columns that the document does not have."""
    stored = kind.rows(project)
    rows = [stored.model(project=project, **_columns(project, kind, part), **more) for part in parts]
    if kind.key_prefix:
        for position, row in enumerate(rows, stored.count() + 1):
            row.position = position
    Event.objects.bulk_create(_entry(project, kind, actor, "added", part, {}, plain(part)) for part in parts)
    return stored.bulk_create(rows)


def update_row(project: Project, kind: RowKind[PartT], row: Any, new: PartT, actor: Actor) -> Any:
    old = kind.part(row)
    if old != new:
        columns = _columns(project, kind, new)
        if kind.key_prefix and columns["key"] != row.key:
            _retire_key(project, kind, row.key)
        for column, value in columns.items():
            setattr(row, column, value)
        row.save()
        _entry(project, kind, actor, "changed", new, plain(old), plain(new)).save()
    return row


def delete_row(project: Project, kind: RowKind, row: Any, actor: Actor, **lost_with_it: Any) -> None:
    part = kind.part(row)
    row.delete()
    if kind.key_prefix:
        _retire_key(project, kind, row.key)
        kind.rows(project).filter(position__gt=row.position).update(position=F("position") - 1)
    _entry(project, kind, actor, "removed", part, plain(part) | lost_with_it, {}).save()


def move_row(project: Project, kind: RowKind, row_id: int, position: int, actor: Actor) -> None:
    with editing(project):
        rows = kind.rows(project)
        row = kind.get(project, row_id)
        old = row.position
        new = max(1, min(position, rows.count()))
        if old == new:
            return
        passed = rows.filter(position__range=sorted((old, new)))
        passed.update(position=F("position") + (1 if new < old else -1))
        rows.filter(pk=row.pk).update(position=new)
        _entry(project, kind, actor, "moved", row, {"position": old}, {"position": new}).save()


def _columns(project: Project, kind: RowKind, part: Any) -> dict[str, Any]:
    columns = plain(part)
    if kind.about_a_failure_mode:
        columns["failure_mode"] = project.failure_modes.get(key=part.failure_mode)
    return columns


def _entry(project: Project, kind: RowKind, actor: Actor, verb: str, part: Any, old: Data, new: Data) -> Event:
    changes = differences(_with_cells(project, old), _with_cells(project, new))
    outdates = any(change["field"].partition(" ")[0] not in kind.outside_analyses for change in changes)
    effect = Event.Effect.RANKING if outdates else Event.Effect.NONE
    # A row that is renamed, or leaves its group, changes others too.
    regroups = bool(old) and any(change["field"] in _REGROUPING for change in changes)
    regroups &= bool(new) or kind.name == "failure_modes"
    row = part.key if kind.name == "failure_modes" else getattr(part, "failure_mode", None)
    return event(project, actor, kind.noun, verb, kind.subject(part), changes, effect, None if regroups else row)


def _with_cells(project: Project, data: Data) -> Data:
    """Each of a failure mode's cells as a field of its own, under its heading."""
    if not (cells := data.get("cells")):
        return data
    stored = project.worksheet.get("columns", ()) if project.worksheet else ()
    headings = {column["key"]: column.get("heading", "") for column in stored}
    return {**data, "cells": {}} | {f"cells {key} {headings.get(key, '')}".strip(): text for key, text in cells.items()}
