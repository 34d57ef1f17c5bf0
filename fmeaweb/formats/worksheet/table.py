"""The table in one sheet: of the rows that could be its header, the one that reads best."""

from dataclasses import dataclass
from functools import cached_property

from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.worksheet.columns import Column, assign_texts, attach_remarks, columns_under, rating_candidates
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.header import Header, header_at, likely_anchors
from fmeaweb.formats.worksheet.own_layout import is_own_layout
from fmeaweb.formats.worksheet.rating_sets import assign_ratings
from fmeaweb.formats.worksheet.values import number


@dataclass
class Table:
    sheet: Sheet
    header: Header
    columns: list[Column]
    doubts: Doubts

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    @cached_property
    def is_ours(self) -> bool:
        return self.header.anchor >= 0 and is_own_layout(self.sheet.rows[self.header.anchor])

    @property
    def merit(self) -> int:
        """3 for a filled FMEA, 2 for a thinly rated one, 1 for a list, and 0 for anything else."""
        if not any(column.filled for column in self.having("name")):
            return 0
        rated = len({column.factor for column in self.having("rating") if column.holds_ratings})
        guessed = any(notice.code == "name-guessed" for notice in self.doubts.notices)
        return 1 + min(rated, 2) - (guessed and rated < 3)


def find_table(sheet: Sheet, anchor: int | None, known: list[doc.Factor]) -> Table:
    tables = []
    for row in [anchor] if anchor is not None else dict.fromkeys([*likely_anchors(sheet), _above_the_numbers(sheet)]):
        header = header_at(sheet, row)
        doubts = Doubts()
        columns = columns_under(sheet, header)
        assign_ratings(columns, rating_candidates(columns, known), doubts)
        attach_remarks(columns)
        assign_texts(columns, doubts)
        tables.append(Table(sheet, header, columns, doubts))
    # Of two whole tables, the upper one; but a row of data that happens to hold such words is no header.
    best = max(tables, key=lambda table: (table.merit, _exact_headings(table)))
    rivals = [t for t in tables if t.merit == best.merit and _exact_headings(t) >= min(4, _exact_headings(best))]
    return min((t for t in rivals if t is best or t.header.end < best.header.anchor), key=lambda t: t.header.anchor)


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
