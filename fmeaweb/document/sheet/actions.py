"""The action columns of a row.

The actions are what holds. A cell keeps its own words, such as “Closed” or “Q3”, while they still read as its action.
Several actions have a line each in every cell.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS
from fmeaweb.document.dates import read_date
from fmeaweb.document.sheet.action_words import (
    expected_text,
    read_cost,
    read_expected,
    read_required,
    read_status,
    status_by_what_was_taken,
    unless_nothing,
)
from fmeaweb.document.sheet.texts import joined, says_something, spread
from fmeaweb.document.written_amounts import amount_text

NO_ENTRY = "–"  # holds the line of an action that has nothing in this cell
STATUS_WORDS = {"open": "Open", "in-progress": "In progress", "done": "Done", "dropped": "Dropped"}
_OWNER_AND_DATE = re.compile(
    r"(?s)(.{1,200}?)[\s,;/(–]+(\d{1,4}[-./ ]\w{1,9}[-./ ]\d{1,4})\)?"
)  # AIAG has both in one cell
DETAILS = ("owner", "due", "status", "cost", "expected", "required")


def read_action(key: str, texts: Mapping[str, str], factors: Sequence[str] = ()) -> doc.Action | None:
    """What has no field of its own, or cannot be read, goes into the notes."""
    wanted = unless_nothing(texts.get("action", ""))
    taken = unless_nothing(texts.get("taken", ""))
    if not (title := wanted or taken):
        return None
    if not texts.get("due") and (dated := _OWNER_AND_DATE.fullmatch(texts.get("owner", ""))) and read_date(dated[2]):
        texts = {**texts, "owner": dated[1], "due": dated[2]}
    due = read_date(texts.get("due", ""))
    status = texts.get("status", "")
    known = read_status(status)
    notes = [
        title if len(title) > limits.NAME_LENGTH else "",
        f"Taken: {taken}" if wanted and taken else "",
        f"Due: {texts['due']}" if texts.get("due") and not due else "",
        f"Status: {status}" if status and not known else "",
    ]
    return doc.Action(
        key,
        title[: limits.NAME_LENGTH],
        owner=texts.get("owner", ""),
        due=due,
        status=known or (status_by_what_was_taken(taken) if taken and not status else "open"),
        notes="\n".join(filter(None, notes))[: limits.TEXT_LENGTH],
        cost=read_cost(texts.get("cost", "")),
        expected=read_expected(texts.get("expected", ""), factors),
        required=read_required(texts.get("required", "")) or False,
    )


def said_of(action: doc.Action, field: str) -> str:
    if field == "cost":
        return "" if action.cost is None else amount_text(action.cost)
    if field == "expected":
        return expected_text(action.expected)
    if field == "required":
        return "Yes" * action.required
    return STATUS_WORDS[action.status] if field == "status" else str(getattr(action, field) or "")


def _line(text: str) -> str:
    return " ".join(text.split()) or NO_ENTRY


class ActionColumns:
    def __init__(self, columns: Sequence[doc.Column]) -> None:
        self.titles = [column for column in columns if KINDS[column.meaning].field == "title"]
        self.details = {column.meaning: column.key for column in columns if column.meaning in DETAILS}
        self.factors = [column.factor for column in columns if column.meaning == "rating"]
        self.taken = [column.key for column in columns if column.meaning == "action-taken"]
        self.keys = [*(column.key for column in self.titles), *self.details.values()]

    def _home(self, action: doc.Action) -> int:
        meanings = [column.meaning for column in self.titles]
        wanted = "detection-action" if action.kind == "detective" else "prevention-action"
        return next((meanings.index(meaning) for meaning in (wanted, "action") if meaning in meanings), 0)

    def _kind(self, texts: Mapping[str, str]) -> doc.ActionKind:
        filled = {column.meaning for column in self.titles if says_something(texts.get(column.key, ""))}
        return "detective" if filled == {"detection-action"} else "preventive"

    def as_one(self, key: str, texts: Mapping[str, str]) -> doc.Action | None:
        """The action that these cells state."""
        said: dict[str, str] = {field: joined([texts.get(column, "")]) for field, column in self.details.items()}
        said["action"] = joined(texts.get(column.key, "") for column in self.titles)
        said["taken"] = joined(texts.get(column, "") for column in self.taken)
        action = read_action(key, said, self.factors)
        return action and replace(action, kind=self._kind(texts))

    def as_several(self, key: str, texts: Mapping[str, str], count: int) -> list[doc.Action]:
        lines = {column: texts.get(column, "").splitlines() for column in self.keys}
        if count < 2 or any(len(own) not in (0, count) for own in lines.values()):
            return list(filter(None, [self.as_one(key, texts)]))
        each = ({column: own[place] for column, own in lines.items() if own} for place in range(count))
        return [action for cells in each if (action := self.as_one(key, cells))]

    def read(self, mode: doc.FailureMode, actions: Sequence[doc.Action]) -> dict[str, str]:
        written = {key: mode.cells.get(key, "") for key in self.keys}
        if len(actions) > 1:
            return self._in_lines(actions)
        if not actions:  # cells that name one were left behind when it was deleted
            return dict.fromkeys(written, "") if self._names_an_action(mode) else written
        stated = self.as_one(mode.key, mode.cells) if any(map(mode.cells.get, self.keys + self.taken)) else None
        action = actions[0]
        if not stated or stated.title != action.title:
            keys = [column.key for column in self.titles]
            parts = spread(action.title, [written[key] for key in keys], self._home(action))
            written.update(zip(keys, parts, strict=True))
        for field, key in self.details.items():
            if not stated or getattr(stated, field) != getattr(action, field):
                written[key] = said_of(action, field)
        return written

    def pinned(self, mode: doc.FailureMode, actions: Sequence[doc.Action]) -> doc.FailureMode:
        """With its action's cells as they show now, so that they stay when another cell comes to imply them."""
        return self._with_cells(mode, self.read(mode, actions)) if len(actions) == 1 else mode

    def implied(self, shown: Mapping[str, str], actions: Sequence[doc.Action]) -> dict[str, str]:
        keys = {
            field: self.details[field] for field in ("status", "due") if len(actions) == 1 and field in self.details
        }
        return {key: text for field, key in keys.items() if not shown[key] and (text := said_of(actions[0], field))}

    def _names_an_action(self, mode: doc.FailureMode) -> bool:
        titles = {column.key: mode.cells[column.key] for column in self.titles if column.key in mode.cells}
        return bool(titles and self.as_one(mode.key, titles))

    def _in_lines(self, actions: Sequence[doc.Action]) -> dict[str, str]:
        lines = {key: [said_of(action, field) for action in actions] for field, key in self.details.items()}
        for place, column in enumerate(self.titles):
            lines[column.key] = [action.title if self._home(action) == place else "" for action in actions]
        return {key: "\n".join(map(_line, own)) if any(own) else "" for key, own in lines.items()}

    def write(
        self, mode: doc.FailureMode, actions: Sequence[doc.Action], column: doc.Column, text: str
    ) -> tuple[doc.FailureMode, list[doc.Action | None]]:
        """The row's actions in their places, with None for one that goes, and then the new ones."""
        field = KINDS[column.meaning].field
        if field == "title" and len(text) > limits.NAME_LENGTH * max(1, len(actions)):
            raise InputError("", f"An action can have {limits.NAME_LENGTH:,} characters.")
        if field == "owner" and len(text) > limits.NAME_LENGTH:
            raise InputError("", f"An owner can have {limits.NAME_LENGTH:,} characters.")
        for line in filter(says_something, text.splitlines()):
            self._require_readable(field, line)
        if len(actions) > 1:
            change = self._retitled if field == "title" else self._detailed
            return self._with_cells(mode, dict.fromkeys(self.keys, "")), change(actions, column, text.splitlines())
        mode = self._with_cells(mode, self.read(mode, actions) | {column.key: text})
        stated = self.as_one(mode.key, mode.cells) if actions or self._names_an_action(mode) else None
        if not actions or not stated:
            return mode, [stated and replace(stated, notes="")] if actions or stated else []
        changed: dict[str, Any] = {field: getattr(stated, field)}
        return mode, [replace(actions[0], **changed)]

    def _require_readable(self, field: str, line: str) -> None:
        if field == "status" and not read_status(line):
            raise InputError("", f"Give one of {', '.join(STATUS_WORDS.values())}.")
        if field == "cost" and read_cost(line) is None:
            raise InputError("", "Give a cost such as 2,500.")
        if field == "expected" and not read_expected(line, self.factors):
            raise InputError(
                "",
                f"Give a factor's key and its rating, such as {self.factors[-1]} 2. Part several by semicolons. "
                f"The keys are {', '.join(self.factors)}.",
            )
        if field == "required" and read_required(line) is None:
            raise InputError("", "Give Yes or No.")

    def _with_cells(self, mode: doc.FailureMode, texts: Mapping[str, str]) -> doc.FailureMode:
        return replace(mode, cells={key: text for key, text in (mode.cells | dict(texts)).items() if text})

    def _detailed(self, actions: Sequence[doc.Action], column: doc.Column, lines: list[str]) -> list[doc.Action | None]:
        if len(lines) not in (0, 1, len(actions)):
            raise InputError("", f"This row has {len(actions)} actions. Give one line for all, or a line for each.")
        changed: list[doc.Action | None] = []
        for action, line in zip(actions, lines if len(lines) > 1 else (lines or [""]) * len(actions), strict=True):
            stated = self.as_one(action.failure_mode, {self.titles[0].key: "any", column.key: line.strip()})
            value: dict[str, Any] = {column.meaning: getattr(stated, column.meaning)}
            if says_something(line) and column.meaning == "due" and not value["due"]:
                raise InputError("", "Give a date such as 2027-01-31.")
            changed.append(action if line == _line(said_of(action, column.meaning)) else replace(action, **value))
        return changed

    def _retitled(self, actions: Sequence[doc.Action], column: doc.Column, lines: list[str]) -> list[doc.Action | None]:
        """A line that is as it was keeps its action. The others take the remaining actions in turn."""
        own = [place for place, action in enumerate(actions) if self.titles[self._home(action)] == column]
        fresh = [line.strip()[: limits.NAME_LENGTH] for line in lines if says_something(line)]
        for place in list(own):
            if (line := _line(actions[place].title)) in fresh:
                fresh.remove(line)
                own.remove(place)
        changed: list[doc.Action | None] = list(actions)
        for place in own:
            changed[place] = replace(actions[place], title=fresh.pop(0)) if fresh else None
        return changed + [
            doc.Action(actions[0].failure_mode, title, self._kind({column.key: title})) for title in fresh
        ]
