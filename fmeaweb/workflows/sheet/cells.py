"""Typing into cells. Each edit is checked and applied in memory, and then all are stored together."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from msgspec.structs import replace

from engine import InputError
from engine.numeric import half_up
from engine.scales import Value
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS, label_of
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.pooling import answer_range
from fmeaweb.document.sheet.action_words import by_keys_without_units
from fmeaweb.document.sheet.actions import ActionColumns
from fmeaweb.document.sheet.texts import TextColumns, says_something
from fmeaweb.document.sheet.view import view_of
from fmeaweb.document.stages import stages_of
from fmeaweb.document.validation import check_action, require_known
from fmeaweb.document.which_count import CellCount
from fmeaweb.document.written_amounts import read_amount
from fmeaweb.errors import ConflictError
from fmeaweb.formats.worksheet.doubts import quoted
from fmeaweb.formats.worksheet.values import Rater, written
from fmeaweb.projects.actions import ACTION_ROWS
from fmeaweb.projects.failure_modes import FAILURE_MODE_ROWS, modes_with_keys
from fmeaweb.projects.history import Actor
from fmeaweb.projects.items import follow_items
from fmeaweb.projects.models import Project
from fmeaweb.projects.rows import append_rows, delete_row, require_room, update_row
from fmeaweb.workflows.rerating import add_rerating, remove_rerating, revise_rerating
from fmeaweb.workflows.sheet.shapes import CellEdit, RefusedCell
from fmeaweb.workflows.team_ratings import TypedRating, store_typed, timeline_of


class Typing:
    """To be used inside `editing`."""

    def __init__(self, project: Project, keys: set[str]) -> None:
        self.project = project
        self.timeline = timeline_of(project, keys)
        document = self.timeline.document
        view = view_of(self.timeline)
        self.stages = stages_of(self.timeline)
        self.columns = {column.key: column for column in view.worksheet.columns}
        self.rows = {row.key: row for row in view.rows}
        self.texts = TextColumns(view.worksheet.columns)
        self.action_columns = ActionColumns(view.worksheet.columns)
        self.factors = {factor.key: factor for factor in document.factors}
        self.raters = {factor.key: Rater(factor, project.rating_scale) for factor in document.factors}
        self.old_modes = {mode.key: mode for mode in document.failure_modes}
        self.old_actions = defaultdict(list)
        for action in document.actions:
            self.old_actions[action.failure_mode].append(action)
        self.reratings = {rerating.failure_mode: rerating for rerating in document.reratings}
        self.modes: dict[str, doc.FailureMode] = {}
        self.actions: dict[str, list[doc.Action | None]] = {}
        self.restored: set[str] = set()
        self.ratings: list[TypedRating] = []
        self.after: dict[str, dict[str, Value | None]] = defaultdict(dict)
        self.back: list[CellEdit] = []  # what would take each change back
        self.refused: list[RefusedCell] = []

    def apply(self, edits: Sequence[CellEdit], skip_refused: bool) -> None:
        seen = set()
        for index, edit in enumerate(edits):
            text = str(edit.value).replace("\r\n", "\n").replace("\r", "\n").strip()
            try:
                if (edit.failure_mode, edit.column) in seen:
                    raise InputError("", "This cell is given twice.")
                seen.add((edit.failure_mode, edit.column))
                self._apply(edit, text)
            except InputError as error:
                if not skip_refused:
                    raise InputError(f"cells[{index}].{error.field or 'value'}", error.reason) from None
                self.refused.append(RefusedCell(edit.failure_mode, edit.column, text, error.reason, False))
            except ConflictError as error:
                if not skip_refused:
                    raise ConflictError(f"{edit.failure_mode}, {edit.column}: {error}", error.code) from None
                self.refused.append(RefusedCell(edit.failure_mode, edit.column, text, str(error), True))

    def _apply(self, edit: CellEdit, text: str) -> None:
        require_known("failure_mode", edit.failure_mode, self.rows)
        require_known("column", edit.column, self.columns)
        key, column = edit.failure_mode, self.columns[edit.column]
        shown = self.rows[key].cells.get(column.key, "")
        kind = KINDS[column.meaning]
        if text == shown and not edit.settle:
            return
        if edit.was is not None and edit.was != shown:
            now = f"changed this to {quoted(shown)}" if shown else "emptied this"
            raise ConflictError(f"Somebody else {now} meanwhile.", "changed-meanwhile")
        if kind.holds == "computed":
            raise InputError("column", f"“{label_of(column)}” is worked out from the ratings.")
        if edit.settle and (column.meaning != "rating" or self.factors[column.factor].measure):
            raise InputError("settle", "Only a rating can be settled.")
        mode = self.modes.get(key, self.old_modes[key])
        back = CellEdit(key, column.key, shown)
        if kind.holds == "text":
            if kind.field == "name" and len(text) > limits.NAME_LENGTH:
                raise InputError("", f"A name can have {limits.NAME_LENGTH:,} characters.")
            if column.meaning == "action-taken":
                mode = self.action_columns.pinned(
                    mode, list(filter(None, self.actions.get(key, self.old_actions[key])))
                )
            self.modes[key] = convert(plain(self.texts.write(mode, {column.key: text})), doc.FailureMode)
        elif kind.holds == "action":
            self._action(mode, column, text)
        else:
            typed = "" if edit.as_text else text
            was = self._rating(edit, column, typed) if column.meaning == "rating" else self._after(key, column, typed)
            cells = {own: kept for own, kept in mode.cells.items() if own != column.key}
            self.modes[key] = replace(mode, cells=cells | ({column.key: text} if edit.as_text and text else {}))
            back.as_text = bool(shown) and column.key not in self.rows[key].sources
            back.value = shown if back.as_text else was
        self.back.append(back)

    def restore_actions(self, by_row: Mapping[str, list[doc.Action]]) -> None:
        refused = {cell.failure_mode for cell in self.refused}
        for key, actions in by_row.items():
            require_known("actions", key, self.rows, "failure mode")
            for action in actions:
                check_action(action, [key], self.factors, self.project.rating_scale)
            if key not in refused:
                self.actions[key] = [*actions, *[None] * (len(self.old_actions[key]) - len(actions))]
                self.restored.add(key)

    def lost_actions(self) -> dict[str, list[doc.Action]]:
        """All that a row had, where typing its titles again would not bring them back whole."""
        return {key: self.old_actions[key] for key, now in self.actions.items() if None in now or key in self.restored}

    def _require_the_currency(self, text: str) -> None:
        currency = self.project.settings.currency
        if currency and any(
            says_something(line) and read_amount(line[:80], currency) is None for line in text.splitlines()
        ):
            raise InputError("", f"Give a cost in {currency}, such as 2,500. Nothing is converted.")

    def _action(self, mode: doc.FailureMode, column: doc.Column, text: str) -> None:
        actions = self.actions.get(mode.key, list(self.old_actions[mode.key]))
        if column.meaning == "cost":
            self._require_the_currency(text)
        elif column.meaning == "expected":
            text = by_keys_without_units(text, self.factors.values())
        live = [place for place, action in enumerate(actions) if action]
        written_mode, changed = self.action_columns.write(mode, list(filter(None, actions)), column, text)
        for own in filter(None, changed):
            try:
                check_action(own, [mode.key], self.factors, self.project.rating_scale)
            except InputError as error:
                raise InputError("", error.reason) from None
        for place, action in zip(live, changed, strict=False):
            actions[place] = action
        self.modes[mode.key] = written_mode
        self.actions[mode.key] = actions + changed[len(live) :]

    def _value(self, column: doc.Column, text: str) -> Value | None:
        if not says_something(text):
            return None
        if (value := self.raters[column.factor].read(text[:200])) is None:
            if measure := self.factors[column.factor].measure:
                raise InputError(
                    "", f"{quoted(text)} is no amount. Give a number{measure.unit and f' in {measure.unit}'}."
                )
            raise InputError("", f"{quoted(text)} is no rating. Give {self.project.rating_scale.allowed}.")
        return value

    def _settled(self, count: CellCount, how: str) -> Value:
        scale = self.project.rating_scale
        if not (found := answer_range((r.value for r in (count.overruled if count.alone else count.ratings)), scale)):
            raise InputError("settle", "No expert has rated this, so there is nothing to settle.")
        position = half_up(found.median if how == "median" else found.most)
        return position if scale.numeric else scale.terms[position - 1]

    def _rating(self, edit: CellEdit, column: doc.Column, text: str) -> str:
        cell = edit.failure_mode, column.factor
        count = self.stages.before.cells.get(cell, CellCount([]))
        value = self._settled(count, edit.settle) if edit.settle else self._value(column, text)
        own = count.alone.rating if count.alone and count.alone.kind != "rerating" else None
        if value is None and count.ratings and not own:
            raise InputError("", "These are the experts' answers. Type a rating to settle them.")
        if value is not None or own:
            self.ratings.append(TypedRating(*cell, value))
        end = self.stages.ends.get(cell)
        # A rating of an earlier round is still there, and comes back once the new one is withdrawn.
        is_replaced = own and (
            value is None or own.round == (end.round if end else self.timeline.document.last_round())
        )
        return str(written(own.given)) if own and is_replaced else ""  # type: ignore[arg-type]

    def _after(self, key: str, column: doc.Column, text: str) -> str:
        value = self._value(column, text)
        old = self.reratings[key].values.get(column.factor) if key in self.reratings else None
        source = self.rows[key].sources.get(column.key)
        if value is None and source in ("experts", "settled", "team"):
            raise InputError("", "This comes from a round after actions. Type a rating to put in its place.")
        if value is not None or old is not None:
            self.after[key][column.factor] = value
        return str(written(old)) if old is not None and source in ("rerating", "target") else ""

    def store(self, actor: Actor) -> None:
        project = self.project
        changed = {key: mode for key, mode in self.modes.items() if mode != self.old_modes[key]}
        for row in modes_with_keys(project, changed):
            update_row(project, FAILURE_MODE_ROWS, row, changed[row.key], actor)
        moves = {key: (self.old_modes[key].item, mode.item) for key, mode in changed.items()}
        follow_items(project, {key: move for key, move in moves.items() if move[0] != move[1]}, actor)
        for key, actions in self.actions.items():
            self._store_actions(key, actions, actor)
        if self.ratings:
            store_typed(project, self.timeline, self.ratings, actor, before_actions=True)
        for key, values in self.after.items():
            self._store_rerating(key, values, actor)

    def _store_actions(self, key: str, actions: list[doc.Action | None], actor: Actor) -> None:
        project = self.project
        stored = list(ACTION_ROWS.rows(project).filter(failure_mode__key=key))
        for row, action in zip(stored, actions, strict=False):
            if action:
                update_row(project, ACTION_ROWS, row, action, actor)
            else:
                delete_row(project, ACTION_ROWS, row, actor)
        if new := list(filter(None, actions[len(stored) :])):
            require_room(project, ACTION_ROWS, len(new))
            append_rows(project, ACTION_ROWS, new, actor)

    def _store_rerating(self, key: str, typed: dict[str, Value | None], actor: Actor) -> None:
        """It counts if the row has been rated again before, or its actions are done. Otherwise it is a target."""
        project = self.project
        row = project.reratings.filter(failure_mode__key=key).first()
        is_void = bool(row and not row.confirmed and key not in self.stages.targets)
        values = {
            f: value for f, value in ((row.values if row and not is_void else {}) | typed).items() if value is not None
        }
        statuses = {action.status for action in self.actions.get(key, self.old_actions[key]) if action} - {"dropped"}
        confirmed = key not in self.stages.targets and (key in self.stages.done or statuses == {"done"})
        if row and values and not is_void:
            revise_rerating(project, row.pk, {"values": values}, typed, actor)
            return
        if row:
            remove_rerating(project, row.pk, actor)
        if values:
            add_rerating(project, {"failure_mode": key, "values": values, "confirmed": confirmed}, actor)
