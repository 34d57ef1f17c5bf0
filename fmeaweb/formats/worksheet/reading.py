"""Reads a worksheet: finds the sheet, the header and the columns, unless the user has chosen them."""

from collections import Counter
from dataclasses import dataclass, field
from functools import partial

from msgspec.structs import replace

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.worksheet import checks
from fmeaweb.formats.worksheet.assembly import origin
from fmeaweb.formats.worksheet.building import Builder
from fmeaweb.formats.worksheet.choices import Choices
from fmeaweb.formats.worksheet.choosing import Chosen, choose_table
from fmeaweb.formats.worksheet.doubts import Doubts
from fmeaweb.formats.worksheet.header_block import fields_before
from fmeaweb.formats.worksheet.ladders import Ladder
from fmeaweb.formats.worksheet.legends import read_legends
from fmeaweb.formats.worksheet.meanings import USUAL_FACTORS, apply_choices, factors_of
from fmeaweb.formats.worksheet.measuring import settle_the_currency, with_measure
from fmeaweb.formats.worksheet.rating_words import height, said
from fmeaweb.formats.worksheet.repeats import settle_repeats
from fmeaweb.formats.worksheet.rows import Record, read_records
from fmeaweb.formats.worksheet.scaling import Wishes, settle_scale
from fmeaweb.formats.worksheet.table import Table
from fmeaweb.formats.worksheet.worst_effects import take_worst_effects


@dataclass
class Reading:
    """With a `refusal`, there is no document, but the table can still be shown and its reading changed."""

    sheets: list[str] = field(default_factory=list)
    alike: list[str] = field(default_factory=list)  # the sheets that have the table's columns, if there are several
    table: Table | None = None
    ladders: list[Ladder] = field(default_factory=list)
    document: doc.Document | None = None
    refusal: InputError | None = None
    doubts: Doubts = field(default_factory=Doubts)
    made_up_keys: set[str] = field(default_factory=set)  # of the failure modes that had none
    edited: dict[str, set[str]] | None = None  # of one of our forms: by row, the columns that were changed since


def read_worksheet(sheets: list[Sheet], choices: Choices, project: doc.Document | None = None) -> Reading:
    """`project` is the one that takes the import. Its factors, scale and wording then apply."""
    known = project.factors if project else []
    doubts = Doubts()
    chosen = choose_table(sheets, choices, known, doubts)
    table = chosen.table
    reading = Reading(chosen.offered, chosen.alike, table, doubts=doubts)
    for warning in (warning for sheet in sheets for warning in sheet.warnings):
        doubts.add("pages-unread", warning)
    if encoding := table.sheet.guessed_encoding:
        doubts.add("encoding-guessed", f"The file does not state its encoding, and is read as {encoding}.")
    if len(table.parts) > 1 or table.origins:
        doubts.locate = partial(origin, table) if len(table.parts) > 1 else partial(_split_cell, table)
    try:
        if choices.columns:
            _choose_columns(table, choices.columns)
        doubts.notices += table.doubts.notices
        wishes = Wishes(choices.scale or (project.scale if project else None), choices.words, choices.reverse)
        _read_rows(reading, chosen, known, wishes)
        if reading.document:
            settle_the_currency(
                table, reading.document, project.effective_settings().currency if project else "", doubts
            )
    except InputError as refusal:
        reading.refusal = refusal
    doubts.sort_by_harm()
    return reading


def _split_cell(table: Table, row: int, column: int) -> str:
    return origin(table, row, column).rpartition("!")[2]


def _choose_columns(table: Table, chosen: dict[str, str]) -> None:
    before = [(column.role, column.factor) for column in table.columns]
    apply_choices(table.columns, chosen)
    changed = [c.letters for c, was in zip(table.columns, before, strict=True) if c.chosen or (c.role, c.factor) != was]
    if len(changed) == len(table.columns) or before != [(column.role, column.factor) for column in table.columns]:
        table.doubts.notices.clear()  # they were about guesses that the user has now seen


def _read_rows(reading: Reading, chosen: Chosen, known: list[doc.Factor], wishes: Wishes) -> None:
    table = chosen.table
    doubts = reading.doubts
    checks.require_names(table)
    checks.doubt_the_header(table, doubts)
    records = read_records(table, doubts)
    if not table.is_ours:
        records = settle_repeats(table.sheet, records, table.columns, doubts)
        take_worst_effects(records, table, doubts)
    if not records:
        raise InputError("", "The worksheet has a header, but no failure mode below it.")
    factors = factors_of(table.columns, known)
    for column in {column.factor: column for column in reversed(table.having("rating"))}.values():
        cells = [record.cells[column.index].text for record in records]
        factors[column.factor] = with_measure(factors[column.factor], column, table, cells, doubts)
    reading.ladders = ladders = _ladders(chosen, records, {key: own for key, own in factors.items() if not own.measure})
    checks.refuse_other_scales(table, records, {key for key, own in factors.items() if own.measure})
    scale = settle_scale(ladders, wishes, table.is_ours, doubts)
    if not wishes.scale:
        checks.doubt_the_scale(scale, ladders, doubts)
    # One amount is no FMEA, so it comes with a list that is still to be rated.
    is_a_list = not (ladders or known or table.is_ours) and len(factors) == 1
    checks.doubt_the_factors(table, ladders, doubts, is_a_list)
    builder = Builder(table, factors, ladders, scale, doubts)
    document = builder.build(records)
    if not document.ratings:
        checks.refuse_unreadable(doubts)
    if not document.ratings or is_a_list:
        document.factors = list(({f.key: f for f in USUAL_FACTORS} | factors).values())
    elif not known and not table.is_ours:
        worded = {own.factor.key: replace(own.factor, terms=own.wording(scale)) for own in ladders}
        document.factors = list((factors | worded).values())
    if document.worksheet:
        header = [*fields_before(table, chosen.rest), *document.worksheet.header]
        document.worksheet.header = header[: limits.HEADER_LINES]
    reading.document = document
    reading.made_up_keys = builder.made_up_keys


def _ladders(chosen: Chosen, records: list[Record], factors: dict[str, doc.Factor]) -> list[Ladder]:
    table = chosen.table
    rows = table.sheet.rows
    headings = [[" ".join(column.title.written)] for column in table.having("rating")]
    around = [("", rows[: table.header.top]), ("", rows[max(record.row for record in records) + 1 :]), ("", headings)]
    others = (
        (next(reversed(sheet.titles), sheet.name), sheet.rows) for sheet in chosen.rest if sheet is not table.sheet
    )
    legends = read_legends([*around, *others])
    ladders = []
    for key, factor in factors.items():
        columns = [column for column in table.having("rating") if column.factor == key]
        cells = Counter(text for column in columns for record in records if (text := record.cells[column.index].text))
        later = [record.cells[c.index].text for c in table.having("after") if c.factor == key for record in records]
        later += [record.later[key].text for record in records if key in record.later]
        cells.update(text for text in later if cells and not said(text).code and height(said(text).word, key))
        ladders.append(Ladder(factor, columns[0], cells, legends.get(key, ())))
    return ladders
