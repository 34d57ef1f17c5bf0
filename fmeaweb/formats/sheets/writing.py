"""Writes workbooks in which text stays text."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Book:
    def __init__(self, top_down: bool = True, **options: Any) -> None:
        """A book that is written from the top down needs little memory, but cannot merge rows."""
        self._file = io.BytesIO()
        self.book = xlsxwriter.Workbook(self._file, {"constant_memory": top_down, "in_memory": not top_down, **options})
        line = {"valign": "top", "bottom": 1, "bottom_color": "#dde2e8"}
        styles = {
            "text": {"text_wrap": True, "num_format": "@", **line},
            "number": {"align": "center", **line},
            "fraction": {"align": "center", "num_format": "0.00##", **line},
            "input": {"bg_color": "#fdf3dc", "text_wrap": True, "num_format": "@", "border": 1, **line},
            "heading": {"bold": True, "font_color": "#ffffff", "bg_color": "#14508c", "text_wrap": True, **line},
            "title": {"bold": True, "font_size": 13},
            "note": {"font_color": "#55616f"},
        }
        self.styles = {name: self.book.add_format(style) for name, style in styles.items()}

    def sheet(self, name: str, widths: Sequence[float] = ()) -> Any:
        sheet = self.book.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def write(self, sheet: Any, row: int, cells: Iterable[Any], style: str = "", first: int = 0) -> None:
        """Rows must be written from the top down."""
        for column, cell in enumerate(cells, first):
            if cell is None or cell == "":
                sheet.write_blank(row, column, None, self.styles[style or "text"])
            elif isinstance(cell, int | float) and not isinstance(cell, bool):
                sheet.write_number(row, column, cell, self.styles[style or ("fraction" if cell % 1 else "number")])
            elif (text := str(cell)).startswith("<r>"):  # XlsxWriter would take it for its own markup
                sheet.write_rich_string(row, column, text[0], text[1], text[2:32_000], self.styles[style or "text"])
            else:
                sheet.write_string(row, column, text, self.styles[style or "text"])

    def table(self, name: str, rows: Iterable[Sequence[Any]], widths: Sequence[float], frozen: int = 0) -> Any:
        """A sheet that is one table under one header row."""
        sheet = self.sheet(name, widths)
        width = 1
        row = 0
        for row, cells in enumerate(rows):
            self.write(sheet, row, cells, "" if row else "heading")
            width = max(width, len(cells))
        sheet.set_column(len(widths), max(len(widths), width - 1), 14)
        sheet.freeze_panes(1, frozen)
        sheet.autofilter(0, 0, row, width - 1)
        sheet.repeat_rows(0)
        return sheet

    def finished(self) -> bytes:
        self.book.close()
        return self._file.getvalue()
