"""Reads a log of failures from a spreadsheet: what failed, and perhaps a count, a date and a downtime."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.dates import day_comes_first, read_date
from fmeaweb.document.decoding import convert
from fmeaweb.formats.sheets.files import open_sheets
from fmeaweb.formats.sheets.grid import Sheet, address, letters
from fmeaweb.formats.worksheet.doubts import quoted
from fmeaweb.formats.worksheet.headings import fold
from fmeaweb.formats.worksheet.values import number

# A heading takes the first meaning that fits it.
_MEASURES = {
    "downtime": r"down ?time|duration|outage|hours|minutes|stoppage|stillstand|ausfallzeit|dauer|duree|duracion|停机",
    "count": r"count|quantity|qty|(number|no\.?|#) of|frequency|occurrences|times|^failures$|^n$|anzahl|cantidad|次数",
    "date": r"date|^when|^day$|^time|datum|fecha|日期",
}
_WHAT = (
    r"what|failure mode|weak point",
    r"fail|fault|defect|problem|fehler|storung|panne|defaillance|fall[ao]|falha|故障",
    r"component|part|item|equipment|asset|machine|category|bauteil|composant|部件",
    r"description|cause|name|event|reason",
)
_HOURS = {r"\bmin": 1 / 60, r"\b(days?|tage)\b": 24, r"\b(s|secs?|seconds)\b": 1 / 3600}


def _columns(cells: Sequence[str]) -> dict[str, int]:
    found: dict[str, int] = {}
    free = {column: fold(cell).replace("_", " ") for column, cell in enumerate(cells) if 0 < len(cell) < 40}
    for column, text in list(free.items()):
        if meaning := next(
            (name for name, words in _MEASURES.items() if re.search(rf"(?<![a-z])({words})", text)), None
        ):
            found.setdefault(meaning, column)
            del free[column]
    named = (
        c
        for words in _WHAT
        for c, text in free.items()
        if re.search(words, text) and not re.search(r"\b(id|no|code)\b", text)
    )
    if (column := next(named, next(iter(free), None) if found else None)) is not None:  # type: ignore[assignment]
        found["what"] = column
    return found


def _score(cells: Sequence[str]) -> int:
    return 0 if any(number(cell) is not None or read_date(cell) for cell in cells) else len(_columns(cells))


def _header(sheets: list[Sheet]) -> tuple[Sheet, int]:
    """Below a one-column header, a failure's own name may hold such words, so the first row wins a tie."""
    places = [(sheet, row) for sheet in sheets for row, cells in enumerate(sheet.rows[:30]) if any(cells)]
    best = max(places, key=lambda place: _score(place[0].rows[place[1]]), default=None)
    if best is None or "what" not in (found := _columns(best[0].rows[best[1]])) or not _score(best[0].rows[best[1]]):
        raise InputError("", "No header was found. Start with one such as: What failed, Count, Date, Downtime.")
    title = fold(best[0].cell(best[1], found["what"]))
    if len(found) == 1 and not re.fullmatch(
        rf"({'|'.join(_WHAT)})\w*( (failed|mode|type|name|description))?\W*", title
    ):
        raise InputError("", f"{quoted(title)} does not look like a heading. Start the list with: What failed.")
    return best


def _count(text: str) -> int | None:
    found = number(re.sub(r"(?<=\d)[,. \xa0\u202f'](?=\d{3}\b)", "", text))
    return int(found) if found is not None and 0 <= found <= 1e9 and found.is_integer() else None


def _hours(text: str, unit: float, separator: str) -> float | None:
    if clock := re.fullmatch(r"(?:(\d{1,5}) days?, )?(\d{1,6}):(\d\d)(?::(\d\d))?", text):
        return sum(int(part or 0) * size for part, size in zip(clock.groups(), (24, 1, 1 / 60, 1 / 3600), strict=True))
    if both := re.fullmatch(r"(\d{1,3}(?:([,. \xa0\u202f'])\d{3})+)(?!\2)[,.](\d+)", text):
        text = re.sub(r"\D", "", both[1]) + "." + both[3]
        separator = ""
    grouped = re.fullmatch(r"[1-9]\d{0,2}([,.])\d{3}", text)
    if grouped and separator and grouped[1] != {";": ",", ",": "."}.get(separator):
        return None  # a thousand, or one and a bit
    found = number(text.removesuffix("h") if unit == 1 else text)
    return found * unit if found is not None and 0 <= found * unit <= 1e12 else None


def read_log(data: bytes, what_column: str = "") -> tuple[list[doc.LogEntry], list[str]]:
    """The entries, and what the reader should be told about how they were read."""
    sheet, top = _header(open_sheets(data, _score))
    columns = _columns(sheet.rows[top])
    header = sheet.rows[top]
    if what_column:
        named = [
            c for c, title in enumerate(header) if what_column.casefold() in (title.casefold(), letters(c).lower())
        ]
        if not named:
            raise InputError("what_column", f"There is no column {quoted(what_column)}.")
        columns = {name: column for name, column in columns.items() if column != named[0]} | {"what": named[0]}
    notes = ["Read " + ", ".join(f"{quoted(header[column])} as {name}" for name, column in columns.items()) + "."]
    if sheet.guessed_encoding:
        notes.append(f"The file is read as {sheet.guessed_encoding}. If the names look wrong, save it as UTF-8.")
    rows = [row for row in range(top + 1, len(sheet.rows)) if any(sheet.rows[row]) and sheet.rows[row] != header]
    limits.require_within("failure_log", len(rows), limits.LOG_ENTRIES)
    title = fold(sheet.cell(top, columns.get("downtime", -1)))
    unit = next((size for words, size in _HOURS.items() if re.search(words, title.replace("_", " "))), 1)
    order = day_comes_first(sheet.cell(row, columns.get("date", -1)) for row in rows)
    readers: dict[str, tuple[Callable[[str], Any], str]] = {
        "count": (_count, "a whole number"),
        "downtime": (
            lambda text: _hours(text, unit, sheet.separator),
            "a duration such as 1.5 or 1:30, with no thousands mark",
        ),
    }
    entries = []
    undated = []
    for row in rows:
        what = sheet.shown(row, columns["what"])
        if re.fullmatch(r"(?i)(grand )?(totals?|sum|summe):?", next(filter(None, sheet.rows[row]))):
            notes.append(f"Row {row + 1} is a total, and is left out.")
            continue
        if not what or len(what) > limits.NAME_LENGTH or (any(sheet.rows[row][len(header) :]) and sheet.separator):
            reason = "does not say what failed" if not what else "is longer than the header, or than a name can be"
            raise InputError("", f"{address(row, columns['what'])}: The row {reason}.")
        entry: dict[str, Any] = {"what": what}
        for name, (read, wanted) in readers.items():
            if text := sheet.cell(row, columns.get(name, -1)):
                if (value := read(text)) is None:
                    raise InputError("", f"{address(row, columns[name])}: {quoted(text)} is not {wanted}.")
                entry[name] = value
        if text := sheet.shown(row, columns.get("date", -1)):
            entry["date"] = read_date(text, order)
            if entry["date"] is None:
                undated.append(address(row, columns["date"]))
        entries.append(convert(entry, doc.LogEntry))
    if undated:
        notes.append(
            f"{len(undated):,} of the dates, from {undated[0]} on, are unclear and left out. Write them as 2025-03-31."
        )
    return entries, notes
