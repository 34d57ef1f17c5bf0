"""Reads a worksheet: finds the sheet, the header and the columns, unless the user has chosen them."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Annotated

from msgspec import Meta

from engine import InputError
from engine.results import listed
from engine.scales import FIVE_GRADE, SCALES, SEVEN_TERM, TEN_POINT, Scale
from fmeaweb.exchange import document as doc
from fmeaweb.exchange.sheets.grid import MOST_ROWS, Sheet
from fmeaweb.exchange.worksheet.building import Builder
from fmeaweb.exchange.worksheet.columns import Column, assign_texts, attach_remarks, columns_under, rating_candidates
from fmeaweb.exchange.worksheet.doubts import Doubts, quoted
from fmeaweb.exchange.worksheet.header import Header, header_at, likely_anchors
from fmeaweb.exchange.worksheet.meanings import apply_choices, factors_of
from fmeaweb.exchange.worksheet.rating_sets import assign_ratings
from fmeaweb.exchange.worksheet.repeats import settle_repeats
from fmeaweb.exchange.worksheet.rows import Record, read_records
from fmeaweb.exchange.worksheet.values import is_a_level, likely_scale, number, stated_number

MOST_SHEETS = 200
USUAL_FACTORS = (doc.Factor("S", "Severity"), doc.Factor("O", "Occurrence"), doc.Factor("D", "Detection"))


class Choices(doc.Part):
    """What is left out is found from the file."""

    name: doc.Name = ""
    sheet: doc.Name | None = None
    header_row: Annotated[int, Meta(ge=0, le=MOST_ROWS)] | None = None  # 0 if there is none
    columns: dict[str, str] = {}
    scale: doc.ScaleKey | None = None
    encoding: doc.Key | None = None


@dataclass
class Table:
    sheet: Sheet
    header: Header
    columns: list[Column]
    doubts: Doubts

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]

    @property
    def merit(self) -> int:
        """3 for a filled FMEA, 2 for a thinly rated one, 1 for a list, and 0 for anything else."""
        if not any(column.filled for column in self.having("name")):
            return 0
        rated = len({column.factor for column in self.having("rating") if column.holds_ratings})
        guessed = any(notice["code"] == "name-guessed" for notice in self.doubts.notices)
        return 1 + min(rated, 2) - (guessed and rated < 3)


@dataclass
class Reading:
    """With a `refusal`, there is no document, but the table can still be shown and its reading changed."""

    sheets: list[str] = field(default_factory=list)
    table: Table | None = None
    document: doc.Document | None = None
    refusal: InputError | None = None
    doubts: Doubts = field(default_factory=Doubts)


def read_worksheet(sheets: list[Sheet], choices: Choices, project: doc.Document | None = None) -> Reading:
    """`project` is the one that takes the import. Its factors, scale and wording then apply."""
    known = project.factors if project else []
    reading = Reading([sheet.name for sheet in sheets])
    reading.table = table = _chosen_table(sheets, choices, known, reading.doubts)
    try:
        if choices.columns:
            _choose_columns(table, choices.columns)
        reading.doubts.notices += table.doubts.notices
        reading.document = _document(
            table, known, choices.scale or (project.scale if project else None), reading.doubts
        )
    except InputError as refusal:
        reading.refusal = refusal
    return reading


def _chosen_table(sheets: list[Sheet], choices: Choices, known: list[doc.Factor], doubts: Doubts) -> Table:
    if choices.sheet:
        names = listed([quoted(sheet.name) for sheet in sheets if sheet.name]) or "none, as it is a text file"
        sheets = [s for s in sheets if s.name.casefold() == choices.sheet.strip().casefold()]
        if not sheets:
            raise InputError("sheet", f"There is no sheet {quoted(choices.sheet)}. The file has {names}.")
    tables = [_table(sheet, None, known) for sheet in sheets[:MOST_SHEETS] if any(map(any, sheet.rows))]
    if not tables:
        raise InputError("", "The sheet is empty.")
    best = max(tables, key=lambda table: (table.merit, not table.sheet.hidden, table.merit or len(table.sheet.rows)))
    if others := [quoted(t.sheet.name) for t in tables if t is not best and t.merit >= min(max(best.merit, 1), 2)]:
        doubts.add(
            "other-sheets", f"Only the sheet {quoted(best.sheet.name)} is read. Also filled: {listed(others, most=50)}."
        )
    if encoding := best.sheet.guessed_encoding:
        doubts.add("encoding-guessed", f"The file does not state its encoding, and is read as {encoding}.")
    if choices.header_row is None:
        return best
    if choices.header_row > len(best.sheet.rows):
        raise InputError("header_row", f"The sheet has only {len(best.sheet.rows):,} rows.")
    return _table(best.sheet, choices.header_row - 1, known)


def _table(sheet: Sheet, anchor: int | None, known: list[doc.Factor]) -> Table:
    tables = []
    for row in [anchor] if anchor is not None else dict.fromkeys([*likely_anchors(sheet), _above_the_numbers(sheet)]):
        header, doubts = header_at(sheet, row), Doubts()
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


def _choose_columns(table: Table, chosen: dict[str, str]) -> None:
    before = [(column.role, column.factor) for column in table.columns]
    apply_choices(table.columns, chosen)
    changed = [c.letters for c, was in zip(table.columns, before, strict=True) if c.chosen or (c.role, c.factor) != was]
    if len(changed) == len(table.columns) or before != [(column.role, column.factor) for column in table.columns]:
        table.doubts.notices.clear()  # they were about guesses that the user has now seen


def _document(table: Table, known: list[doc.Factor], scale_key: str | None, doubts: Doubts) -> doc.Document:
    if not table.having("name"):
        raise InputError(
            "",
            "No FMEA was found: no row has headings such as Failure mode, Severity, Occurrence and Detection. "
            "If it is one, choose its header row and say what its columns mean.",
        )
    records = read_records(table.sheet, table.header, table.columns, doubts)
    records = settle_repeats(table.sheet, records, table.columns, doubts)
    if not records:
        raise InputError("", "The worksheet has a header, but no failure mode below it.")
    factors = factors_of(table.columns, known)
    cells: dict[str, Counter[str]] = {key: Counter() for key in factors}
    for column in table.having("rating"):
        cells[column.factor].update(text for record in records if (text := record.cells[column.index].text))
    _refuse_other_scales(table, records)
    tops = [part.scale_top for column in table.having("rating") for part in column.title.parts if part.scale_top]
    scale = SCALES[scale_key] if scale_key else likely_scale(cells, factors, max(tops, default=None))
    if not scale_key:
        _doubt_the_scale(scale, cells, bool(tops), doubts)
    _doubt_the_factors(table, cells, scale, doubts)
    _name_unused_texts(table, doubts)
    document = Builder(table.columns, factors, scale, doubts).build(records)
    if not document.ratings:
        _refuse_unreadable(doubts)
        document.factors = list(({f.key: f for f in USUAL_FACTORS} | factors).values())
    return document


def _refuse_other_scales(table: Table, records: list[Record]) -> None:
    """A stray 11 is a slip. A column of 50s and 80s is another scale, which no cell should be ranked on."""
    for column in table.having("rating"):
        numbers = [(cell, n) for r in records if (n := stated_number((cell := r.cells[column.index]).text[:200]))]
        outside = [cell for cell, value in numbers if not 1 <= value <= 10]
        if 2 * len(outside) > len(numbers) and (len(outside) > 1 or len(records) == 1):
            raise InputError(
                "",
                f"{outside[0].address}: {outside[0].text} is outside every scale. Ratings run from 1 to at most 10, "
                "so convert percentages and other ranges first.",
            )


def _refuse_unreadable(doubts: Doubts) -> None:
    if first := next((notice for notice in doubts.notices if notice["code"] == "unreadable-rating"), None):
        advice = "Choose another scale, or set the rating columns to “ignore” to take the list alone."
        raise InputError("", f"No rating can be read. {first['message']} {advice}")


def _name_unused_texts(table: Table, doubts: Doubts) -> None:
    texts = [c for c in table.having("ignore") if c.holds_text and not c.chosen and max(map(len, c.filled)) > 12]
    if unused := [column.label for column in texts if column.title.text and not column.title.own.has("derived")]:
        doubts.add("text-unused", f"The text in column {listed(unused)} is not kept.")


def _doubt_the_scale(scale: Scale, cells: dict[str, Counter[str]], stated: bool, doubts: Doubts) -> None:
    texts = sum(cells.values(), Counter[str]())
    numbers = [found for text in texts if (found := stated_number(text[:200])) and found <= 10]
    if scale == TEN_POINT:
        top = max(numbers, default=10)
        if not stated and len(numbers) >= len(texts) / 2 and top <= (7 if texts.total() >= 30 else 5):
            reason = f"No rating is above {top:g}, so the scale looks shorter than 1-10, which is used."
            doubts.add("scale-shorter", f"{reason} If it is, choose the scale.")
    elif texts:
        hints = {SEVEN_TERM: " The same words are on the nine-term scale.", FIVE_GRADE: " A is the highest risk."}
        doubts.add("scale-guessed", f"The ratings are read on the {scale.key} scale.{hints.get(scale, '')}")


def _doubt_the_factors(table: Table, cells: dict[str, Counter[str]], scale: Scale, doubts: Doubts) -> None:
    if any(map(is_a_level, cells.get("D", ()))):
        meaning = "easy to detect, a low risk" if scale == TEN_POINT else "hard to detect, a high risk"
        doubts.add("detection-words", f"A detection of “high” is read as {meaning}.")
    width = len(table.sheet.rows[table.header.anchor]) if table.sheet.separator else table.sheet.width
    rated, last = {column.index: column for column in table.having("rating")}, None
    for column in table.columns:
        last = rated.get(column.index, last if last and column.role == "ignore" else None)
        # A word beside its number is the same rating again.
        alike = last and not column.title.own.text and bool(column.numbers) == bool(last.numbers)
        if alike and column.role == "ignore" and column.holds_ratings and not column.chosen and column.index < width:
            doubts.add(
                "column-unused", f"Column {column.letters} seems to hold ratings, but has no heading of its own."
            )
    missing = [factor.name.lower() for factor in USUAL_FACTORS if factor.key not in cells]
    spare = [c.label for c in table.having("ignore") if c.holds_ratings and (c.on_a_scale or not c.numbers)]
    unused = f" Not used, though they may hold ratings: {listed(spare)}." if spare else ""
    if not any(cells.values()):
        doubts.add("no-ratings", f"No ratings were found, so this is a list to be rated.{unused}")
    elif missing:
        doubts.add("factor-missing", f"No column gives {listed(missing)}, so the ranking is without.{unused}")
