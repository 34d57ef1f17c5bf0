"""Reads a worksheet: finds the sheet, the header and the columns, unless the user has chosen them."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Annotated

from msgspec import Meta

from engine import InputError
from engine.results import listed
from engine.scales import SCALES
from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.grid import MOST_ROWS, Sheet
from fmeaweb.formats.worksheet import checks
from fmeaweb.formats.worksheet.building import Builder
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.meanings import USUAL_FACTORS, apply_choices, factors_of
from fmeaweb.formats.worksheet.repeats import settle_repeats
from fmeaweb.formats.worksheet.rows import read_records
from fmeaweb.formats.worksheet.table import Table, find_table
from fmeaweb.formats.worksheet.values import likely_scale

MOST_SHEETS = 200


class Choices(doc.Part):
    """What is left out is found from the file."""

    name: doc.Name = ""
    sheet: doc.Name | None = None
    header_row: Annotated[int, Meta(ge=0, le=MOST_ROWS)] | None = None  # 0 if there is none
    columns: dict[str, str] = {}
    scale: doc.ScaleKey | None = None
    encoding: doc.Key | None = None


@dataclass
class Reading:
    """With a `refusal`, there is no document, but the table can still be shown and its reading changed."""

    sheets: list[str] = field(default_factory=list)
    table: Table | None = None
    document: doc.Document | None = None
    refusal: InputError | None = None
    doubts: Doubts = field(default_factory=Doubts)
    made_up_keys: set[str] = field(default_factory=set)  # of the failure modes that had none
    edited: dict[str, set[str]] | None = None  # of one of our forms: by row, the columns that were changed since


def read_worksheet(sheets: list[Sheet], choices: Choices, project: doc.Document | None = None) -> Reading:
    """`project` is the one that takes the import. Its factors, scale and wording then apply."""
    known = project.factors if project else []
    reading = Reading([sheet.name for sheet in sheets])
    reading.table = table = _chosen_table(sheets, choices, known, reading.doubts)
    try:
        if choices.columns:
            _choose_columns(table, choices.columns)
        reading.doubts.notices += table.doubts.notices
        scale_key = choices.scale or (project.scale if project else None)
        reading.document, reading.made_up_keys = _document(table, known, scale_key, reading.doubts)
    except InputError as refusal:
        reading.refusal = refusal
    return reading


def _chosen_table(sheets: list[Sheet], choices: Choices, known: list[doc.Factor], doubts: Doubts) -> Table:
    if choices.sheet:
        names = listed([quoted(sheet.name) for sheet in sheets if sheet.name]) or "none, as it is a text file"
        sheets = [s for s in sheets if s.name.casefold() == choices.sheet.strip().casefold()]
        if not sheets:
            raise InputError("sheet", f"There is no sheet {quoted(choices.sheet)}. The file has {names}.")
    tables = [find_table(sheet, None, known) for sheet in sheets[:MOST_SHEETS] if any(map(any, sheet.rows))]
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
    return find_table(best.sheet, choices.header_row - 1, known)


def _choose_columns(table: Table, chosen: dict[str, str]) -> None:
    before = [(column.role, column.factor) for column in table.columns]
    apply_choices(table.columns, chosen)
    changed = [c.letters for c, was in zip(table.columns, before, strict=True) if c.chosen or (c.role, c.factor) != was]
    if len(changed) == len(table.columns) or before != [(column.role, column.factor) for column in table.columns]:
        table.doubts.notices.clear()  # they were about guesses that the user has now seen


def _document(
    table: Table, known: list[doc.Factor], scale_key: str | None, doubts: Doubts
) -> tuple[doc.Document, set[str]]:
    """And the keys that were made up for it."""
    if not table.having("name"):
        raise InputError(
            "",
            "No FMEA was found: no row has headings such as Failure mode, Severity, Occurrence and Detection. "
            "If it is one, choose its header row and say what its columns mean.",
        )
    records = read_records(table, doubts)
    if not table.is_ours:
        records = settle_repeats(table.sheet, records, table.columns, doubts)
    if not records:
        raise InputError("", "The worksheet has a header, but no failure mode below it.")
    factors = factors_of(table.columns, known)
    cells: dict[str, Counter[str]] = {key: Counter() for key in factors}
    for column in table.having("rating"):
        cells[column.factor].update(text for record in records if (text := record.cells[column.index].text))
    checks.refuse_other_scales(table, records)
    tops = [part.scale_top for column in table.having("rating") for part in column.title.parts if part.scale_top]
    scale = SCALES[scale_key] if scale_key else likely_scale(cells, factors, max(tops, default=None))
    if not scale_key:
        checks.doubt_the_scale(scale, cells, bool(tops), doubts)
    checks.doubt_the_factors(table, cells, scale, doubts)
    builder = Builder(table, factors, scale, doubts)
    document = builder.build(records)
    if not document.ratings:
        checks.refuse_unreadable(doubts)
        document.factors = list(({f.key: f for f in USUAL_FACTORS} | factors).values())
    return document, builder.made_up_keys
