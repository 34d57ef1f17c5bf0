"""Workbooks. Their stored values are read, and nothing in them is run.

calamine reads an error as a blank, and a blank can mean "as above", so the errors are looked up in the XML.
"""

import datetime as dt
import io
import posixpath
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any
from xml.etree import ElementTree
from xml.parsers import expat

import python_calamine

from fmeaweb.formats.sheets.grid import CONTROLS, MOST_CELLS, Sheet
from fmeaweb.formats.sheets.opening.refusals import RefusedError, checked_archive

NO_VALUE = "#NOT-CALCULATED"

Errors = dict[tuple[int, int], str]

_ERROR = re.compile(rb'<(?:\w+:)?c\b([^>]*\bt="e"[^>]*)(?<!/)>.{0,9000}?<(?:\w+:)?v>([^<]*)', re.DOTALL)
_UNCALCULATED = re.compile(
    rb"<(?:\w+:)?c\b([^>]*)(?<!/)><(?:\w+:)?f\b[^>]*(?:/>|>[^<]*</(?:\w+:)?f>)(?:<v ?/>|<v></v>)?</(?:\w+:)?c>"
)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value and CONTROLS.sub(" ", value).replace("\r\n", "\n").strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return f"{value:.15g}"
    if isinstance(value, dt.datetime) and value.time() == dt.time():
        return str(value.date())
    return str(value)


def _sheet(name: str, rows: Iterable[Iterable[Any]], merged: list, hidden: bool, errors: Errors) -> Sheet:
    texts = [[_text(value) for value in row] for row in rows]
    for (row, column), error in errors.items():
        if row < len(texts) and column < 16_384:
            texts[row] += [""] * (column + 1 - len(texts[row]))
            texts[row][column] = error
    for cells in texts:
        while cells and not cells[-1]:
            cells.pop()
    return Sheet(_text(name), texts, merged, hidden)


def _by_calamine(data: bytes, errors: dict[str, Errors], merged: dict[str, list]) -> Iterator[Sheet]:
    book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ == python_calamine.SheetTypeEnum.WorkSheet:
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end and (sheet.end[0] + 1) * (sheet.end[1] + 1) > 4 * MOST_CELLS:
                raise RefusedError("too-large")
            spans = merged.get(about.name) or [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
            hidden = about.visible != python_calamine.SheetVisibleEnum.Visible
            yield _sheet(about.name, sheet.to_python(skip_empty_area=False), spans, hidden, errors.get(about.name, {}))


def _place(attributes: bytes) -> tuple[int, int] | None:
    if not (found := re.search(rb'\br="([A-Z]{1,3})(\d+)"', attributes)):
        return None
    return int(found[2]) - 1, sum((letter - 64) * 26**power for power, letter in enumerate(found[1][::-1])) - 1


def read_xlsx(data: bytes) -> Iterator[Sheet]:
    archive = checked_archive(data)
    errors = {}
    names = {name.lower(): name for name in archive.namelist()}
    links = ElementTree.fromstring(archive.read(names["xl/_rels/workbook.xml.rels"]))
    targets = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/").lower() for link in links}
    for sheet in ElementTree.fromstring(archive.read(names["xl/workbook.xml"])).iterfind(".//{*}sheet"):
        target = targets.get(next((value for key, value in sheet.items() if key.endswith("}id")), None))
        if target in names:
            xml = archive.read(names[target])
            found = [(cell, text.decode()) for cell, text in _ERROR.findall(xml)] if b't="e"' in xml else []
            # A formula whose result is text may rightly be empty.
            found += [(cell, NO_VALUE) for cell in _UNCALCULATED.findall(xml) if b't="str"' not in cell]
            errors[sheet.get("name", "")] = {place: text for cell, text in found if (place := _place(cell))}
    return _by_calamine(data, errors, {})


class _OdsMarks:
    """Finds the merged cells and the errors, which calamine does not give for this format."""

    def __init__(self) -> None:
        self.errors: dict[str, Errors] = {}
        self.merged: dict[str, list] = {}
        self.name = ""
        self.row = 0
        self.next_row = 0
        self.column = 0

    def start(self, tag: str, given: dict[str, str]) -> None:
        def number(name: str) -> int:
            return int(given.get(f"table:number-{name}", 1))

        if tag == "table:table":
            self.name = given.get("table:name", "")
            self.next_row = 0
            self.errors[self.name] = {}
            self.merged[self.name] = []
        elif tag == "table:table-row":
            self.row = self.next_row
            self.next_row = self.next_row + number("rows-repeated")
            self.column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            row = self.row
            column = self.column
            high = number("rows-spanned")
            wide = number("columns-spanned")
            self.column += number("columns-repeated")
            if high * wide > 1:
                self.merged[self.name].append((row, column, row + high - 1, column + wide - 1))
            if given.get("calcext:value-type") == "error":
                self.errors[self.name].update({(row, at): "#ERROR" for at in range(column, self.column)})


def read_ods(data: bytes) -> Iterator[Sheet]:
    archive = checked_archive(data)
    marks = _OdsMarks()
    parser = expat.ParserCreate()
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise RefusedError("encrypted")
    parser.StartElementHandler = marks.start
    parser.ParseFile(archive.open("content.xml"))
    return _by_calamine(data, marks.errors, marks.merged)


def read_xls(data: bytes) -> Iterator[Sheet]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except xlrd.XLRDError as error:
        raise RefusedError("encrypted" if "encrypted" in str(error) else "damaged") from None

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            with suppress(OverflowError):
                return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    for sheet in book.sheets():
        spans = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
        yield _sheet(sheet.name, (map(value, row) for row in sheet.get_rows()), spans, bool(sheet.visibility), {})
