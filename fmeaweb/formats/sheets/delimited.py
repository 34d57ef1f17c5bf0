"""CSV and its kin, with the separators that spreadsheets save."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from engine import InputError
from fmeaweb import limits
from fmeaweb.formats.sheets.encodings import SAMPLE
from fmeaweb.formats.sheets.grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Sheet, guarded, unguarded

CSV = "text/csv; charset=utf-8"

Score = Callable[[Sequence[str]], int]

_HEADER_WITHIN = 100

csv.field_size_limit(max(csv.field_size_limit(), limits.WORKSHEET_BYTES))


def read_delimited(text: str, score: Score) -> Sheet:
    if fenced := re.fullmatch(r"(?s)\s*```\w*\n(.*)\n```\s*", text):  # as a chat or a wiki gives it
        text = fenced[1]
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*\n', text):
        separator = declared[1]
        text = text[declared.end() :]
    else:
        separator = best_separator(text, score)[1]
    if text.count("\n") > 3 * MOST_ROWS or text.count(separator) > 2 * MOST_CELLS:
        raise limits.TooLargeError("", f"The file is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells.")
    return Sheet("", _rows(text, separator), separator=separator)


def best_separator(text: str, score: Score) -> tuple[tuple[int, int], str]:
    """A tab wins a tie, so that a list of one column keeps its commas."""

    def merit(separator: str) -> tuple[int, int]:
        rows = list(islice(csv.reader(io.StringIO(text[:SAMPLE], newline=""), delimiter=separator), _HEADER_WITHIN))
        scored = [(score([cell.strip() for cell in row[:200]]), len(row)) for row in rows]
        best = max((found for found, _ in scored), default=0)
        widths = sorted(width for found, width in scored if found == best and width)
        return best, widths[len(widths) // 2 if best == 0 else 0] if widths else 0

    return max(((merit(separator), separator) for separator in "\t;,|"), key=lambda found: found[0])


def _rows(text: str, separator: str) -> list[list[str]]:
    def parsed(**dialect: int) -> list[list[str]]:
        reader = csv.reader(io.StringIO(text), delimiter=separator, **dialect)  # type: ignore[arg-type]
        rows.clear()
        for row in reader:
            if len(rows) >= MOST_ROWS or len(row) > MOST_COLUMNS:
                raise limits.TooLargeError(
                    "", f"The file is past the limit of {MOST_ROWS:,} rows or {MOST_COLUMNS:,} columns."
                )
            rows.append([unguarded(cell.strip()) for cell in row])
        return rows

    rows: list[list[str]] = []
    try:
        return parsed(strict=True, skipinitialspace=separator != " ")
    except csv.Error:
        broken = len(rows)
    if separator in "\t|":  # pasted cells are quoted only when they hold a line break
        return parsed(quoting=csv.QUOTE_NONE)
    # A stray quote does no harm unless it swallows the lines after it.
    for number, row in enumerate(parsed(skipinitialspace=True)[broken:], broken + 1):
        if any("\n" in cell and cell.count(separator) > 1 for cell in row):
            raise InputError("", f'Row {number} opens a quotation mark (") and does not close it.')
    return rows


def csv_lines(rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """Starts with the mark by which Excel knows UTF-8."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    yield "\ufeff"
    for row in rows:
        writer.writerow(guarded(cell) if isinstance(cell, str) else cell for cell in row)
        yield buffer.getvalue()
        buffer.seek(0)
        buffer.truncate()
