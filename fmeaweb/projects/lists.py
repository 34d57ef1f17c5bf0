"""Adding to, changing and removing from a project's lists: validated, confirmed and recorded alike."""

from collections.abc import Mapping, Sequence
from itertools import count
from typing import Any, ClassVar

from django.db.models import F, QuerySet
from django.shortcuts import get_object_or_404

from engine import InputError
from fmeaweb import limits
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.validation import within
from fmeaweb.errors import require_confirmation
from fmeaweb.projects.access import editing
from fmeaweb.projects.history import Actor, differences, event
from fmeaweb.projects.models import Event, Project

Data = Mapping[str, Any]


class ProjectList:
    """Rows are read and written as parts of the project document."""

    name: ClassVar[str]  # in the document, and on the Project model
    kind: ClassVar[str]  # in the history
    shape: ClassVar[Any]
    limit: ClassVar[int]
    outside_analyses: ClassVar[frozenset[str]] = frozenset()  # fields whose change outdates no analysis

    def __init__(self, project: Project, actor: Actor) -> None:
        self.project, self.actor = project, actor

    def rows(self) -> QuerySet[Any]:
        return getattr(self.project, self.name).all()

    def get(self, row_id: int) -> Any:
        return get_object_or_404(self.rows(), pk=row_id)

    @classmethod
    def data(cls, row: Any) -> dict[str, Any]:
        return {field: getattr(row, field) for field in cls.shape.__struct_fields__}

    @classmethod
    def part(cls, row: Any) -> Any:
        return convert(cls.data(row), cls.shape)

    def add(self, data: Data, confirmed: bool = False) -> Any:
        with editing(self.project):
            limits.require_within(self.name, self.rows().count() + 1, self.limit)
            part = self._checked(self.complete(data), None)
            require_confirmation(self.affected_by_adding(part), confirmed)
            row = self.rows().create(project=self.project, **self.columns(part), **self.new_columns())
            self.changed(None, part)
            self._record("added", part, {}, plain(part)).save()
        return row

    def change(self, row_id: int, data: Data, confirmed: bool = False) -> Any:
        with editing(self.project):
            row = self.get(row_id)
            old, new = self.part(row), self._checked(self.data(row) | dict(data), row)
            if old != new:
                require_confirmation(self.affected_by_changing(row, new), confirmed)
                for column, value in self.columns(new).items():
                    setattr(row, column, value)
                row.save()
                self.changed(old, new)
                self._record("changed", new, plain(old), plain(new)).save()
        return row

    def remove(self, row_id: int, confirmed: bool = False) -> None:
        with editing(self.project):
            row = self.get(row_id)
            require_confirmation(self.affected_by_removing(row), confirmed)
            part, lost = self.part(row), self.lost_with(row)
            row.delete()
            self.changed(part, None)
            self._record("removed", part, plain(part) | lost, {}).save()

    def _checked(self, data: Data, row: Any) -> Any:
        part = convert(data, self.shape)
        self.check(part, row)
        return part

    def _record(self, verb: str, part: Any, old: Data, new: Data) -> Event:
        changes = differences(old, new)
        outdates = any(change["field"] not in self.outside_analyses for change in changes)
        effect = Event.Effect.RANKING if outdates else Event.Effect.NONE
        return event(self.project, self.actor, self.kind, verb, self.subject(part), changes, effect)

    # What each list defines or refines.

    def check(self, part: Any, row: Any) -> None:
        raise NotImplementedError

    def subject(self, part: Any) -> str:
        raise NotImplementedError

    def complete(self, data: Data) -> Data:
        return data

    def columns(self, part: Any) -> dict[str, Any]:
        return plain(part)

    def new_columns(self) -> dict[str, Any]:
        return {}

    def affected_by_adding(self, part: Any) -> list[str]:
        return []

    def affected_by_changing(self, row: Any, new: Any) -> list[str]:
        return []

    def affected_by_removing(self, row: Any) -> list[str]:
        return []

    def lost_with(self, row: Any) -> dict[str, Any]:
        """What goes with a removed row, for the history."""
        return {}

    def changed(self, old: Any, new: Any) -> None:
        """Brings the rest of the project in line."""


class KeyedList(ProjectList):
    """An ordered list whose rows have keys."""

    key_prefix: ClassVar[str]

    def subject(self, part: Any) -> str:
        return f"{part.key} {part.name}".strip()

    def check(self, part: Any, row: Any) -> None:
        if self.rows().filter(key=part.key).exclude(pk=row and row.pk).exists():
            raise InputError("key", f"The key {part.key!r} is in use already.")
        self.check_alone(part)

    def check_alone(self, part: Any) -> None:
        raise NotImplementedError

    def complete(self, data: Data) -> Data:
        return self._with_keys([data])[0]

    def new_columns(self) -> dict[str, Any]:
        return {"position": self.rows().count() + 1, **self.own_columns()}

    def own_columns(self) -> dict[str, Any]:
        """The columns of a new row that are neither in the document nor its position."""
        return {}

    def add_all(self, entries: Sequence[Data]) -> list[Any]:
        """All or nothing."""
        with editing(self.project):
            keys = set(self.rows().values_list("key", flat=True))
            limits.require_within(self.name, len(keys) + len(entries), self.limit)
            rows, events = [], []
            for index, data in enumerate(self._with_keys(entries)):
                with within(f"[{index}]"):
                    part = convert(data, self.shape)
                    if part.key in keys:
                        raise InputError("key", f"The key {part.key!r} is in use already.")
                    self.check_alone(part)
                keys.add(part.key)
                columns = self.columns(part) | self.own_columns()
                rows.append(self.rows().model(project=self.project, position=len(keys), **columns))
                events.append(self._record("added", part, {}, plain(part)))
            Event.objects.bulk_create(events)
            return self.rows().bulk_create(rows)

    def move(self, row_id: int, position: int) -> None:
        with editing(self.project):
            row = self.get(row_id)
            old, new = row.position, max(1, min(position, self.rows().count()))
            if old == new:
                return
            passed = self.rows().filter(position__range=sorted((old, new)))
            passed.update(position=F("position") + (1 if new < old else -1))
            self.rows().filter(pk=row.pk).update(position=new)
            self._record("moved", row, {"position": old}, {"position": new}).save()

    def remove(self, row_id: int, confirmed: bool = False) -> None:
        with editing(self.project):
            position = self.get(row_id).position
            super().remove(row_id, confirmed)
            self.rows().filter(position__gt=position).update(position=F("position") - 1)

    def _with_keys(self, entries: Sequence[Data]) -> list[Data]:
        taken = set(self.rows().values_list("key", flat=True))
        first = len(taken) + 1
        taken.update(str(entry.get("key")) for entry in entries)
        free = (key for number in count(first) if (key := f"{self.key_prefix}{number}") not in taken)
        for entry in entries:
            if "key" not in entry and not str(entry.get("name", "")).strip():
                raise InputError("name", "Give a name.")
        return [entry if "key" in entry else {**entry, "key": next(free)} for entry in entries]
