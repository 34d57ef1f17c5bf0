"""Collects a document's tables as sheets, each with the headings that it stands under."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import Literal, NamedTuple

from fmeaweb.formats.sheets.grid import CONTROLS, MOST_CELLS, MOST_COLUMNS, Sheet, Span
from fmeaweb.formats.sheets.opening.refusals import RefusedError

LONGEST_TITLE = 200
LOWEST_LEVEL = 9  # of a caption, or of a line in bold
_LABELLED = re.compile(r"[-•*\s]*([^:：\n]{0,40}[^:：\d\s])\s*[:：](?!//)\s*(.*)")
_A_SCALE = re.compile(r"\b(\d{1,2}|[A-E]|IV|I{1,3})( *[=:(–-] *|\. )[^\W\d]|[^\W\d] *(= *|\()\d{1,2}\b")
_BETWEEN_LABELS = re.compile(r"\s+[|·•]\s+(?=[^:：|·•]{1,30}[:：])|(?<=\d)[,;]\s+(?=[^\W\d][^:：,;]{0,20}[:：])")


class Cell(NamedTuple):
    text: str
    high: int = 1
    wide: int = 1


def tidy(text: str) -> str:
    lines = (" ".join(line.split()) for line in CONTROLS.sub(" ", text).split("\n"))
    return "\n".join(filter(None, lines)).encode(errors="replace").decode()


def laid_out(lines: list[list[Cell]]) -> tuple[list[list[str]], list[Span]]:
    """Each cell takes the next place that no cell above it covers."""
    rows = []
    merged = []
    covered_until: dict[int, int] = {}
    size = 0
    for row, cells in enumerate(lines):
        texts: list[str] = []
        for cell in cells:
            while covered_until.get(len(texts), -1) >= row:
                texts.append("")
            bottom = min(row + cell.high, len(lines)) - 1
            columns = range(len(texts), len(texts) + cell.wide)
            if bottom > row or cell.wide > 1:
                merged.append((row, columns[0], bottom, columns[-1]))
                covered_until.update(dict.fromkeys(columns, bottom))
            texts += [cell.text, *[""] * (cell.wide - 1)]
            if len(texts) > MOST_COLUMNS or size + len(texts) > MOST_CELLS:
                raise RefusedError("too-large")
        size += len(texts)
        rows.append(texts)
    return rows, merged


class Outline:
    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._titles: dict[int, str] = {}
        self._section = 0
        self._tables = 0

    def heading(self, text: str, level: int) -> None:
        if text := " ".join(tidy(text).split())[:LONGEST_TITLE]:
            self._titles = {above: title for above, title in self._titles.items() if above < level} | {level: text}
            self._section += level < LOWEST_LEVEL or not text.endswith((":", "："))

    def prose(self, text: str) -> None:
        """Only lines such as "Severity: 8", and those that may explain a scale, are of use."""
        for line in tidy(text).split("\n"):
            for part in _BETWEEN_LABELS.split(line):
                if labelled := _LABELLED.fullmatch(part):
                    self._list().rows.append(list(labelled.groups()))
                elif _A_SCALE.search(part):
                    self._list().rows += [
                        ["", sentence] for sentence in re.split(r"(?<=[^\d\s][.;]|\d\.) +(?=[A-Z][a-z]+ [^=])", part)
                    ]
                elif part and self._in_a_list() and not (last := self.sheets[-1].rows[-1])[1]:
                    last[1] = part

    def table(self, rows: Iterable[Iterable[str]], merged: Iterable[Span] = (), struck: Iterable[str] = ()) -> None:
        texts = [[tidy(cell) for cell in row] for row in rows]
        for cells in texts:
            while cells and not cells[-1]:
                cells.pop()
        if not any(texts):
            return
        self._tables += 1
        sheet = self._add(f"Table {self._tables}", "table")
        sheet.name = ": ".join([sheet.name, *(title[:60].strip() for title in sheet.titles[-1:])])
        sheet.rows = texts
        sheet.merged = list(merged)
        sheet.warnings = [f"The row “{tidy(text)[:60]}” is struck through, and is left out." for text in struck]

    def _in_a_list(self) -> bool:
        return bool(self.sheets) and (self.sheets[-1].kind, self.sheets[-1].section) == ("list", self._section)

    def _list(self) -> Sheet:
        return self.sheets[-1] if self._in_a_list() else self._add("", "list")

    def _add(self, name: str, kind: Literal["table", "list"]) -> Sheet:
        self.sheets.append(Sheet(name, [], kind=kind, titles=list(self._titles.values()), section=self._section))
        return self.sheets[-1]


def without_slivers(rows: list[list[str]], cells: list[Span]) -> tuple[list[list[str]], list[Span]]:
    """Borders that do not quite line up make columns in which no cell has text. Those go. Returns the merged cells."""
    kept = sorted({column for row in rows for column, text in enumerate(row) if text.strip()})
    moved = (
        (top, bisect_left(kept, left), bottom, bisect_right(kept, right) - 1) for top, left, bottom, right in cells
    )
    merged = [span for span in moved if span[3] > span[1] or (span[3] == span[1] and span[2] > span[0])]
    return [[row[column] if column < len(row) else "" for column in kept] for row in rows], merged
