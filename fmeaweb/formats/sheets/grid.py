import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

Span = tuple[int, int, int, int]  # top, left, bottom, right; counted from 0

MOST_CELLS = 6_000_000
MOST_ROWS = 500_000
MOST_COLUMNS = 16_384
CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]")


@dataclass
class Sheet:
    """Every cell is trimmed text: a number as 7.5, a date as 2025-10-02, an error as #VALUE!."""

    name: str
    rows: list[list[str]]
    merged: list[Span] = field(default_factory=list)
    hidden: bool = False
    separator: str = ""  # of a text file
    guessed_encoding: str = ""
    encodings: list[tuple[str, str, str]] | None = None  # of a text file: the likely ones, if it states none
    kind: Literal["sheet", "table", "list"] = "sheet"  # the last two are a document's; a list has lines "Label: text"
    titles: list[str] = field(default_factory=list)  # the document's headings above it, the nearest last
    section: int = 0  # equal for all that stands under one heading
    warnings: list[str] = field(default_factory=list)

    def cell(self, row: int, column: int) -> str:
        cells = self.rows[row] if 0 <= row < len(self.rows) else ()
        return cells[column] if 0 <= column < len(cells) else ""

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @cached_property
    def spans(self) -> dict[tuple[int, int], Span]:
        """The merged range that each cell lies in."""
        spans: dict[tuple[int, int], Span] = {}
        for span in self.merged:
            top, left, bottom, right = span
            if self.cell(top, left) and len(spans) < MOST_CELLS // 3:
                # A title may be merged across every column that a sheet can have.
                columns = range(left, min(right, self.width - 1, left + 250) + 1)
                for row in range(top, min(bottom, len(self.rows) - 1, top + 5000) + 1):
                    spans.update(dict.fromkeys(((row, column) for column in columns), span))
        return spans

    def shown(self, row: int, column: int) -> str:
        """What a reader sees at this place, which may be part of a merged cell."""
        span = self.spans.get((row, column))
        return self.cell(span[0], span[1]) if span else self.cell(row, column)


def letters(column: int) -> str:
    """XlsxWriter has this too, but every reader's process would then load it."""
    before, last = divmod(column, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


# Spreadsheets run text that starts like a formula, unless an apostrophe comes first.
_LIKE_A_FORMULA = re.compile(r"'*\s*[=+\-@]")


def guarded(text: str) -> str:
    return f"'{text}" if _LIKE_A_FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _LIKE_A_FORMULA.match(text) else text
