"""Lays an import's columns, cells and header over a project's."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Mapping
from contextlib import suppress

from msgspec.structs import replace

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS, columns_of, role_of, unused_key
from fmeaweb.document.matching import is_mended
from fmeaweb.document.sheet.actions import ActionColumns
from fmeaweb.document.sheet.texts import TextColumns
from fmeaweb.document.validation import within
from fmeaweb.text import folded

Edited = Mapping[str, Collection[str]]  # as in `Incoming`


def _differ(old: str, new: str) -> bool:
    return bool(new.split()) and old.split() != new.split()


class SheetMerge:
    """An empty cell of the import changes nothing."""

    def __init__(self, project: doc.Document, found: doc.Document, by_key: bool, edited: Edited | None) -> None:
        """`by_key` says that the import's columns were once the project's."""
        self.own = project.worksheet or doc.Worksheet()
        self.theirs = found.worksheet or doc.Worksheet()
        self.their_columns = columns_of(found) if found.worksheet or any(m.cells for m in found.failure_modes) else []
        self.columns = columns_of(project)
        self.mapped: dict[str, doc.Column] = {}  # by the import's key
        self.added: set[str] = set()
        self.their_texts = TextColumns(self.their_columns)
        factors = {"", *(factor.key for factor in project.factors)}
        stated = [column for column in self.theirs.columns if column.factor in factors]
        if stated and not by_key and not self.own.columns and not any(mode.cells for mode in project.failure_modes):
            self.columns = columns_of(replace(project, worksheet=doc.Worksheet(columns=stated)))
            self.added = {column.key for column in self.columns}
        self._map(by_key)
        filled = {
            key
            for mode in found.failure_modes
            for key, text in self._cells(mode).items()
            if text and (not edited or key in edited.get(mode.key, [key]))
        }
        self._add([column for column in self.their_columns if column.factor in factors], filled)
        self.texts = TextColumns(self.columns)
        self.action_columns = ActionColumns(self.columns)

    def _cells(self, mode: doc.FailureMode) -> dict[str, str]:
        return mode.cells | self.their_texts.read(mode)

    def _map(self, by_key: bool) -> None:
        identities: list[Callable[[doc.Column], Hashable]] = [
            lambda column: by_key and (column.key, role_of(column)),
            lambda column: (column.meaning, column.factor, folded(column.heading)),
            lambda column: KINDS[column.meaning].holds == "text" and column.heading and folded(column.heading),
            lambda column: column.meaning != "own" and (column.meaning, column.factor),
        ]
        for identity in identities:
            waiting = defaultdict(list)
            for column in self.columns:
                if column not in self.mapped.values():
                    waiting[identity(column)].append(column)
            for column in self.their_columns:
                if column.key not in self.mapped and (found := identity(column)) and waiting[found]:
                    self.mapped[column.key] = waiting[found].pop(0)

    def _add(self, theirs: list[doc.Column], filled: set[str]) -> None:
        place = 0
        for column in theirs:
            alike = [number for number, own in enumerate(self.columns, 1) if role_of(own) == role_of(column)]
            if column.key in self.mapped:
                place = self.columns.index(self.mapped[column.key]) + 1
            elif column.key in filled and not (alike and column.meaning in ("controls", "action")):
                place = max([place, *alike]) if KINDS[column.meaning].field else place
                self.mapped[column.key] = replace(column, key=unused_key(column.key, self.columns))
                self.columns.insert(place, self.mapped[column.key])
                self.added.add(self.mapped[column.key].key)
                place += 1

    def worksheet(self, only: Collection[str] | None) -> doc.Worksheet | None:
        """None if it stays as it is. `only` has the labels and lines that are to be read."""
        header = list(self.own.header)
        for field in (own for own in self.theirs.header if only is None or (own.label or own.value) in only):
            same = [
                place for place, own in enumerate(header) if field.label and folded(own.label) == folded(field.label)
            ]
            if field in header or (not field.value and (same or self.own.header)):
                continue
            if len(same) == 1 and sum(own.label == field.label for own in self.theirs.header) == 1:
                header[same[0]] = replace(header[same[0]], value=field.value)
            else:
                header.append(field)
        notes = self.own.notes + [
            note for note in self.theirs.notes if (only is None or note in only) and note not in self.own.notes
        ]
        columns = self.columns if self.added else self.own.columns
        merged = replace(self.own, header=header, notes=notes, columns=columns)
        if merged == self.own:
            return None
        return replace(merged, columns=self.columns, kind=self.own.kind if self.own.columns else self.theirs.kind)

    def _offered(self, mode: doc.FailureMode, only: Collection[str] | None) -> dict[str, str]:
        """By the project's columns."""
        cells = self._cells(mode).items()
        return {
            self.mapped[k].key: text for k, text in cells if text and k in self.mapped and (only is None or k in only)
        }

    def _is_writable(self, key: str) -> bool:
        return (
            bool(self.added) or any(column.key == key for column in self.own.columns) or key in self.action_columns.keys
        )

    def new_row(self, mode: doc.FailureMode) -> doc.FailureMode:
        offered = self._offered(mode, None)
        row = self._with_texts(
            replace(mode, cells={}, **dict.fromkeys(doc.MODE_TEXTS, "")), mode, offered, by_column=False
        )
        others = {
            key: text for key, text in offered.items() if key not in self.texts.read(row) and self._is_writable(key)
        }
        return replace(row, cells=row.cells | others)

    def _with_texts(
        self, old: doc.FailureMode, mode: doc.FailureMode, offered: dict[str, str], by_column: bool
    ) -> doc.FailureMode:
        """A field is replaced as a whole, unless the import has it in columns that the project had already."""
        shown = self.texts.read(old)
        changed = {key: text for key, text in offered.items() if key in shown and _differ(shown[key], text)}
        row = self.texts.write(old, changed) if changed else old
        for field in doc.MODE_TEXTS if not by_column else ():
            theirs = [self.mapped.get(key) for key in self.their_texts.by_field.get(field, ())]
            if not theirs or any(not own or own.key in self.added for own in theirs):
                whole = getattr(mode if _differ(getattr(old, field), getattr(mode, field)) else old, field)
                parts = {key: offered[key] for key in self.texts.by_field[field] if key in offered}
                cells = {
                    key: text for key, text in row.cells.items() if not parts or key not in self.texts.by_field[field]
                }
                row = replace(
                    row, **{field: whole}, cells=cells | (parts if len(self.texts.by_field[field]) > 1 else {})
                )
        return row

    def matched_row(
        self, old: doc.FailureMode, mode: doc.FailureMode, actions: list[doc.Action], edited: Collection[str] | None
    ) -> tuple[doc.FailureMode, list[doc.Action | None] | None]:
        """With its actions, if their cells are read as edits to them. `edited` are the columns of a form of ours."""
        offered = self._offered(mode, edited)
        row = self._with_texts(old, mode, offered, by_column=edited is not None)
        said = {key: offered[key] for key in self.action_columns.keys if key in offered}
        if edited is None and not actions:
            return replace(row, cells=row.cells | said), None
        if edited is None and not self._is_the_same_action(old, actions, said):
            return row, None
        changed: list[doc.Action | None] = list(actions)
        for column in self.columns:
            live = [place for place, action in enumerate(changed) if action]
            now = [action for action in changed if action]
            # A sheet that says what it said before undoes nothing that was changed here since.
            earlier = [self.action_columns.read(row, now), *([old.cells] if edited is None else [])]
            if column.key in said and all(_differ(cells.get(column.key, ""), said[column.key]) for cells in earlier):
                with suppress(InputError) if edited is None else within(f"{old.key}, {column.heading}"):
                    row, written = self.action_columns.write(row, now, column, said[column.key])
                    changed += written[len(live) :]
                    for place, action in zip(live, written, strict=False):
                        changed[place] = action
        return row, changed

    def _is_the_same_action(self, old: doc.FailureMode, actions: list[doc.Action], said: dict[str, str]) -> bool:
        then, now = (self.action_columns.as_one(old.key, cells) for cells in (old.cells, said))
        return bool(
            len(actions) == 1 and then and now and (then.title == now.title or is_mended(then.title, now.title))
        )

    def overwrites(self, old: doc.FailureMode, new: doc.FailureMode) -> bool:
        """Whether a text would be replaced, and not only an empty cell filled."""
        fields = any(getattr(old, field) != getattr(new, field) for field in doc.MODE_TEXTS)
        return fields or any(old.cells.get(key, "") not in ("", new.cells.get(key)) for key in self.texts.others)
