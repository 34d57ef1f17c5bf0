"""The tables of a PDF that only white space divides."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from fmeaweb.formats.sheets.grid import Span
from fmeaweb.formats.sheets.opening.pdf_text import WORD_GAP, Line, is_the_rest, joined, unwrapped

FEWEST_COLUMNS = 3
Extent = tuple[float, float]


@dataclass
class Placed:
    line: Line
    page: int
    rules_above: list[Extent]  # drawn between it and the text before it

    @cached_property
    def pieces(self) -> list[Line]:
        return self.line.pieces()


def blocks(lines: Sequence[Placed]) -> Iterator[Placed | tuple[list[list[str]], list[Span]]]:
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
        is_apart = gap > 3.5 and pieces[0].left < fullest[0].right
        if gap > 8 or (len(pieces) < FEWEST_COLUMNS and (is_large or (crossing and len(pieces) == 1) or is_apart)):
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


def _rows(lines: Sequence[Placed]) -> tuple[list[list[str]], list[Span]]:
    """And the merged cells: a rule that leaves a column out shows that its cell goes on."""
    columns = _columns(lines)
    cells = [_cells(placed, columns) for placed in lines]
    firsts = [place for place, starts in enumerate(_starts(lines, cells)) if starts]
    rows: list[list[str]] = []
    spans: dict[tuple[int, int], int] = {}  # by its top and column, the last row of each merged cell
    tops = [0] * len(columns)
    new_page = False
    for first, end in pairwise([*firsts, len(lines)]):
        row = [unwrapped([piece for own in cells[first:end] for piece in own.get(c, ())]) for c in range(len(columns))]
        new_page |= bool(rows) and lines[first].page != lines[first - 1].page
        if row in rows[:3] and not any(map(str.isdigit, row)):
            continue
        is_cut = new_page and is_the_rest(rows, row)
        rules = [] if new_page else lines[first].rules_above
        ruled = [any(start < sum(extent) / 2 < stop for start, stop in rules) for extent in columns]
        for column, text in enumerate(row):
            if is_cut or (len(rows) > 1 and sum(ruled) > 2 and not ruled[column]):
                rows[tops[column]][column] = joined(rows[tops[column]][column], text)
                spans[tops[column], column] = len(rows) - is_cut
                row[column] = ""
            else:
                tops[column] = len(rows)
        rows += [] if is_cut else [row]
        new_page = False
    merged = [(top, column, bottom, column) for (top, column), bottom in spans.items() if bottom > top]
    return (rows, merged) if merged else (_with_headings_over_their_cells(rows), [])


def _starts(lines: Sequence[Placed], cells: list[dict[int, list[Line]]]) -> Iterator[bool]:
    """Whether each line starts a row: by a rule, by a wider gap than within a cell, or by a number of its own."""
    numbers = [{c for c, own in line.items() if re.fullmatch(r"\d+([.,]\d+)?", own[0].text)} for line in cells]
    filled = Counter(column for line in cells for column in line)
    numeric = {c for c, count in Counter(c for own in numbers for c in own).items() if 2 * count >= filled[c] - 2}
    gaps = [_gap(*pair) for pair in pairwise(lines)]
    leading = min((gap for gap in gaps if gap > 0.9), default=1)
    spaced = leading > 1.6 or sum(gap > 1.12 * leading for gap in gaps) > sum(map(bool, numbers)) / 2
    ruled = sum(bool(placed.rules_above) for placed in lines[2:]) >= max(2, sum(map(bool, numbers)) / 2)
    # Spreadsheets set their cells on the row's last line, where wrapped text is in mid sentence.
    wrapped = [any(own[0].text[0].islower() for own in line.values()) for line in cells]
    on_numbers = sum(goes_on for goes_on, own in zip(wrapped, numbers, strict=True) if own)
    numbers_end_the_rows = bool(numbers[-1]) and len(lines) / 1.3 > sum(map(bool, numbers)) < 2 * on_numbers
    spaced &= not numbers_end_the_rows or leading > 1.6
    seen = numbers[0] & numeric
    yield True
    for place, gap in enumerate(gaps, 1):
        own = numbers[place] & numeric
        new_page = lines[place].page != lines[place - 1].page
        if ruled or spaced:
            starts = bool(lines[place].rules_above) if ruled else leading > 1.6 or gap > 1.12 * leading
        elif numbers_end_the_rows:
            starts = bool(seen) or (
                not any(numbers[:place]) and (gap > 1.05 * leading or 2 * len(cells[place - 1]) > len(filled))
            )
        else:
            starts = bool(own) or (not numeric and 0 in cells[place] and 2 * len(cells[place]) > len(filled))
        starts = starts or new_page or bool(own & seen)
        seen = own if starts else seen | own
        yield starts


def _with_headings_over_their_cells(rows: list[list[str]]) -> list[list[str]]:
    """A centred heading may stand clear of cells that keep to one side. Then each has a column that lacks the other."""
    top = next((place for place, row in enumerate(rows) if 2 * sum(map(bool, row)) > len(row)), 0)
    column = 0
    while len(rows) > 1 and column < len(rows[0]) - 1:
        has = [(bool(rows[top][c]), any(row[c] for row in rows[top + 1 :])) for c in (column, column + 1)]
        if sorted(has) == [(False, True), (True, False)]:
            rows = [[*row[:column], row[column] or row[column + 1], *row[column + 2 :]] for row in rows]
        column += 1
    return rows
