"""A form as a workbook of one sheet."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import Any

from msgspec.structs import replace
from xlsxwriter.utility import xl_rowcol_to_cell

from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS
from fmeaweb.document.sheet.forms import LaidOut, lay_out
from fmeaweb.document.sheet.view import SheetRow, SheetView
from fmeaweb.formats.form.marks import ColumnMark, FormMark, RowMark, digest, digests_around, packed
from fmeaweb.formats.form.measures import is_narrow, lines_in, widths_of
from fmeaweb.formats.sheets.writing import Book

LINE = 15  # points
TALLEST = 409
_PAPER_CODES = {"A4": 9, "A3": 8}
_LABEL_WIDTH, _VALUE_WIDTH = 18, 32
_BOXED = {
    "font_name": "Arial",
    "font_size": 11,
    "border": 1,
    "border_color": "#7d8896",
    "valign": "top",
    "text_wrap": True,
}
_HEADING = _BOXED | {"bold": True, "bg_color": "#e9ecf0", "align": "center", "valign": "vcenter", "num_format": "@"}
_STYLES = {
    "title": {"font_name": "Arial", "font_size": 16, "bold": True, "valign": "vcenter"},
    "label": _BOXED | {"bold": True, "bg_color": "#f5f6f8", "num_format": "@"},
    "band": _HEADING | {"bg_color": "#d5dfec"},
    "heading": _HEADING,
    "upright": _HEADING | {"rotation": 90},
    "text": _BOXED | {"num_format": "@"},
    "short": _BOXED | {"num_format": "@", "align": "center"},
    "number": _BOXED | {"align": "center"},
    "target": _BOXED | {"align": "center", "italic": True},
    "note": {"font_name": "Arial", "font_size": 11, "valign": "top", "text_wrap": True, "num_format": "@"},
}


def write_form(view: SheetView, layout: str, paper: str | None = None, edition: str = "") -> bytes:
    """`edition` says which revision it is."""
    return _Writer(view, lay_out(view, layout), paper).write(edition)


class _Writer:
    def __init__(self, view: SheetView, form: LaidOut, paper: str | None) -> None:
        self.view = view
        self.form = form
        self.widths, self.paper = widths_of(form, paper)
        self.narrow = [is_narrow(form, place) for place in range(len(form.columns))]
        self.last = len(form.columns) - 1
        # Widths are counted in the default font, so it must be one that every program has.
        self.book = Book(top_down=False, default_format_properties={"font_name": "Arial", "font_size": 10})
        self.book.styles |= {name: self.book.book.add_format(style) for name, style in _STYLES.items()}
        self.sheet = self.book.sheet("FMEA", self.widths)

    def write(self, edition: str) -> bytes:
        sheet = self.sheet
        self._put(0, 0, " · ".join(filter(None, [self.form.title, edition])), "title", right=self.last)
        sheet.set_row(0, 28)
        top = self._header() + 1
        first = self._headings(top)
        self._rows(first)
        end = first + len(self.form.rows)
        for note in self.form.notes:
            end += 1
            self._put(end, 0, note, "note", right=self.last)
            sheet.set_row(end, min(TALLEST, LINE * lines_in(note, sum(self.widths))))
        sheet.set_column(self.last + 1, self.last + 1, None, None, {"hidden": True})
        sheet.set_paper(_PAPER_CODES[self.paper])
        sheet.set_margins(0.3, 0.3, 0.4, 0.5)
        sheet.set_footer("&R&8&P / &N", {"margin": 0.25})
        sheet.print_area(0, 0, end, self.last)
        sheet.repeat_rows(top, first - 1)
        sheet.hide_gridlines(2)
        if first < 9:  # a taller frozen part would leave no room to scroll
            sheet.freeze_panes(first, 0)
        return self.book.finished()

    def _put(self, row: int, column: int, value: Any, style: str, bottom: int = 0, right: int = 0) -> None:
        if bottom > row or right > column:
            self.sheet.merge_range(row, column, max(row, bottom), max(column, right), "", self.book.styles[style])
        self.book.write(self.sheet, row, [value], style, column)

    def _places(self) -> Iterator[tuple[int, int, int]]:
        """For each label and value of a line: the first column, that of the value, and the last."""
        cuts = [0]
        for place in range(1, self.last + 2):
            if sum(self.widths[cuts[-1] : place]) >= (_LABEL_WIDTH if len(cuts) % 2 else _VALUE_WIDTH):
                cuts.append(place)
        cuts = cuts[: len(cuts) - 1 + len(cuts) % 2] if len(cuts) > 2 else [0, 1, 0]
        cuts[-1] = max(2, self.last + 1)
        for start in range(0, len(cuts) - 1, 2):
            yield cuts[start], cuts[start + 1], cuts[start + 2] - 1

    def _header(self) -> int:
        """Returns the row below it."""
        places = list(self._places())
        fields = self.form.header
        starts = range(0, len(fields), len(places))
        for row, start in enumerate(starts, 1):
            lines = 1
            for field, (left, middle, right) in zip(fields[start:], places, strict=False):
                if field.label:
                    self._put(row, left, f"{field.label}:", "label", right=middle - 1)
                first = middle if field.label else left
                self._put(row, first, field.value, "text", right=right)
                lines = max(lines, lines_in(field.label + ":", 0.85 * sum(self.widths[left:middle])))
                lines = max(lines, lines_in(field.value, sum(self.widths[first : right + 1])))
            self.sheet.set_row(row, min(TALLEST, LINE * lines + 2))
        self.sheet.set_row(len(starts) + 1, 6)
        return len(starts) + 1

    def _headings(self, row: int) -> int:
        """Returns the row below them."""
        form = self.form
        if has_bands := any(column.band for column in form.columns):
            left = 0
            lines = 1
            for band, count in form.bands():
                self._put(row, left, band, "band", right=left + count - 1)
                lines = max(lines, lines_in(band, 0.85 * sum(self.widths[left : left + count])))
                left += count
            self.sheet.set_row(row, min(TALLEST, LINE * lines + 3))
            row += 1
        height = 2.0 * LINE
        for place, column in enumerate(form.columns):
            upright = self.narrow[place] and len(column.heading) > 3
            self._put(row, place, column.heading, "upright" if upright else "heading")
            longest = max([*map(len, column.heading.split()), (len(column.heading) + 3) // 2 + 3])
            height = max(
                height, 7.2 * longest if upright else LINE * lines_in(column.heading, 0.85 * self.widths[place])
            )
        self.sheet.set_row(row, min(TALLEST, height + 4))
        columns = [ColumnMark(digest(c.heading), c.key, c.meaning, c.factor, c.for_experts) for c in form.columns]
        view = self.view
        rest = replace(view.worksheet, header=[], columns=[], notes=[])
        surroundings = [own for own, _ in digests_around(form.header, view.worksheet.notes)]
        mark = FormMark(view.name, view.scale, view.factors, rest, columns, has_bands, surroundings, view.multiplied)
        self.sheet.write_string(row, self.last + 1, packed(mark))
        return row + 1

    def _rows(self, first: int) -> None:
        form = self.form
        lines = [1.0] * len(form.rows)
        tops = [0] * len(form.columns)  # the row in which each column's present cell starts
        ends = [0] * len(form.columns)
        for number, (row, cells) in enumerate(zip(self.view.rows, form.rows, strict=True)):
            for place, text in enumerate(cells):
                if number >= ends[place]:
                    tops[place], ends[place] = number, number + form.merged.get((number, place), 1)
                    self._cell(first + number, place, text, row, first + ends[place] - 1)
                    share = lines_in(text, self.widths[place]) / (ends[place] - number) if text else 1
                    lines[number : ends[place]] = [max(own, share) for own in lines[number : ends[place]]]
            self._formulas(first + number, cells, row, [first + top for top in tops])
            self.sheet.set_row(first + number, min(TALLEST, (LINE - 1) * lines[number] + 3))
            mark = RowMark(row.key, list(map(digest, cells)), row.actions, self._is_confirmed(row))
            self.sheet.write_string(first + number, self.last + 1, packed(mark))

    def _is_confirmed(self, row: SheetRow) -> bool:
        sources = {row.sources.get(column.key) for column in self.form.columns if column.meaning == "after"}
        return "target" not in sources and sources != {None}

    def _style(self, column: doc.Column, row: SheetRow) -> str:
        is_target = column.meaning.startswith("after") and "target" in row.sources.values()
        return "target" if is_target else "number"

    def _cell(self, at: int, place: int, text: str, row: SheetRow, bottom: int) -> None:
        column = self.form.columns[place]
        if KINDS[column.meaning].holds in ("rating", "computed"):
            self._put(at, place, _number(text), self._style(column, row), bottom)
        else:
            self._put(at, place, text, "short" if self.narrow[place] else "text", bottom)

    def _formulas(self, at: int, cells: Sequence[str], row: SheetRow, tops: Sequence[int]) -> None:
        columns = self.form.columns
        for place, column in enumerate(columns):
            if not (stage := {"rpn": "rating", "after-rpn": "after"}.get(column.meaning)):
                continue
            parts = [p for p, own in enumerate(columns) if own.meaning == stage and own.factor in self.view.multiplied]
            complete = all(isinstance(_number(cells[part]), float) for part in parts)
            if (
                len(parts) == len(self.view.multiplied)
                and self.view.scale.startswith("1-")
                and not any(factor.measure for factor in self.view.factors if factor.key in self.view.multiplied)
                and (complete or not cells[place])
            ):
                addresses = [xl_rowcol_to_cell(tops[part], part) for part in parts]
                formula = "*".join(addresses)
                value = math.prod(float(cells[part]) for part in parts) if complete else ""
                value = int(value) if complete and not float(value) % 1 else value
                if not complete:
                    formula = f'IF(COUNT({",".join(addresses)})={len(parts)},{formula},"")'
                self.sheet.write_formula(at, place, f"={formula}", self.book.styles[self._style(column, row)], value)


def _number(text: str) -> float | str:
    return float(text) if re.fullmatch(r"[1-9][0-9]{0,12}(\.[0-9]{1,2})?", text) else text
