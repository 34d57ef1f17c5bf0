"""Which rows make the header, and what stands over each column."""

import re
from dataclasses import dataclass

from fmeaweb import limits
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.worksheet.headings import Heading, header_score, heading, names_the_factors, unstacked
from fmeaweb.formats.worksheet.values import looks_like_a_rating, number

SEARCHED_ROWS = 150
_WEAK_SUBJECTS = (None, "failure", "hazard", "name", "function", "comment", "key")


@dataclass(frozen=True)
class Title:
    own: Heading  # the cells that belong to this column alone
    groups: tuple[Heading, ...]  # those that it shares with others, nearest first
    written: tuple[str, ...] = ()  # its own heading as it stands in the sheet, then those over it

    @property
    def parts(self) -> tuple[Heading, ...]:
        return self.own, *self.groups

    @property
    def text(self) -> str:
        return " › ".join(part.text for part in (*self.groups[:1], self.own) if part.text)


@dataclass(frozen=True)
class Header:
    anchor: int  # the row that names most; -1 if the table has no header
    end: int  # the first row below it
    titles: list[Title]
    top: int = 0


def likely_anchors(sheet: Sheet, most: int = 5) -> list[int]:
    """The best first. A row with several numbers in it is data."""
    filled = [row for row, cells in enumerate(sheet.rows) if any(cells)][:SEARCHED_ROWS]
    scores = {row: header_score(sheet.rows[row]) for row in filled if len(_numbers(sheet.rows[row])) < 3}
    return sorted((row for row in scores if scores[row]), key=lambda row: -scores[row])[:most]


def _numbers(cells: list[str]) -> list[float]:
    return [found for cell in cells if cell and (found := number(cell)) is not None]


def header_at(sheet: Sheet, anchor: int) -> Header:
    if anchor < 0:
        return Header(-1, 0, [Title(heading(""), ())] * sheet.width)
    top = anchor
    end = anchor + 1
    while end < min(len(sheet.rows), anchor + 14) and _continues_below(sheet, anchor, end):
        end += 1
    while top > max(0, anchor - 12) and _continues_above(sheet, top - 1, anchor - top < 3):
        top -= 1
    last = end - 1 if end - 1 > anchor and _numbers_the_columns(sheet.rows[end - 1]) else end
    rows = [row for row in range(top, last) if any(sheet.rows[row])]
    groups = {row: _groups(sheet, row, last) for row in rows}
    return Header(anchor, end, [_title(sheet, rows, anchor, groups, column) for column in range(sheet.width)], top)


def _numbers_the_columns(cells: list[str]) -> bool:
    filled = [cell.strip("()[]") for cell in cells if cell]
    return len(filled) > 3 and filled == [str(n) for n in range(1, len(filled) + 1)]


def _continues_below(sheet: Sheet, anchor: int, row: int) -> bool:
    cells = sheet.rows[row]
    filled = {column: cell for column, cell in enumerate(cells) if cell}
    above = {column: heading(cell) for column, cell in enumerate(sheet.rows[anchor]) if cell}
    merged_down = sum(sheet.spans.get((row, column), (row,))[0] <= anchor for column in above)
    if _numbers_the_columns(cells) or merged_down > len(above) / 2 or (filled and merged_down > 1):
        return True
    texts = [c for c, found in above.items() if found.subject and not found.factor and found.subject != "controls"]
    if _numbers(cells):  # experts may be numbered under each factor
        counted = _numbers(cells)
        restarts = counted.count(1) > 1 and all(b in (1, a + 1) for a, b in zip([0.0, *counted], counted, strict=False))
        return restarts and 2 in counted and len(counted) == len(filled) and not any(c in filled for c in texts)
    if _is_data(filled, above):
        return False
    headings = {column for column, cell in filled.items() if len(cell) == 1 or heading(cell).pure}
    names = [column for column in texts if above[column].subject in ("mode", "failure")]
    if any(column in filled and column not in headings for column in names):
        return header_score(cells) > 5 and len(headings) > len(filled) / 2
    if len(headings) >= len(filled) / 2 and headings and (len(filled) > 1 or not headings & set(texts[:1])):
        return True
    # What stands under the ratings alone names the experts, or gives the range.
    outside = [column for column in filled if column not in headings and column not in texts]
    spread = any(column not in above for column in outside) or all(heading(filled[c]).scale_top for c in outside)
    repeats = len(set(filled.values())) < len(filled)
    return bool(outside) and len(outside) + len(headings) == len(filled) and (len(filled) > 1 and (spread or repeats))


