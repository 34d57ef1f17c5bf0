"""A table that grows by the rows and columns of others, and remembers where each cell came from."""

from collections.abc import Mapping
from dataclasses import replace

from fmeaweb import limits
from fmeaweb.formats.sheets.grid import MOST_CELLS, Sheet, address
from fmeaweb.formats.worksheet.columns import Column, columns_under
from fmeaweb.formats.worksheet.header import Title
from fmeaweb.formats.worksheet.headings import heading
from fmeaweb.formats.worksheet.table import Table


def plain_title(text: str) -> Title:
    return Title(heading(text), (), (text,))


def origin(table: Table, row: int, column: int) -> str:
    return table.origins.get((row, column)) or f"{table.sheet.name.split(':')[0]}!{address(row, column)}".lstrip("!")


class Assembly:
    def __init__(self, base: Table) -> None:
        self.base = base
        self.rows = [list(cells) for cells in base.sheet.rows]
        self.merged = list(base.sheet.merged)
        self.titles = list(base.header.titles)
        self.columns = {column.index: replace(column) for column in base.columns}
        self.parts = list(base.parts or [base.sheet])
        self.origins = dict(base.origins)
        self.overfull = set(base.overfull)

    def add_column(self, title: Title, role: str = "ignore", factor: str = "", expert: str = "") -> int:
        index = len(self.titles)
        self.titles.append(title)
        self.columns[index] = Column(index, title, (), role, factor, expert)
        if self.base.header.anchor >= 0:
            self.put(self.base.header.anchor, index, title.own.text)
        return index

    def put(self, row: int, column: int, text: str, source: str = "") -> None:
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text
        if source:
            self.origins[row, column] = source

    def add_row(self) -> int:
        if len(self.rows) * len(self.titles) > MOST_CELLS:
            raise limits.TooLargeError("", f"Together, the tables are past the limit of {MOST_CELLS:,} cells.")
        self.rows.append([])
        return len(self.rows) - 1

    def add_rows(self, table: Table, places: Mapping[int, int], first: int) -> range:
        """The rows of the table from `first` on. `places` gives our column for each of its own."""
        shift = len(self.rows) - first
        for row in range(first, len(table.sheet.rows)):
            own = self.add_row()
            for column, place in places.items():
                self.put(own, place, table.sheet.cell(row, column), origin(table, row, column))
        for top, left, bottom, right in table.sheet.merged:
            if top >= first and left in places:
                self.merged.append((top + shift, places[left], bottom + shift, places[left] + right - left))
        self.overfull |= {row + shift for row in table.overfull}
        self.parts += table.parts or [table.sheet]
        return range(first + shift, len(self.rows))

    def finished(self) -> Table:
        sheet: Sheet = replace(self.base.sheet, rows=self.rows, merged=self.merged)
        header = replace(self.base.header, titles=self.titles)
        columns = columns_under(sheet, header)
        for column in columns:
            if known := self.columns.get(column.index):
                column.mean(known.role, known.factor, known.expert)
        table = Table(sheet, header, columns, self.base.doubts, self.parts, self.origins)
        table.overfull = self.overfull
        return table


def with_rows_repeated(table: Table, counts: Mapping[int, int]) -> Table:
    sheet = table.sheet
    assembly = Assembly(table)
    del assembly.rows[table.header.end :]
    assembly.merged = [span for span in sheet.merged if span[2] < table.header.end]
    assembly.overfull = set()
    for row in range(table.header.end, len(sheet.rows)):
        for _ in range(counts.get(row, 1)):
            own = assembly.add_row()
            assembly.overfull |= {own} if row in table.overfull else set()
            for column in range(sheet.width):
                assembly.put(own, column, sheet.shown(row, column), origin(table, row, column))
    return assembly.finished()
