"""Tables that each hold one step of the same FMEA, joined by their keys or failure modes."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from dataclasses import replace

from engine import InputError
from fmeaweb.formats.worksheet.assembly import Assembly, origin, plain_title, with_rows_repeated
from fmeaweb.formats.worksheet.columns import Column
from fmeaweb.formats.worksheet.doubts import Doubts, quoted
from fmeaweb.formats.worksheet.rating_words import plain
from fmeaweb.formats.worksheet.rows import Record, read_records
from fmeaweb.formats.worksheet.stacking import is_for_later
from fmeaweb.formats.worksheet.table import Table

LEAST_SHARE = 0.6  # of a table's rows, that must be found in the other
Pairs = dict[int, list[Record]]  # by the row of the base, the other's records about it

_STEPS = ("item", "effect", "cause", "controls", "action", "taken", "owner", "due", "status", "rating", "after")


def records_of(table: Table) -> list[Record]:
    """A table with keys and no failure modes is read by its keys."""
    if not table.having("name"):
        keys = table.having("key") or [column for column in table.columns[:1] if column.holds_codes]
        if not keys:
            return []
        table = replace(table, columns=[replace(c, role="name") if c is keys[0] else c for c in table.columns])
    with suppress(InputError):
        return read_records(table, Doubts())
    return []


def pair_rows(base: Table, other: Table) -> tuple[Pairs, list[Record]] | None:
    """And the other's records that are about no row. None if the two are not about the same rows."""
    ours, theirs = records_of(base), records_of(other)

    def by(*roles: str) -> Callable[[Record], Hashable]:
        return lambda record: tuple(plain(record.texts.get(role, "")) for role in roles)

    shared = [role for role in ("item", "cause") if base.having(role) and other.having(role)]
    ways = [(by("name", *own), by("name", *own)) for own in (shared, shared[-1:], [])]
    their_key = by("key" if other.having("name") else "name")
    # Rows are numbered from 1 in any table, so a bare number proves nothing.
    if any(column.holds_codes and not column.numbers for column in (*other.having("key"), *other.columns[:1])):
        ways = [(by("key"), their_key), *ways, (by("name"), their_key)]
    headings = [[plain(column.title.own.text) for column in table.having("key")] for table in (base, other)]
    refers = other.columns and other.columns[0].title.own.has("mode", "failure", "hazard")
    if not other.having("name") and (refers or headings[0] == headings[1]):
        ways += [(by("key", *shared[-1:]), by("name", *shared[-1:])), (by("key"), their_key)]
    for our_mark, their_mark in ways:
        found = defaultdict(list)
        for record in theirs:
            found[their_mark(record)].append(record)
        rows = defaultdict(list)
        for record in ours:
            rows[our_mark(record)].append(record.row)
        marks = [mark for mark in found if mark in rows and any(mark)]  # type: ignore[arg-type]
        if theirs and sum(len(found[mark]) for mark in marks) >= LEAST_SHARE * len(theirs):
            pairs: Pairs = {}
            for mark in marks:
                in_step = len(found[mark]) == len(rows[mark])
                pairs |= {row: [found[mark][n]] if in_step else found[mark] for n, row in enumerate(rows[mark])}
            return pairs, [record for record in theirs if their_mark(record) not in marks]
    return None


def further_columns(base: Table, other: Table) -> list[Column]:
    """What the other adds. Nothing if it adds no step, as a summary does not, or if it is a whole FMEA itself."""
    have = {(column.role, column.factor) for column in base.columns if column.filled}
    later = is_for_later(other) and bool(base.factors)
    if not later and len(base.factors) > 1 and other.factors >= base.factors and other.having("cause"):
        return []
    columns = [column for column in other.columns if column.filled]
    if later:
        columns = [_as_after(column) if column.role == "rating" else column for column in columns]
    names = [c for c in columns if c.role == "name" and not c.holds_codes and base.having("name")[0].holds_codes]
    steps = [column for column in columns if column.role in _STEPS and (column.role, column.factor) not in have]
    if not names and not {column.role for column in steps} - {"item", "owner", "due", "status"}:
        return []
    rated = {column.factor for column in steps if column.role == "rating"}
    steps += [column for column in columns if column.role in ("confidence", "comment") and column.factor in rated]
    headings = {plain(column.title.own.text) for column in base.columns}
    others = [c for c in columns if c.role in ("ignore", "rpn") and plain(c.title.own.text) not in headings]
    others = [c for c in others if (c.role, c.factor) not in have or c.role == "ignore"]
    return sorted([*names, *steps, *(c for c in others if c.index or not c.holds_codes)], key=lambda c: c.index)


def _as_after(column: Column) -> Column:
    return replace(column, role="after", title=plain_title(f"{column.title.own.text} after actions"))


def joined(base: Table, other: Table, doubts: Doubts) -> Table | None:
    columns = further_columns(base, other)
    found = pair_rows(base, other) if columns else None
    if not found:
        return None
    pairs, unpaired = found
    if any(column.role == "cause" for column in columns) and any(len(records) > 1 for records in pairs.values()):
        base = with_rows_repeated(base, {row: len(records) for row, records in pairs.items()})  # a row for each cause
        pairs, unpaired = pair_rows(base, other) or ({}, [])
    assembly = Assembly(base)
    name = base.having("name")[0].index
    for record in unpaired:
        place = origin(other, record.row, 0)
        if other.having("name") and any(column.role == "rating" for column in columns):
            pairs[row := assembly.add_row()] = [record]
            assembly.put(row, name, record.texts.get("name", ""), place)
        else:
            text = quoted(record.texts.get("name", ""))
            doubts.add("row-not-joined", f"{place}: {text} is in no row of the FMEA, and is left out.")
    for column in columns:
        for own in base.columns:
            if (own.role, own.factor) == (column.role, column.factor) and (own.role == "name" or not own.filled):
                assembly.columns[own.index].mean("ignore")
        index = assembly.add_column(column.title, column.role, column.factor, column.expert)
        for row, records in pairs.items():
            assembly.put(row, index, _text(other, column, records), origin(other, records[0].row, column.index))
    if not is_for_later(other):
        _compare_ratings(base, other, pairs, doubts)
    assembly.parts += other.parts or [other.sheet]
    return assembly.finished()


def _text(table: Table, column: Column, records: Sequence[Record]) -> str:
    """Several ratings for one row stay several, so that they are named and none is guessed."""
    cells = []
    for record in records:
        if column.index in record.cells:
            cells.append(record.cells[column.index].text)
        elif len(table.having(column.role)) == 1 and column.role in record.texts:
            cells.append(record.texts[column.role])
        else:
            cells += [table.sheet.shown(row, column.index) for row in (record.row, *record.more_rows)]
    return (" or " if column.factor else "\n").join(dict.fromkeys(filter(None, cells)))


def _compare_ratings(base: Table, other: Table, pairs: Pairs, doubts: Doubts) -> None:
    theirs = {(column.factor, column.expert): column for column in other.having("rating")}
    for column in base.having("rating"):
        if twin := theirs.get((column.factor, column.expert)):
            for row, records in pairs.items():
                ours, said = base.sheet.shown(row, column.index), _text(other, twin, records)
                if ours and said and plain(ours) != plain(said):
                    places = origin(base, row, column.index), origin(other, records[0].row, twin.index)
                    doubts.add("two-ratings", f"{places[0]} says {ours}, which is used, but {places[1]} says {said}.")