def _is_data(filled: dict[int, str], above: dict[int, Heading]) -> bool:
    """Ratings in words or letters under each factor, beside a text under the first headings."""
    factors = [c for c, found in above.items() if found.factor or len(found.text) == 1]
    named = any(c in filled and c not in factors and not heading(filled[c]).pure for c in above)
    ratings = [filled[c] for c in factors if c in filled and looks_like_a_rating(filled[c])]
    is_whole = (
        len(ratings) == len(factors)
        and bool(filled.keys() & above.keys() - set(factors))
        and not names_the_factors(ratings)
    )
    return bool(ratings) and (named or is_whole)


def _continues_above(sheet: Sheet, row: int, may_group: bool) -> bool:
    filled = [cell for cell in sheet.rows[row] if cell]
    if not filled or _numbers(filled) or any(re.search(r"[:：]|\d{4}", cell) for cell in filled):
        return False
    if not may_group:
        return any(len(cell) == 1 for cell in filled)
    first = next(column for column in range(sheet.width) if sheet.shown(row + 1, column) or column == sheet.width - 1)
    return len(filled) > 1 or sheet.rows[row].index(filled[0]) > first


def _groups(sheet: Sheet, row: int, end: int) -> dict[int, str]:
    """The headings in this row that span several columns, merged or merely followed by blanks."""
    spanning = {}
    start = None
    for column in range(sheet.width):
        span = sheet.spans.get((row, column))
        if span and span[3] > span[1]:
            spanning[column] = sheet.shown(row, column)
            start = None
        elif sheet.cell(row, column):
            start = None if span or (len(sheet.cell(row, column)) == 1 and _spelt_down(sheet, row, column)) else column
        elif start is not None and not span and any(sheet.cell(below, column) for below in range(row + 1, end)):
            if any(sheet.cell(below, start) for below in range(row + 1, end)):
                spanning[start] = spanning[column] = sheet.cell(row, start)
        else:
            start = None
    return spanning


def _spelt_down(sheet: Sheet, row: int, column: int) -> bool:
    letters = [sheet.cell(row + step, column) for step in range(-2, 3)]
    return any(all(len(cell) == 1 and cell.isalpha() for cell in letters[first : first + 3]) for first in range(3))


def _title(sheet: Sheet, rows: list[int], anchor: int, groups: dict[int, dict[int, str]], column: int) -> Title:
    alone = [row for row in rows if column not in groups[row] and sheet.cell(row, column)]
    own = heading("\n".join(sheet.cell(row, column) for row in alone if row >= anchor))
    shared = [heading(groups[row][column]) for row in reversed(rows) if column in groups[row]]
    written = ["\n".join(sheet.cell(row, column) for row in alone)]
    if upper := "\n".join(sheet.cell(row, column) for row in alone if row < anchor):
        whole = heading("\n".join(sheet.cell(row, column) for row in alone))
        if not own.factor and own.subject in _WEAK_SUBJECTS and (whole.factor or whole.subject or whole.has("rpn")):
            own = whole
        else:
            shared.insert(0, heading(upper))
            written = [written[0].removeprefix(upper), upper]
    written += [groups[row][column] for row in reversed(rows) if column in groups[row]]
    texts = (" ".join(unstacked(text[: limits.NAME_LENGTH]).split()) for text in written)
    return Title(
        own, tuple({group.text: group for group in shared}.values()), tuple(dict.fromkeys(filter(None, texts)))
    )
