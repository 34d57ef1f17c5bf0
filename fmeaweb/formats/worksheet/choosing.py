"""Of all the sheets or tables in a file, the one or the several that are the FMEA."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from engine import InputError
from engine.results import listed
from fmeaweb.document import schema as doc
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.worksheet.choices import Choices
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.joining import joined, pair_rows, records_of
from fmeaweb.formats.worksheet.reshaping import from_cards, transposed, with_ratings_apart
from fmeaweb.formats.worksheet.stacking import are_alike, goes_on_in, is_for_later, stacked, title_of
from fmeaweb.formats.worksheet.table import Table, find_table
from fmeaweb.formats.worksheet.texts import assign_texts

MOST_SHEETS = 500
_NAMED_FMEA = re.compile(r"(?i)fme[ac]|amde[cf]|amf[ef]|failure mode")


@dataclass
class Chosen:
    table: Table
    offered: list[str]  # the names that the user can choose from
    alike: list[str] = field(default_factory=list)  # those with the table's columns, its own too
    rest: list[Sheet] = field(default_factory=list)  # that hold no failure modes


def choose_table(sheets: list[Sheet], choices: Choices, known: list[doc.Factor], doubts: Doubts) -> Chosen:
    is_document = any(sheet.kind != "sheet" for sheet in sheets)
    cards, used = (is_document and from_cards(sheets)) or (None, [])
    offered = [sheet for sheet in sheets if sheet.kind != "list"] + ([cards] if cards else [])
    filled = [sheet for sheet in offered if any(map(any, sheet.rows))]
    candidates = [
        sheet for sheet in filled if not any(sheet is part for part in used) or _is_called(sheet, choices.sheet)
    ]
    if len(candidates) > MOST_SHEETS:
        doubts.add("other-sheets", f"Only the first {MOST_SHEETS} of {len(candidates):,} tables are looked at.")
    tables = [_table(sheet, None, known) for sheet in candidates[:MOST_SHEETS]]
    if not tables and not choices.sheet:
        raise InputError("", "The document holds no table." if is_document else "The sheet is empty.")
    best = _named(tables, offered, choices.sheet) if choices.sheet else max(tables, key=_fitness)
    if choices.header_row is not None:
        if choices.header_row > len(best.sheet.rows):
            raise InputError("header_row", f"The sheet has only {len(best.sheet.rows):,} rows.")
        tables[tables.index(best)] = best = _table(best.sheet, choices.header_row - 1, known)
    groups = _groups([t for t in tables if t is best or not (t.sheet.hidden or best.is_ours)], best)
    own = next(group for group in groups if best in group)
    together = (is_document and not choices.sheet) if choices.all_sheets is None else choices.all_sheets
    table = stacked(own) if together else best
    if table.merit and choices.all_sheets is not False and (together or not choices.sheet):
        others = [stacked(group) for group in groups if group is not own and (together or len(group) == 1)]
        others = [other for other in others if together or not are_alike(best, other)]
        table = _with_steps(table, others, tables, doubts)
    _report(table, tables, own, doubts)
    rest = [
        sheet
        for sheet in sheets
        if not any(t.sheet is sheet and t.merit for t in tables) and not any(sheet is part for part in used)
    ]
    alike = [t.sheet.name for t in own] if len(own) > 1 else []
    return Chosen(table, [sheet.name for sheet in offered], alike, rest)


def _table(sheet: Sheet, anchor: int | None, known: list[doc.Factor]) -> Table:
    table = find_table(sheet, anchor, known)
    if table.merit < 2 and anchor is None and (turned := transposed(sheet)):
        other = find_table(turned, 0, known)
        if other.merit > max(table.merit, 1) and other.having("name")[0].title.own.subject:
            other.doubts.add("transposed", "The failure modes stand in columns, so rows and columns change places.")
            table = other
    if table.is_ours or (apart := with_ratings_apart(table)) is table:
        return table
    if not apart.having("name"):
        assign_texts(apart.columns, apart.doubts)
    return apart


def _is_called(sheet: Sheet, name: str | None) -> bool:
    names = [sheet.name, *([sheet.name.split(":")[0], *sheet.titles[-1:]] if sheet.kind == "table" else ())]
    return bool(name) and (name or "").strip().casefold() in map(str.casefold, names)


def _named(tables: Sequence[Table], offered: Sequence[Sheet], name: str) -> Table:
    if found := next((table for table in tables if _is_called(table.sheet, name)), None):
        return found
    if any(_is_called(sheet, name) for sheet in offered):
        raise InputError("", "The sheet is empty.")
    names = listed([quoted(sheet.name) for sheet in offered if sheet.name]) or "none, as it is a text file"
    raise InputError("sheet", f"There is no sheet {quoted(name)}. The file has {names}.")


def _fitness(table: Table) -> tuple[int, ...]:
    """In a workbook the first rated sheet wins. A document also has summaries, so there the fullest table does."""
    sheet = table.sheet
    is_named = bool(_NAMED_FMEA.search(title_of(table)))
    roles = len({(column.role, column.factor) for column in table.columns})
    if not table.merit:
        return 0, not sheet.hidden, is_named, roles, len(sheet.rows)
    if sheet.kind == "sheet":
        return table.merit, not sheet.hidden, *((is_named, table.says_failure_mode) if table.merit < 3 else ())
    rated = 2 * len(table.factors) - 3 * table.is_guessed
    return 1, rated, not is_for_later(table), roles + 2 * is_named + 2 * table.says_failure_mode, len(sheet.rows)


def _groups(tables: Sequence[Table], best: Table) -> list[list[Table]]:
    """Of tables with the same columns, each in the order of the file."""
    groups: list[list[Table]] = []
    previous: list[Table] = []
    for table in tables:
        follows = bool(previous) and table is not best and goes_on_in(previous[0], table)
        alike = (
            group
            for group in groups
            if are_alike(group[0], table) and _is_later(group[0], best) == _is_later(table, best)
        )
        previous = previous if follows else next(alike, [])
        groups += [] if previous else [previous]
        previous.append(table)
    return groups


def _is_later(table: Table, best: Table) -> bool:
    """Whether it rates the same rows again, after the actions."""
    return is_for_later(table) and not is_for_later(best) and pair_rows(best, table) is not None


def _with_steps(table: Table, others: Sequence[Table], in_order: Sequence[Table], doubts: Doubts) -> Table:
    """An earlier step leads if it has all the rows, so that the columns come in the order of the file."""
    names = [own.sheet.name for own in in_order]
    waiting = list(others)
    for other in others:
        leads = other.having("name") and names.index(other.sheet.name) < names.index(table.sheet.name)
        if leads and len(records_of(other)) >= len(records_of(table)) and joined(table, other, Doubts()):
            found = pair_rows(other, table)
            if found and not found[1] and (whole := joined(other, table, doubts)):
                table = whole
                waiting.remove(other)
                break
    for other in waiting:
        table = joined(table, other, doubts) or table
    return table


def _report(table: Table, tables: Sequence[Table], alike: Sequence[Table], doubts: Doubts) -> None:
    read = [sheet.name for sheet in table.parts or [table.sheet]]
    noun = "sheet" if table.sheet.kind == "sheet" else "table"
    if len(read) > 1:
        doubts.add("read-as-one", f"These are read as one {noun}: {listed(list(map(quoted, read)), most=50)}.")
    others = [t for t in tables if t.sheet.name not in read and t.merit >= min(max(table.merit, 1), 2)]
    others = [t for t in others if noun == "sheet" or t.factors or t in alike]  # a document has many lists
    others += [
        t
        for t in tables
        if t.sheet.name not in read
        and t not in others
        and t.factors - table.factors
        and t.header.anchor >= 0
        and not _is_a_legend(t)
    ]
    if names := listed([quoted(other.sheet.name) for other in others], most=50):
        lead = f"Only the {noun} {quoted(read[0])} is read. Also filled" if len(read) == 1 else "Not read"
        advice = f" The {noun}s with the same columns can be read as one." * any(t in alike for t in others)
        doubts.add("other-sheets", f"{lead}: {names}.{advice}")


def _is_a_legend(table: Table) -> bool:
    return any(
        column.numbers == sorted(set(column.numbers), reverse=way) != []
        for column in table.having("rating")
        for way in (True, False)
    )
