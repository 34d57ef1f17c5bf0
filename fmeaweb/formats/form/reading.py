"""Reads one of our forms back, with no guessing."""

from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import count

from msgspec.structs import replace

from engine import InputError
from engine.methods.rpn import multiplied_factors
from engine.scales import SCALES, Value
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import as_stated
from fmeaweb.document.columns import KINDS, columns_of, unused_key
from fmeaweb.document.decoding import convert, plain
from fmeaweb.document.keys import free_keys
from fmeaweb.document.sheet.actions import ActionColumns
from fmeaweb.document.sheet.forms import ROUNDING, TARGETS
from fmeaweb.document.sheet.texts import TextColumns, says_something
from fmeaweb.formats.form.marks import PREFIX, ColumnMark, FormMark, RowMark, digest, digests_around, unpacked
from fmeaweb.formats.sheets.grid import Sheet, address
from fmeaweb.formats.worksheet.choices import Choices
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.reading import Reading
from fmeaweb.formats.worksheet.values import Rater


def read_form(sheets: list[Sheet], choices: Choices) -> Reading | None:
    """None for any other file. If the user has chosen how to read it, it only loses its hidden column."""
    for sheet in sheets:
        for row, cells in enumerate(sheet.rows[: limits.HEADER_LINES + 10]):
            for column, text in enumerate(cells):
                if text.startswith(PREFIX) and (mark := unpacked(text, FormMark)):
                    marks = [sheet.cell(own, column) for own in range(len(sheet.rows))]
                    for line in sheet.rows:
                        line[column : column + 1] = [""] * (len(line) > column)
                    return _Reader(sheet, mark, row, marks).read() if choices == Choices(name=choices.name) else None
    return None


