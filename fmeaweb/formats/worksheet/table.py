"""The table in one sheet: of the rows that could be its header, the one that reads best."""

from dataclasses import dataclass, field
from functools import cached_property

from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.worksheet.columns import Column, attach_remarks, columns_under, rating_candidates
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.header import Header, header_at, likely_anchors
from fmeaweb.formats.worksheet.headings import names_the_factors
from fmeaweb.formats.worksheet.own_layout import is_own_layout
from fmeaweb.formats.worksheet.rating_sets import assign_ratings
from fmeaweb.formats.worksheet.texts import assign_texts
from fmeaweb.formats.worksheet.values import looks_like_a_rating, number, stated_number


@dataclass(eq=False)
class Table:
    sheet: Sheet
    header: Header
    columns: list[Column]
    doubts: Doubts
    parts: list[Sheet] = field(default_factory=list)  # that it is put together from
    origins: dict[tuple[int, int], str] = field(default_factory=dict)  # of each cell that comes from another part

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    @cached_property
    def is_ours(self) -> bool:
        return self.header.anchor >= 0 and is_own_layout(self.sheet.rows[self.header.anchor])

    @cached_property
    def overfull(self) -> set[int]:
        """The rows of a text file that have more cells than the header, as a stray separator makes them."""
        sheet = self.sheet
        if sheet.separator not in (",", ";", "|"):
            return set()
        width = max(map(len, sheet.rows[max(0, self.header.anchor) : self.header.end]), default=sheet.width)
        rows = [row for row in range(self.header.end, len(sheet.rows)) if any(sheet.rows[row][width:])]
        ratings = [column.index for column in self.having("rating")]
        # A bar is never part of a number, so it did no harm if the ratings are in their places.
        return {
            r for r in rows if sheet.separator != "|" or not all(looks_like_a_rating(sheet.cell(r, c)) for c in ratings)
        }

    @property
    def factors(self) -> set[str]:
        return {column.factor for column in self.having("rating") if column.holds_ratings}

    @property
    def is_guessed(self) -> bool:
        return any(notice.code == "name-guessed" for notice in self.doubts.notices)

    @property
    def says_failure_mode(self) -> bool:
        return any(part.subject in ("mode", "failure") for c in self.having("name") for part in c.title.parts[:2])

    @property
    def merit(self) -> int:
        """3 for a filled FMEA, 2 for a thinly rated one, 1 for a list, and 0 for anything else."""
        if not any(column.filled for column in self.having("name")):
            return 0
        rated = len(self.factors)
        return max(1, 1 + min(rated, 2) - (not self.says_failure_mode and rated < 3))


def find_table(sheet: Sheet, anchor: int | None, known: list[doc.Factor]) -> Table:
    tables = []
    # A document's table starts with its header, in whatever language.
    first = [0] if sheet.kind == "table" and sum(number(cell) is not None for cell in sheet.rows[0]) < 2 else []
    found = dict.fromkeys([*likely_anchors(sheet), *first, _above_the_numbers(sheet)])
    for row in found if anchor is None else [anchor]:
        header = header_at(sheet, row)
        doubts = Doubts()
        columns = columns_under(sheet, header)
        assign_ratings(columns, rating_candidates(columns, known), doubts)
        attach_remarks(columns)
        assign_texts(columns, doubts)
        tables.append(Table(sheet, header, columns, doubts))
    # Below real headings, a row that only mentions a failure is data.
    surest = min((table.header.anchor for table in tables if _exact_headings(table) > 1), default=len(sheet.rows))
    tables = [t for t in tables if t.header.anchor <= surest or _exact_headings(t) or len(t.factors) > 1]
    tables = [table for table in tables if not any(_is_a_row_of(other, table.header.anchor) for other in tables)]
    # Of two whole tables, the upper one; but a row of data that happens to hold such words is no header.
    best = max(tables, key=lambda table: (table.merit, _exact_headings(table)))
    rivals = [t for t in tables if t.merit == best.merit and _exact_headings(t) >= min(4, _exact_headings(best))]
    return min(
        (t for t in rivals if t is best or t.header.end < best.header.anchor),
        key=lambda t: (t.header.anchor < 0, t.header.anchor),
    )


def _is_a_row_of(table: Table, row: int) -> bool:
    """Words such as "Severe" and "Probable" are ratings as well as headings."""
    cells = [table.sheet.cell(row, column.index) for column in table.having("rating")]
    is_rated = len(cells) > 1 and all(map(looks_like_a_rating, cells)) and not names_the_factors(cells)
    return 0 <= table.header.anchor < row and bool(table.merit) and (is_rated or any(map(stated_number, cells)))


def _exact_headings(table: Table) -> int:
    """A title that is merged over many columns counts once at most."""
    used = [column.title for column in table.columns if column.role != "ignore"]
    return len({title.text for title in used if any(part.pure or len(part.text) == 1 for part in title.parts)})


def _above_the_numbers(sheet: Sheet) -> int:
    """Where the header would be in a language that is not known."""
    for row, cells in enumerate(sheet.rows[:100]):
        if sum(number(cell) is not None for cell in cells if cell) > 2:
            return row - 1
    return -1
