"""Tables with the same columns, read as one."""

import re
from collections.abc import Sequence

from fmeaweb.formats.worksheet.assembly import Assembly, plain_title
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.headings import heading
from fmeaweb.formats.worksheet.rating_words import plain
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import looks_like_a_rating


def title_of(table: Table) -> str:
    sheet = table.sheet
    return sheet.name if sheet.kind == "sheet" else next(reversed(sheet.titles), "")


def is_for_later(table: Table) -> bool:
    found = heading(title_of(table))
    return found.has("after") and not found.has("before") and _names(table) != set()


def _names(table: Table) -> set[str]:
    return {plain(cell) for column in table.having("name") for cell in column.filled}


def _headings(table: Table) -> list[str]:
    return [plain(column.title.own.text) for column in table.columns if column.title.own.text]


def are_alike(first: Table, other: Table) -> bool:
    """With the same headings; or with the same factors, most of the same columns, and other failure modes."""
    if _headings(first) == _headings(other) != []:
        return True
    if not (first.merit and other.merit) or first.factors != other.factors or other.is_guessed != first.is_guessed:
        return False
    shared = len(_paired(first.columns, other.columns))
    repeats = len(_names(first) & _names(other))
    enough = 0.5 if len(first.factors) > 1 else 0.75
    return shared > enough * max(len(first.columns), len(other.columns)) and 2 * repeats < len(_names(other))


def goes_on_in(first: Table, other: Table) -> bool:
    """Whether a document's table is the rest of the one before it, without a header."""
    ratings = first.having("rating")
    is_rated = bool(ratings) and all(looks_like_a_rating(other.sheet.cell(0, column.index)) for column in ratings)
    is_header = other.sheet.rows[0] == first.sheet.rows[max(0, first.header.anchor)]
    return other.sheet.kind == "table" and other.sheet.width <= first.sheet.width and is_rated and not is_header


def _paired(ours: Sequence[Column], theirs: Sequence[Column]) -> dict[int, int]:
    """Our column for each of theirs that has one: by heading and meaning, and then by either."""
    places: dict[int, int] = {}
    for by_heading, by_meaning in ((True, True), (False, True), (True, False)):
        for column in (column for column in theirs if column.index not in places):
            for own in ours:
                same_heading = plain(own.title.own.text) == plain(column.title.own.text)
                same_meaning = (own.role, own.factor, own.expert) == (column.role, column.factor, column.expert)
                fits = (same_heading or not by_heading) and (same_meaning or not by_meaning)
                if fits and (by_heading or own.role != "ignore") and own.index not in places.values():
                    places[column.index] = own.index
                    break
    for column in (column for column in theirs if column.index not in places and column.title.own.text):
        short = plain(column.title.own.text)  # later tables often cut their headings short
        longer = [own for own in ours if plain(own.title.own.text).startswith(f"{short} ")]
        if len(longer) == 1 and longer[0].index not in places.values() and column.role == "ignore":
            places[column.index] = longer[0].index
    return places


def stacked(tables: Sequence[Table]) -> Table:
    """Each row gets the title of its table: as its item, unless there is a column for that."""
    first, *others = tables
    if not others:
        return first
    assembly = Assembly(first)
    ranges = [range(first.header.end, len(first.sheet.rows))]
    for table in others:
        if goes_on_in(first, table):
            ranges.append(assembly.add_rows(table, {column: column for column in range(table.sheet.width)}, 0))
            continue
        places = _paired(list(assembly.columns.values()), table.columns)
        for column in table.columns:
            if column.index not in places:
                taken = any(own.role == column.role for own in assembly.columns.values())
                role = "ignore" if taken and column.role in ("key", "name", "item", "rpn") else column.role
                places[column.index] = assembly.add_column(column.title, role, column.factor, column.expert)
        _adopt_meanings(assembly, table, places)
        ranges.append(assembly.add_rows(table, places, table.header.end))
    titles = [re.sub(r"^\d+(\.\d+)*\.? +", "", title_of(table)) for table in tables]
    if len(set(titles)) > 1:
        has_item = any(column.role == "item" for column in assembly.columns.values())
        place = assembly.add_column(plain_title("Section"), "ignore" if has_item else "item")
        names = [column.index for column in first.having("name")] or [0]
        for title, rows in zip(titles, ranges, strict=True):
            for row in rows:
                if any(assembly.rows[row][names[0] : names[0] + 1]):
                    assembly.put(row, place, title)
    return assembly.finished()


def _adopt_meanings(assembly: Assembly, table: Table, places: dict[int, int]) -> None:
    """A column may be empty in the first table, and so have got no meaning there."""
    for column in table.columns:
        own = assembly.columns[places[column.index]]
        taken = any((other.role, other.factor) == (column.role, column.factor) for other in assembly.columns.values())
        if own.role == "ignore" and not taken:
            own.mean(column.role, column.factor, column.expert)