class _Reader:
    def __init__(self, sheet: Sheet, mark: FormMark, heading_row: int, marks: list[str]) -> None:
        self.sheet = sheet
        self.mark = mark
        self.heading_row = heading_row
        self.marks = marks
        self.doubts = Doubts()
        self.end = self._end()
        self.columns = self._columns()
        self.document = doc.Document(name=mark.name, scale=mark.scale, factors=mark.factors, failure_modes=[])
        self.document.worksheet = self.worksheet = replace(mark.worksheet, columns=list(self.columns.values()))
        if mark.multiplied not in ([], multiplied_factors([factor.key for factor in mark.factors])):
            self.document.options = {"rpn": {"factors": mark.multiplied}}
        self.texts = TextColumns(columns_of(self.document))
        self.text_keys = [c.key for c in self.columns.values() if KINDS[c.meaning].holds == "text"]
        self.actions = ActionColumns(columns_of(self.document))
        self.raters = {factor.key: Rater(factor, SCALES[mark.scale]) for factor in mark.factors}

    def _end(self) -> int:
        """Below the last of our rows, and any that were typed right under it."""
        last = max(row for row, text in enumerate(self.marks) if text.startswith(PREFIX))

        def is_a_row(row: int) -> bool:
            is_a_note = self.sheet.spans.get((row, 0), (0, 0, 0, 0))[3] > 0
            return row < len(self.sheet.rows) and any(self.sheet.rows[row]) and not is_a_note

        return next(row for row in count(last + 1) if not is_a_row(row))

    def _columns(self) -> dict[int, doc.Column]:
        """By their place in the sheet. They are known by their headings, and a renamed one by its neighbours."""
        sheet = self.sheet
        headings = [sheet.cell(self.heading_row, place) for place in range(sheet.width)]
        marks = self.mark.columns
        known: dict[int, ColumnMark] = {}
        matcher = SequenceMatcher(None, [own.heading for own in marks], list(map(digest, headings)), autojunk=False)
        for first, start, size in matcher.get_matching_blocks():
            known |= zip(range(start, start + size), marks[first:], strict=False)
        for place, heading in enumerate(headings):
            moved = [own for own in marks if own.heading == digest(heading) and own not in known.values()]
            if place not in known and heading and moved:
                known[place] = moved[0]
        for _, first, last, start, end in matcher.get_opcodes():
            renamed = [own for own in marks[first:last] if own not in known.values()]
            places = [place for place in range(start, end) if place not in known and headings[place]]
            if len(renamed) == len(places):
                known |= zip(places, renamed, strict=True)
        columns: dict[int, doc.Column] = {}
        for place, heading in enumerate(headings):
            band = sheet.shown(self.heading_row - 1, place) if self.mark.has_bands else ""
            column = doc.Column("", heading[: limits.NAME_LENGTH], band=band[: limits.NAME_LENGTH])
            if own := known.get(place):
                columns[place] = replace(
                    column, key=own.key, meaning=own.meaning, factor=own.factor, for_experts=own.for_experts
                )
            elif any(sheet.cell(row, place) for row in range(self.heading_row, self.end)):
                columns[place] = replace(column, key=unused_key(f"added-{digest(heading)}", list(columns.values())))
        return columns

    def _header(self) -> Iterator[doc.HeaderField]:
        """A value stands right behind its label, which ends in a colon."""
        sheet = self.sheet
        for row in range(1, self.heading_row - self.mark.has_bands):
            value_at = -1
            for place, text in enumerate(sheet.rows[row]):
                if text and place != value_at and text.endswith(":"):
                    value_at = sheet.spans.get((row, place), (row, place, row, place))[3] + 1
                    yield doc.HeaderField(text[:-1], sheet.cell(row, value_at))
                elif text and place != value_at:
                    yield doc.HeaderField("", text)

    def read(self) -> Reading:
        sheet = self.sheet
        self.worksheet.header = list(self._header())
        lines = ("   ".join(filter(None, cells)) for cells in sheet.rows[self.end :])
        self.worksheet.notes = [line[: limits.TEXT_LENGTH] for line in lines if line not in ("", ROUNDING, TARGETS)]
        rows = {row: unpacked(self.marks[row], RowMark) for row in range(self.heading_row + 1, self.end)}
        limits.require_within("failure_modes", len(rows), limits.FAILURE_MODES)
        spare = free_keys("M", {mark.key for mark in rows.values() if mark})
        places = {own.key: place for place, own in enumerate(self.mark.columns)}
        edited: dict[str, set[str]] = {}
        for row, mark in rows.items():
            cells = {
                column.key: sheet.shown(row, place)[: limits.TEXT_LENGTH] for place, column in self.columns.items()
            }
            if mark and mark.key not in edited and len(mark.cells) == len(places):  # a copied row is a new one
                then = {key: mark.cells[place] for key, place in places.items()}
                edited[mark.key] = {key for key, text in cells.items() if digest(text) != then.get(key)}
                self._add(row, mark, cells, edited[mark.key])
            elif any(cells.values()):
                self._add(row, RowMark(next(spare), [], [], False), cells, set())
        around = digests_around(self.worksheet.header, self.worksheet.notes)
        edited[""] = {name for own, name in around if own not in self.mark.surroundings}
        if self.document.ratings:
            self.document.experts = [doc.Expert("E1", doc.TEAM, team=True)]
        self.document.worksheet = convert(plain(self.worksheet), doc.Worksheet)
        return Reading([sheet.name], document=self.document, doubts=self.doubts, edited=edited)

    def _add(self, row: int, mark: RowMark, cells: dict[str, str], edited: set[str]) -> None:
        numbers: dict[str, dict[str, Value]] = {"rating": {}, "after": {}}
        kept = {key: text for key, text in cells.items() if key in self.actions.keys and text}
        for place, column in self.columns.items():
            text = cells[column.key]
            if KINDS[column.meaning].holds != "rating" or not text or column.factor not in self.raters:
                continue
            if (value := self.raters[column.factor].read(text)) is not None:
                numbers[column.meaning][column.factor] = value
            else:
                kept[column.key] = text
                if says_something(text):
                    reason = f"{quoted(text)} is no rating on the {self.mark.scale} scale."
                    self.doubts.add("unreadable-rating", reason, address(row, place))
        mode = self.texts.write(doc.FailureMode(mark.key, cells=kept), {key: cells[key] for key in self.text_keys})
        if len(mode.name) > limits.NAME_LENGTH:
            raise InputError("", f"Row {row + 1}: a failure mode's name can have {limits.NAME_LENGTH:,} characters.")
        document = self.document
        document.failure_modes.append(convert(plain(mode), doc.FailureMode))
        measures = document.measures()
        document.ratings += [
            as_stated(doc.Rating("E1", mode.key, key, value), key in measures)
            for key, value in numbers["rating"].items()
        ]
        actions = self.actions.as_several(mode.key, cells, len(mark.actions))
        kinds = mark.actions if len(mark.actions) == len(actions) else [action.kind for action in actions]
        document.actions += [
            convert(plain(a) | {"kind": kind}, doc.Action) for a, kind in zip(actions, kinds, strict=True)
        ]
        typed = {
            column.factor for column in self.columns.values() if column.meaning == "after" and column.key in edited
        }
        changed = {f: value for f, value in numbers["after"].items() if f in typed or value != numbers["rating"].get(f)}
        if numbers["after"]:
            document.reratings.append(doc.Rerating(mode.key, changed or numbers["after"], mark.confirmed))
