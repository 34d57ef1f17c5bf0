"""The text columns of a row.

Several columns can fill one field, as prevention and detection fill `controls`. The field is what holds. `cells` only
says how it is spread over its columns, so a program that knows only the field can go on changing it.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from msgspec.structs import replace

from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS, label_of
from fmeaweb.translating import pgettext


def says_something(text: str) -> bool:
    return bool(text.strip("-–—:_ \n"))


def joined(parts: Iterable[str]) -> str:
    return "\n".join(dict.fromkeys(filter(says_something, parts)))


def spread(whole: str, written: Sequence[str], home: int = 0) -> list[str]:
    """The parts as `written`, as far as `whole` still holds their lines. The rest goes to the part `home`."""
    if joined(written) == whole:
        return list(written)
    lines = whole.split("\n")
    kept = [[line for line in text.split("\n") if line and line in lines] for text in written]
    elsewhere = {line for place, own in enumerate(kept) if place != home for line in own} - set(kept[home])
    kept[home] = [line for line in lines if line not in elsewhere]
    return ["\n".join(own) for own in kept]


class TextColumns:
    def __init__(self, columns: Sequence[doc.Column]) -> None:
        self.by_field: dict[str, list[str]] = defaultdict(list)
        self.homes: dict[str, int] = {}
        self.others = []
        for column in columns:
            kind = KINDS[column.meaning]
            if kind.holds == "text" and kind.field:
                if column.meaning == kind.field:
                    self.homes.setdefault(kind.field, len(self.by_field[kind.field]))
                self.by_field[kind.field].append(column.key)
            elif kind.holds == "text":
                self.others.append(column.key)

    def read(self, mode: Any) -> dict[str, str]:
        """By column, of a failure mode in the document or the database."""
        cells = mode.cells
        texts = {key: cells.get(key, "") for key in self.others}
        for field, keys in self.by_field.items():
            whole = getattr(mode, field)
            if len(keys) == 1 and whole:
                texts[keys[0]] = whole
            else:
                parts = spread(whole, [cells.get(key, "") for key in keys], self.homes.get(field, 0))
                texts.update(zip(keys, parts, strict=True))
        return texts

    def write(self, mode: doc.FailureMode, changed: Mapping[str, str]) -> doc.FailureMode:
        texts = self.read(mode) | dict(changed)
        cells = mode.cells | {key: texts[key] for key in self.others}
        fields: dict[str, Any] = {}
        for field, keys in self.by_field.items():
            if changed.keys() & keys:
                fields[field] = joined(texts[key] for key in keys)
                cells |= {key: "" if len(keys) == 1 and fields[field] else texts[key] for key in keys}
        return replace(mode, **fields, cells={key: text for key, text in cells.items() if text})


class ExpertsView:
    """The columns that experts are shown. They always see a failure mode's name."""

    def __init__(self, columns: Sequence[doc.Column]) -> None:
        self.texts = TextColumns(columns)
        self.shown = {column.key for column in columns if column.for_experts or column.meaning == "failure-mode"}
        self.further = [column for column in columns if column.for_experts and column.key in self.texts.others]

    def describe(self, mode: Any) -> dict[str, Any]:
        cells = self.texts.read(mode)
        described: dict[str, Any] = {
            field: getattr(mode, field)
            if self.shown.issuperset(keys)
            else joined(cells[k] for k in keys if k in self.shown)
            for field, keys in self.texts.by_field.items()
        }
        details = [
            doc.HeaderField(pgettext("column", label_of(column)), cells[column.key])
            for column in self.further
            if cells[column.key]
        ]
        return described | {"details": details}
