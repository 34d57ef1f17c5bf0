"""Rows with the same failure mode and cause: one record over several rows, its later ratings, or a real repeat."""

import re

from fmeaweb.formats.sheets.grid import Sheet, address
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.headings import Heading, heading
from fmeaweb.formats.worksheet.rows import Record
from fmeaweb.formats.worksheet.values import stated_number
from fmeaweb.text import folded

_EXAMPLE = re.compile(r"(?i)\W*((example|beispiel|exemple|ejemplo|exemplo|示例)\s*\d?\s*([:：)–-]|$)|e\.g\.|z\. ?b\.)")


def settle_repeats(sheet: Sheet, records: list[Record], columns: list[Column], doubts: Doubts) -> list[Record]:
    if any(column.role == "expert" for column in columns):
        return records
    ratings = [column for column in columns if column.role == "rating"]
    name = next(column.index for column in columns if column.role == "name")
    kept: list[Record] = []
    first: dict[tuple[str, ...], Record] = {}
    repeats = []
    later = []
    last_row = -1
    titled = False
    for record in records:
        earlier = first.setdefault(
            tuple(folded(record.texts.get(role, "")) for role in ("item", "name", "cause")), record
        )
        titled = earlier is not record and (titled or _says_later(_titles(sheet, last_row + 1, record.row)))
        marked = titled or (earlier is not record and _says_later(_labels(sheet, record, earlier)))
        last_row = record.row
        place = address(record.row, name)
        if earlier is record:
            kept.append(record)
            if any(_EXAMPLE.match(record.texts.get(role, "")) for role in ("key", "item", "name")):
                doubts.add("example", f"{quoted(record.texts.get('name', ''))} looks like a template's example.", place)
        elif marked and not earlier.later and not any(column.expert for column in ratings):
            earlier.later = {column.factor: record.cells[column.index] for column in ratings}
            later.append(place)
        elif earlier is kept[-1] and _is_one_record(earlier, record, columns):
            _join(earlier, record, ratings, doubts)
        else:
            kept.append(record)
            apart = [
                c.index for c in columns if c.role == "ignore" and c.index < name and c.holds_text and not c.holds_codes
            ]
            alike = all(sheet.cell(record.row, c) in ("", sheet.shown(earlier.row, c)) for c in apart)
            if alike and record.texts.get("effect") == earlier.texts.get("effect"):
                repeats.append(place)
    doubts.add_for("after-guessed", later, "This repeats an earlier row, and is read as its ratings after the actions.")
    doubts.add_for("row-repeated", repeats, "This has the failure mode and cause of an earlier row. Both are ranked.")
    return kept


def _titles(sheet: Sheet, start: int, end: int) -> list[Heading]:
    lines = ([cell for cell in sheet.rows[row] if cell] for row in range(max(start, end - 6), end))
    return [heading(cells[0]) for cells in lines if len(cells) == 1]


def _labels(sheet: Sheet, record: Record, earlier: Record) -> list[Heading]:
    """Words such as "Residual" that only this row has."""
    own = (heading(cell) for cell in sheet.rows[record.row] if cell and cell not in sheet.rows[earlier.row])
    return [found for found in own if found.pure]


def _says_later(marks: list[Heading]) -> bool:
    return any(mark.has("after") and not mark.has("before") for mark in marks)


def _is_one_record(earlier: Record, record: Record, columns: list[Column]) -> bool:
    """The earlier row was left unfinished, or the RPN or all but the severity is merged over both."""
    ratings = [column for column in columns if column.role == "rating"]
    others = [record.cells[column.index] for column in ratings if column.factor != "S"]
    products = [record.cells[column.index] for column in columns if column.role == "rpn"]
    if any(cell.text and cell.row == record.row for cell in products) and any(
        earlier.cells[cell.column].text for cell in others
    ):
        return False
    unfinished = (
        bool(others)
        and not any(earlier.cells[cell.column].text for cell in others)
        and any(cell.text for cell in others)
    )
    return unfinished or any(
        cells and all(c.text and c.row < record.row for c in cells) for cells in (products, others)
    )


def _join(earlier: Record, record: Record, ratings: list[Column], doubts: Doubts) -> None:
    """The worst effect and the best control count, as is usual."""
    earlier.more_rows += [record.row, *record.more_rows]
    for role, text in record.texts.items():
        if text not in earlier.texts.get(role, ""):
            earlier.texts[role] = f"{earlier.texts.get(role, '')}\n{text}".strip()
    factors = {column.index: column.factor for column in ratings}
    for index, cell in record.cells.items():
        old = earlier.cells[index]
        if not old.text:
            earlier.cells[index] = cell
        elif index in factors and cell.text not in ("", old.text):
            values = [stated_number(each.text) for each in (old, cell)]
            if values[0] and values[1] and (values[1] < values[0]) == (factors[index] == "D"):
                earlier.cells[index] = cell
            reason = f"{quoted(earlier.texts.get('name', ''))} has two ratings of {factors[index]} for one cause"
            doubts.add(
                "two-ratings",
                f"{reason}, and {earlier.cells[index].text} is used.",
                f"{old.address} and {cell.address}",
            )
