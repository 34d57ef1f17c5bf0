"""Turns the rows below the header into records, and says why any row is left out."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from engine import InputError
from fmeaweb import limits
from fmeaweb.document.schema import MODE_TEXTS
from fmeaweb.formats.sheets.grid import address
from fmeaweb.formats.worksheet.columns import TEXTS
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.headings import header_score, heading
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.values import looks_like_a_rating, number
from fmeaweb.formats.worksheet.vocabulary import DITTO, FOOTER, TOTALS

_FOOTER = re.compile(FOOTER, re.IGNORECASE | re.VERBOSE)
_NAMES_A_HEADING = re.compile(r"(?i)mod[eo]|fail|fehler|caus|effe")  # a quick test, before the slow one
_LEGEND = re.compile(
    r"(?i)((rating|scoring|colou?r|rpn|risk) )?(key|legend|legende|légende|leyenda|legenda|scales?|图例)\W*"
)
_ARROW = re.compile(r"\s*(?:→|⇒|[-=]>)\s*")  # from before the actions to after them
_RATED_TEXT = {"S": "effect", "O": "cause", "D": "controls"}


class Cell(NamedTuple):
    text: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return address(self.row, self.column)


@dataclass
class Record:
    row: int
    texts: dict[str, str]
    cells: dict[int, Cell] = field(default_factory=dict)  # ratings and their like, by column
    later: dict[str, Cell] = field(default_factory=dict)  # by factor, from a row of its own for after the actions
    shifted: bool = False  # it has more cells than the header
    more_rows: list[int] = field(default_factory=list)  # of the sheet, on which it goes on


class _Rows:
    def __init__(self, table: Table, doubts: Doubts) -> None:
        self.sheet = table.sheet
        self.header = table.header
        self.is_ours = table.is_ours
        columns = table.columns
        self.doubts = doubts
        self.texts: dict[str, list[int]] = defaultdict(list)
        for column in columns:
            if column.role in TEXTS:
                self.texts[column.role].append(column.index)
        self.ratings = [column for column in columns if column.role == "rating"]
        self.others = [column.index for column in columns if column.role in ("after", "rpn", "confidence", "comment")]
        self.unused = [column.index for column in columns if column.role == "ignore" and column.title.text]
        self.by_expert = "expert" in self.texts
        self.by_words = any(column.holds_words for column in self.ratings)
        self.records: list[Record] = []
        self.inherited: list[str] = []
        self.item = ""
        self.last_row = -2
        self.past_the_end = False
        self.overfull = table.overfull

    def read(self) -> list[Record]:
        for row in range(self.header.end, len(self.sheet.rows)):
            if any(self.sheet.rows[row]) and not self._take(row):
                break
        self.doubts.add_for("as-above", self.inherited, "A blank or ditto is read as the rating above it.")
        return self.records

    def _cell(self, row: int, column: int) -> Cell:
        top, left, *_ = self.sheet.spans.get((row, column), (row, column))
        return Cell(self.sheet.cell(top, column) if left == column else "", top, column)

    def _own_texts(self, row: int) -> dict[str, str]:
        own = {}
        for role, columns in self.texts.items():
            cells = [cell for column in columns if (cell := self.sheet.cell(row, column)).strip("-–—:_ ")]
            # A formula that points at an empty cell shows 0.
            if cells := [c for c in dict.fromkeys(cells) if c != "0" and not re.fullmatch(r"#[A-Z/0-]+[!?]?", c)]:
                own[role] = "\n".join(cells)
        return own

    def _take(self, row: int) -> bool:
        """False once another table begins."""
        if self.is_ours and self.sheet.cell(row, 0):
            cells = {role: self.sheet.cell(row, columns[0]) for role, columns in self.texts.items() if columns}
            self._add(row, {role: text for role, text in cells.items() if text})
            return True
        own = self._own_texts(row)
        marks = [cell for column in self.ratings if (cell := self.sheet.cell(row, column.index)).strip("-–—:0 ")]
        rated = sum(map(looks_like_a_rating, marks))
        described = {role: text for role, text in own.items() if role not in ("key", "expert", "status", "cost")}
        first = next(cell for cell in self.sheet.rows[row] if cell)
        if (
            self.records
            and not rated
            and len(described) < 2
            and not any(self.sheet.rows[row - 1])
            and _LEGEND.fullmatch(first)
        ):
            self.doubts.add(
                "row-left-out",
                f"{quoted(first)} starts a legend, so the rows from here on are left out.",
                f"Row {row + 1}",
            )
            return False
        if not described and not rated:
            self._note_stray_text(row)
            return True
        if len(own) + len(marks) > 2 and not any(map(number, marks)) and self._is_a_header(row, rated):
            return self._skip_header(row)
        if self._is_a_footer(row, first, described, rated):
            self.past_the_end |= bool(self.records) and not any(self.sheet.rows[row - 1])
            self._leave_out(row, "it looks like a note, a total or a signature")
        elif not rated and not self.records and self._is_guidance(own, marks):
            self._leave_out(row, "it explains the columns")
        elif rated < max(1, len(self.ratings)) and (self.past_the_end or self._starts_a_legend(row, first)):
            self.past_the_end = True
            self._leave_out(row, "it stands below the end of the table")
        elif marks and (described or self._is_part_of_a_record(row, own)):
            self._add(row, own)
        elif marks:
            self._leave_out(row, "it has ratings but no text")
        else:
            self._take_unrated(row, own, described)
        return True

    def _is_a_footer(self, row: int, first: str, described: dict[str, str], rated: int) -> bool:
        """One word such as "Date" or "Key" may as well be an item or a failure mode, so the rest of the row decides."""
        if self.records and len(described) < 2 and re.fullmatch(TOTALS, first, re.IGNORECASE):
            return True
        if rated and rated >= len(self.ratings) - 1 and ("name" in described or rated == len(self.ratings)):
            return False
        labels = sum(cell.endswith((":", "：")) for cell in self.sheet.rows[row])
        signs = sum(bool(_FOOTER.match(cell)) for cell in self.sheet.rows[row])
        is_marked = bool(re.search("[:：©]", first)) or signs > 1 or not any(self.sheet.rows[row - 1])
        return labels > 1 or (
            bool(_FOOTER.match(first))
            and (is_marked or "name" not in described or (len(described) < 2 and bool(self.ratings)))
        )

    def _is_a_header(self, row: int, rated: int) -> bool:
        cells = [cell for cell in self.sheet.rows[row] if cell]
        if rated > 1 and self.by_words:
            return self._repeats_the_header(row)
        if not _NAMES_A_HEADING.search(" ".join(cells[:30])) and all(map(str.isascii, cells[:30])):
            return self._repeats_the_header(row)
        exact = sum(len(cell) < 60 and (len(cell) == 1 or heading(cell).pure) for cell in cells[:30])
        return self._repeats_the_header(row) or (exact > len(cells[:30]) / 2 and header_score(cells) > 5)

    def _repeats_the_header(self, row: int) -> bool:
        used = [*self.texts["name"], *(column.index for column in self.ratings)]
        return any(
            all(self.sheet.cell(row, column) == self.sheet.cell(above, column) for column in used)
            for above in range(max(0, self.header.anchor - 2), self.header.end)
        )

    def _skip_header(self, row: int) -> bool:
        same = all(
            heading(self.sheet.cell(row, column.index)).factor == column.factor for column in self.ratings
        ) or self._repeats_the_header(row)
        if same or not self.records:
            self._leave_out(row, "it repeats the header")
            return True
        message = f"Another table starts here, and the rows from here on are left out. Choose row {row + 1} to read it."
        self.doubts.add("other-table", message, address(row, self.texts["name"][0]))
        return False

    def _starts_a_legend(self, row: int, first: str) -> bool:
        after_a_gap = bool(self.records) and not any(self.sheet.rows[row - 1])
        cells = [heading(cell) for cell in self.sheet.rows[row] if cell] if self.records else []
        if len(cells) > 1 and all(cell.pure for cell in cells) and any(c.has("S", "O", "D", "rpn") for c in cells):
            return True  # the header of a key or a summary
        return after_a_gap and heading(first).pure and heading(first).has("S", "O", "D", "rpn")

    def _is_guidance(self, own: dict[str, str], marks: list[str]) -> bool:
        asks = sum(text.rstrip().endswith("?") for text in own.values()) > 1
        return asks or (
            any(len(mark) > 25 or "=" in mark or heading(mark).scale_top for mark in marks) and len(marks) > 1
        )

    def _is_part_of_a_record(self, row: int, own: dict[str, str]) -> bool:
        merged = any(self._cell(row, column).text for column in self.texts["name"])
        other_text = any(re.search(r"[^\W\d]{3}", self.sheet.cell(row, column)) for column in self.unused)
        return bool(self.records) and (merged or "expert" in own or (other_text and self.last_row == row - 1))

    def _take_unrated(self, row: int, own: dict[str, str], described: dict[str, str]) -> None:
        follows = self.last_row == row - 1
        if len(described) == 1 and self._is_a_title(row, *next(iter(described.items()))):
            self.item = own.get("item", "")
            self._leave_out(row, "it is a section title")
        elif follows and "name" in own and self._wraps(own):
            self._continue(row, described, " ")
            self.doubts.add(
                "row-joined", "This is read as the rest of the row above.", address(row, self.texts["name"][0])
            )
        elif "name" in own or (
            "cause" in own and (follows or ("item" not in own and len(described) > 1)) and self.records
        ):
            self._add(row, own)
        elif follows and "item" not in own:
            self._continue(row, described, "\n")
        else:
            self.item = own.get("item", self.item)
            self._leave_out(row, "it has no failure mode and no rating")

    def _wraps(self, own: dict[str, str]) -> bool:
        """Text in lower case, with no item or key, below a rated row whose name begins with a capital."""
        above = self.records[-1]
        rated = any(above.cells[column.index].text for column in self.ratings)
        return (
            rated
            and above.texts.get("name", "")[:1].isupper()
            and own["name"][0].islower()
            and not own.keys() & {"item", "key"}
        )

    def _continue(self, row: int, described: dict[str, str], joint: str) -> None:
        texts = self.records[-1].texts
        for role, text in described.items():
            texts[role] = f"{texts[role]}{joint}{text}" if texts.get(role) else text
        self.records[-1].more_rows.append(row)
        self.last_row = row

    def _is_a_title(self, row: int, role: str, text: str) -> bool:
        column = self.texts[role][0]
        span = self.sheet.spans.get((row, column), (row, column, row, column))
        used = [*(c for own in self.texts.values() for c in own), *(c.index for c in self.ratings)]
        if (
            sum(span[1] <= other <= span[3] for other in used) > 1
            or role == "item"
            or self._repeats_the_header(row + 1)
        ):
            return True
        below = self.sheet.cell(row + 1, column)
        shouts = text.isupper() and not re.search(r"\d$", text) and bool(below) and not below.isupper()
        return column == min(used) and (shouts or text.endswith(":"))

    def _add(self, row: int, own: dict[str, str]) -> None:
        above = self.records[-1] if self.records else Record(row, {})
        texts, as_above = (own, set()) if self.is_ours else self._texts(row, own, above)
        record = Record(row, texts)
        for column in self.others:
            record.cells[column] = self._cell(row, column)
        any_rating = any(self._cell(row, column.index).text for column in self.ratings)
        for rating in self.ratings:
            cell = self._cell(row, rating.index)
            implied = not cell.text and any_rating and not (self.is_ours or self.by_expert or rating.expert)
            if cell.text.lower() in DITTO or (implied and self._shares_rating(rating.factor, own, as_above)):
                earlier = above.cells.get(rating.index)
                if earlier and earlier.text:
                    self.inherited.append(cell.address)
                    cell = earlier
            if len(stages := _ARROW.split(cell.text)) == 2 and all(map(looks_like_a_rating, stages)):
                cell, record.later[rating.factor] = (cell._replace(text=text) for text in stages)
            record.cells[rating.index] = cell
        record.shifted = row in self.overfull
        if not texts.get("name"):
            self.doubts.add("no-name", "The failure mode has no name.", address(row, self.texts["name"][0]))
        self.records.append(record)
        if len(self.records) > limits.FAILURE_MODES and not self.by_expert:
            reason = (
                f"Row {row + 1:,} is one failure mode too many: the limit for a project is {limits.FAILURE_MODES:,}."
            )
            raise InputError("failure_modes", reason)
        self.item = texts.get("item", "")
        self.last_row = row
        self.past_the_end = False

    def _texts(self, row: int, own: dict[str, str], above: Record) -> tuple[dict[str, str], set[str]]:
        """The row's texts, with its merged cells and the blanks that mean "as above"; and which those are."""
        texts = dict(own)
        as_above = set()
        name_column = self.texts["name"][0]
        same_mode = "name" not in own or own["name"].lower() in DITTO
        for role, columns in self.texts.items():
            if role in own and own[role].lower() not in DITTO:
                continue
            merged = "\n".join(dict.fromkeys(filter(None, (self.sheet.shown(row, column) for column in columns))))
            leading = columns[0] < name_column and role in MODE_TEXTS
            # A new cause has its own controls, and a blank key belongs to the failure mode above.
            follows = same_mode and role in ("name", "effect", "cause", "key")
            follows |= same_mode and role == "controls" and "cause" not in own
            if role == "item" and not merged:
                texts[role] = self.item
            elif role in own or (not merged and (leading or follows or role == "expert")):
                texts[role] = above.texts.get(role, "")
            elif (row, columns[0]) in self.sheet.spans:
                texts[role] = merged
            else:
                continue
            as_above.add(role)
        return texts, as_above

    def _shares_rating(self, factor: str, own: dict[str, str], as_above: set[str]) -> bool:
        """Severity goes with the failure mode or its effect, occurrence with the cause, detection with both."""
        if factor == "S":
            repeated = self.records and all(own.get(r) == self.records[-1].texts.get(r) for r in ("name", "effect"))
            return bool(as_above & {"name", "effect"} or repeated)
        return "name" in as_above and "cause" in as_above and _RATED_TEXT.get(factor) not in own

    def _note_stray_text(self, row: int) -> None:
        last = max([*self.texts["name"], *(column.index for column in self.ratings)])
        cells = self.sheet.rows[row][: last + 1]
        if any(re.search(r"[^\W\d]{3}", cell) and not cell.startswith("#") for cell in cells):
            self._leave_out(row, "it has no failure mode and no rating")

    def _leave_out(self, row: int, reason: str) -> None:
        column, text = next((column, cell) for column, cell in enumerate(self.sheet.rows[row]) if cell)
        rated = any(number(self.sheet.cell(row, rating.index)) for rating in self.ratings)
        self.doubts.add(
            "rated-row-left-out" if rated else "row-left-out",
            f"The row with {quoted(text)} is left out: {reason}.",
            address(row, column),
        )


def read_records(table: Table, doubts: Doubts) -> list[Record]:
    return _Rows(table, doubts).read()
