"""The tables of a PDF whose cells have borders."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from pdfplumber.utils import rect_to_edges

from fmeaweb.formats.sheets.grid import Span
from fmeaweb.formats.sheets.opening.pdf_text import Letter, lines_of, unwrapped

THICKEST_LINE = 3
Box = tuple[float, float, float, float]  # left, top, right, bottom


@dataclass
class Grid:
    rows: list[list[str]]
    cells: list[Span]
    edges: list[float]  # the left one of each column
    top: float
    letters: list[Letter]


def ruled_tables(page: Any, letters: list[Letter]) -> Iterator[Grid]:
    for table in _found(page):
        if (grid := _grid(table.cells, letters)) and not _holds_rows(grid) and not _holds_columns(grid):
            yield grid


def _found(page: Any) -> list[Any]:
    """Shading is drawn as boxes too, often inside the cell, so only thin or stroked ones are borders."""
    boxes = [box for box in page.rects if box["stroke"] or min(box["width"], box["height"]) <= THICKEST_LINE]
    edges = [edge for box in boxes for edge in rect_to_edges(box)]
    edges += [edge for edge in page.edges if edge["object_type"] != "rect_edge"]
    upright, level = ([edge for edge in edges if edge["orientation"] == way] for way in "vh")
    if len(upright) < 2 or len(level) < 2:
        return []
    # A table that a page cuts off has no border there, and some have none at the sides.
    level += _closing(upright, ("top", "bottom"), ("x0", "x1"), "h")
    upright += _closing(level, ("x0", "x1"), ("top", "bottom"), "v")
    settings = {"explicit_vertical_lines": upright, "explicit_horizontal_lines": level}
    return page.find_tables(settings | {"vertical_strategy": "explicit", "horizontal_strategy": "explicit"})


def _closing(edges: list[Any], ends: tuple[str, str], sides: tuple[str, str], way: str) -> list[dict[str, Any]]:
    closing = []
    for end, outermost in zip(ends, (min, max), strict=True):
        place = outermost(edge[end] for edge in edges)
        there = [edge for edge in edges if abs(edge[end] - place) < THICKEST_LINE]
        start, stop = min(edge[sides[0]] for edge in there), max(edge[sides[1]] for edge in there)
        line = {ends[0]: place, ends[1]: place, sides[0]: start, sides[1]: stop}
        sizes = {"width": line["x1"] - line["x0"], "height": line["bottom"] - line["top"]}
        closing.append(line | sizes | {"orientation": way, "object_type": "line"})
    return closing


def _grid(boxes: list[Box], letters: list[Letter]) -> Grid | None:
    lefts = sorted({box[0] for box in boxes})
    tops = sorted({box[1] for box in boxes})
    if len(lefts) < 2:
        return None
    spans = {
        box: (
            tops.index(box[1]),
            lefts.index(box[0]),
            bisect_right(tops, box[3] - 1) - 1,
            bisect_right(lefts, box[2] - 1) - 1,
        )
        for box in boxes
    }
    owners = {
        (row, column): box
        for box, (top, left, bottom, right) in spans.items()
        for row in range(top, bottom + 1)
        for column in range(left, right + 1)
    }
    held = defaultdict(list)
    for letter in letters:
        x, y = (letter.left + letter.right) / 2, (letter.top + letter.bottom) / 2
        box = owners.get((bisect_right(tops, y) - 1, bisect_right(lefts, x) - 1))
        if box and x < box[2] and y < box[3]:
            held[box].append(letter)
    for box in [box for box in held if spans[box][3] > spans[box][1]]:
        if parts := _without_borders(box, held[box], lefts):
            top, left, bottom, _ = spans.pop(box)
            del held[box]
            spans |= {part: (top, column, bottom, column) for column, part in enumerate(parts, left)}
            held.update((part, own) for part, own in parts.items() if own)
    lines = {box: lines_of(letter.upright() for letter in own) for box, own in held.items()}
    level = [box for box, own in held.items() if not own[0].turn]
    padding = max(0, min((line.left - box[0] for box in level for line in lines[box]), default=0))
    rows = [[""] * len(lefts) for _ in tops]
    for box, own in lines.items():
        room = box[2] - box[0] if box in level else box[3] - box[1]
        rows[spans[box][0]][spans[box][1]] = unwrapped(own, room - 2 * padding)
    return Grid(rows, list(spans.values()), lefts, tops[0], [letter for own in held.values() for letter in own])


def _without_borders(box: Box, letters: list[Letter], lefts: list[float]) -> dict[Box, list[Letter]]:
    """Some styles draw the lines between columns in every other row alone. There the text still keeps to them."""
    edges = [*(left for left in lefts if box[0] <= left < box[2] - 1), box[2]]
    pieces = [piece for line in lines_of(letters) for piece in line.pieces()]
    if any(piece.left + 1 < edge < piece.right - 1 for piece in pieces for edge in edges):
        return {}
    parts = {
        (left, box[1], right, box[3]): [own for own in letters if left <= (own.left + own.right) / 2 < right]
        for left, right in pairwise(edges)
    }
    return parts if sum(map(bool, parts.values())) > 2 else {}


def _holds_columns(grid: Grid) -> bool:
    """With a border around the table and between its rows alone, each cell holds a whole row."""
    return sum(len(line.pieces()) > len(grid.edges) + 2 for line in lines_of(grid.letters)) > max(1, len(grid.rows) / 2)


def _holds_rows(grid: Grid) -> bool:
    """With borders between the columns alone, each cell holds a column of numbers."""

    def stacks_numbers(text: str) -> bool:
        return sum(word.isdigit() for word in text.split()) > max(1, len(text.split()) - 3)

    return len(grid.rows) < 4 and sum(map(stacks_numbers, grid.rows[-1])) > 1
