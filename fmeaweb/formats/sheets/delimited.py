"""CSV and its kin, in the encodings and with the separators that spreadsheets save."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from engine import InputError
from fmeaweb import limits
from fmeaweb.formats.sheets.grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Sheet, guarded, unguarded

CSV = "text/csv; charset=utf-8"

Score = Callable[[Sequence[str]], int]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "mac_roman", "cp850")
_OTHERS = ("gb18030", "cp932", "cp949", "big5", "cp1251")
_OTHER_LATIN = ("cp1250", "cp1254")
_USUAL_IN_WESTERN_TEXT = set("éèêàâçôîûùäöüßñáíóúãõœåøæÉÄÖÜ°–—’“”€µ±×²³…«»\xa0")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")
_SAMPLE = 60_000
_HEADER_WITHIN = 100

csv.field_size_limit(max(csv.field_size_limit(), limits.WORKSHEET_BYTES))


def read_delimited(data: bytes, score: Score, encoding: str | None) -> Sheet:
    marked = encoding or _marked_encoding(data)
    guess = "" if marked else _guessed_encoding(data, score)
    try:
        text = data.decode(marked or guess, "strict" if marked else "replace").lstrip("\ufeff").rstrip("\0\x1a")
        text.encode()
    except LookupError:
        raise InputError("encoding", f"There is no text encoding called {encoding!r:.40}.") from None
    except UnicodeError:
        raise InputError("encoding", f"The file is not valid {marked or guess} text.") from None
    if "\0" in text or len(_CONTROLS.findall(text[:_SAMPLE])) > 5 + min(len(text), _SAMPLE) / 50:
        raise InputError("", "This is neither a workbook nor text: it holds NUL or other control characters.")
    text = _CONTROLS.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n"))
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*\n', text):
        separator = declared[1]
        text = text[declared.end() :]
    else:
        separator = _best_separator(text, score)[1]
    if text.count("\n") > 3 * MOST_ROWS or text.count(separator) > 2 * MOST_CELLS:
        raise limits.TooLargeError("", f"The file is past the limit of {MOST_ROWS:,} rows or {MOST_CELLS:,} cells.")
    return Sheet("", _rows(text, separator), separator=separator, guessed_encoding=guess)


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even = data[:2000:2].count(0)
    odd = data[1:2000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(data), 2000) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    with suppress(UnicodeError):
        data.decode()
        return "utf-8"
    return None


def _guessed_encoding(data: bytes, score: Score) -> str:
    """Headings that make sense decide. Failing that, lone accented letters mean Western text."""
    lenient = data.decode(errors="replace")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) > 3 * lenient.count("\ufffd"):
        return "utf-8"  # with a stray byte
    texts = {}
    for encoding in (*_WESTERN, *_OTHERS, *_OTHER_LATIN):
        with suppress(UnicodeError):
            texts[encoding] = data.decode(encoding)[:_SAMPLE]
    scores = {encoding: _best_separator(text, score)[0][0] for encoding, text in texts.items()}
    best = [encoding for encoding in texts if scores[encoding] == max(scores.values())]
    runs = re.findall(rb"[\x80-\xff]+", data[:_SAMPLE])
    western = [encoding for encoding in best if encoding in _WESTERN]
    if western and sum(len(run) for run in runs if len(run) > 2) <= sum(map(len, runs)) / 3:
        return max(western, key=lambda name: sum(letter in _USUAL_IN_WESTERN_TEXT for letter in texts[name]))
    import charset_normalizer

    others = [name for name in best if name not in (*_WESTERN, *_OTHER_LATIN)] or best
    match = charset_normalizer.from_bytes(data, cp_isolation=others).best()
    # A few words are valid in several scripts, and then the most used one is the best guess.
    return (
        match.encoding
        if match and (match.coherence or "gb18030" not in others or match.encoding == "cp1251")
        else others[0]
    )


def _best_separator(text: str, score: Score) -> tuple[tuple[int, int], str]:
    """A tab wins a tie, so that a list of one column keeps its commas."""

    def merit(separator: str) -> tuple[int, int]:
        rows = list(islice(csv.reader(io.StringIO(text[:_SAMPLE], newline=""), delimiter=separator), _HEADER_WITHIN))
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
