"""The tables of a PDF that only white space divides."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from fmeaweb.formats.sheets.opening.pdf_text import WORD_GAP, Line, unwrapped

FEWEST_COLUMNS = 3
Extent = tuple[float, float]


@dataclass
class Placed:
    line: Line
    page: int
    rule_above: bool  # a line is drawn between it and the text before it

    @cached_property
    def pieces(self) -> list[Line]:
        return self.line.pieces()


def blocks(lines: Sequence[Placed]) -> Iterator[Placed | list[list[str]]]:
    """The rows of each table, and each line that is in none."""
    place = 0
    while place < len(lines):
        start = next((n for n in range(place, len(lines)) if len(lines[n].pieces) >= FEWEST_COLUMNS), len(lines))
        end = _end(lines, start) if start < len(lines) else start
        while (
            place < start < len(lines)
            and len(lines[start - 1].pieces) > 1
            and _gap(*lines[start - 1 : start + 1]) < 1.5
        ):
            start -= 1
        yield from lines[place:start]
        if end - start > 1:
            yield _rows(lines[start:end])
        else:
            yield from lines[start:end]
        place = end


def _gap(above: Placed, below: Placed) -> float:
    """From top to top, in font sizes. Unknown over the end of a page."""
    return (below.line.top - above.line.top) / below.line.size if above.page == below.page else float("nan")


def _overlaps(piece: Line, extent: Extent) -> bool:
    return piece.left < extent[1] and piece.right > extent[0]


def _end(lines: Sequence[Placed], start: int) -> int:
    fullest = lines[start].pieces
    for place in range(start + 1, len(lines)):
        pieces = lines[place].pieces
        gap = _gap(lines[place - 1], lines[place])
        crossing = sum(sum(_overlaps(piece, (p.left, p.right)) for p in fullest) > 1 for piece in pieces)
        is_large = lines[place].line.size > 1.15 * lines[start].line.size
        if gap > 6 or (len(pieces) < FEWEST_COLUMNS and (is_large or (crossing and len(pieces) == 1) or gap > 3.5)):
            return place
        if len(pieces) >= len(fullest):
            fullest = pieces
    return len(lines)


def _columns(lines: Sequence[Placed]) -> list[Extent]:
    """The fullest lines set the columns. Other text widens one, or makes a new one where there is none."""
    columns: list[Extent] = []
    for placed in sorted(lines, key=lambda placed: -len(placed.pieces)):
        for piece in placed.pieces:
            touched = [extent for extent in columns if _overlaps(piece, extent)]
            if len(touched) < 2:
                columns = [extent for extent in columns if extent not in touched]
                left, right = touched[0] if touched else (piece.left, piece.right)
                columns.append((min(left, piece.left), max(right, piece.right)))
    return sorted(columns)


def _cells(placed: Placed, columns: list[Extent]) -> dict[int, list[Line]]:
    cells: dict[int, list[Line]] = {}
    for piece in placed.pieces:
        touched = [place for place, extent in enumerate(columns) if _overlaps(piece, extent)]
        words = piece.pieces(WORD_GAP) if len(touched) > 1 and len(placed.pieces) > 1 else [piece]
        for word in words:
            place = next((place for place in touched if _overlaps(word, columns[place])), touched[0])
            cells.setdefault(place, []).append(word)
    return cells


def _rows(lines: Sequence[Placed]) -> list[list[str]]:
    columns = _columns(lines)
    cells = [_cells(placed, columns) for placed in lines]
    groups: list[list[dict[int, list[Line]]]] = []
    for own, starts in zip(cells, _starts(lines, cells), strict=True):
        if starts:
            groups.append([])
        groups[-1].append(own)
    rows = [[unwrapped([p for own in group for p in own.get(c, ())]) for c in range(len(columns))] for group in groups]
    return _with_headings_over_their_cells(rows)


def _starts(lines: Sequence[Placed], cells: list[dict[int, list[Line]]]) -> Iterator[bool]:
    """Whether each line starts a row: by a rule, by a wider gap than within a cell, or by a number of its own."""
    numbers = [{c for c, own in line.items() if re.fullmatch(r"\d+([.,]\d+)?", own[0].text)} for line in cells]
    filled = Counter(column for line in cells for column in line)
    numeric = {c for c, count in Counter(c for own in numbers for c in own).items() if 2 * count >= filled[c] - 2}
    gaps = [_gap(*pair) for pair in pairwise(lines)]
    leading = min((gap for gap in gaps if gap > 0.9), default=1)
    spaced = leading > 1.6 or sum(gap > 1.12 * leading for gap in gaps) > sum(map(bool, numbers)) / 2
    ruled = sum(placed.rule_above for placed in lines[2:]) >= max(2, sum(map(bool, numbers)) / 2)
    seen = numbers[0] & numeric
    yield True
    for place, gap in enumerate(gaps, 1):
        own = numbers[place] & numeric
        new_page = lines[place].page != lines[place - 1].page
        if ruled or spaced:
            starts = lines[place].rule_above if ruled else leading > 1.6 or gap > 1.12 * leading
        else:
            starts = bool(own) or (not numeric and 0 in cells[place] and 2 * len(cells[place]) > len(filled))
        starts = starts or new_page or bool(own & seen)
        seen = own if starts else seen | own
        yield starts


def _with_headings_over_their_cells(rows: list[list[str]]) -> list[list[str]]:
    """A centred heading may stand clear of cells that keep to one side. Then each has a column that lacks the other."""
    column = 0
    while len(rows) > 1 and column < len(rows[0]) - 1:
        has = [(bool(rows[0][c]), any(row[c] and row != rows[0] for row in rows[1:])) for c in (column, column + 1)]
        if sorted(has) == [(False, True), (True, False)]:
            rows = [[*row[:column], row[column] or row[column + 1], *row[column + 2 :]] for row in rows]
        column += 1
    return rows
