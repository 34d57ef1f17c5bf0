"""A worksheet laid out as a form, for a workbook and a printed page alike."""

import datetime as dt
import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from msgspec.structs import replace

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.columns import KINDS, unused_key
from fmeaweb.document.sheet.actions import NO_ENTRY
from fmeaweb.document.sheet.templates import Form, aiag_4, aiag_vda
from fmeaweb.document.sheet.view import SheetRow, SheetView, form_cells
from fmeaweb.text import folded

LAYOUTS = {"own": "The project's own layout", "aiag-4": "AIAG, fourth edition", "aiag-vda": "AIAG & VDA"}
ROUNDING = "Ratings are rounded half up, unless the team has settled them."
TARGETS = "Ratings in italics are targets, which are not confirmed yet."
MOST_MERGED = 6  # rows; a taller cell would be cut by the end of a page
# Where a standard form has no column for a meaning, it goes into or beside that of another.
_INSTEAD = {"action": "prevention-action", "prevention-action": "action", "detection-action": "action"}
_BESIDE = {"controls": "prevention-control", "requirement": "function", "status": "due"}
_PLANNING = ("cost", "expected", "required")  # no business of a customer's
_OF_THE_ITEM = ("number", "higher-level", "item", "focus-element", "higher-function", "function", "requirement")
_REVISED = r"rev\w*\W*date|date\W+rev"
# Words by which a field of the header is known under another label.
_HEADER_WORDS = (
    r"original|orig\b|start", _REVISED, "key date", r"responsib", r"fmea (id )?(n[ou]|#|id)",
    "team", "prepared", r"model|program", r"^(item|subject|product|part name)\W*$", "company", "location", "customer",
    "confidential",
)  # fmt: skip


class LaidOut(NamedTuple):
    title: str
    header: list[doc.HeaderField]
    columns: list[doc.Column]
    rows: list[list[str]]
    merged: dict[tuple[int, int], int]  # by row and column, the height of a group that starts there
    notes: list[str]

    def bands(self) -> list[tuple[str, int]]:
        """Each with its number of columns."""
        return [(band, len(list(own))) for band, own in groupby(column.band for column in self.columns)]


def lay_out(view: SheetView, layout: str) -> LaidOut:
    if layout not in LAYOUTS:
        raise InputError("layout", f"Choose one of {', '.join(LAYOUTS)}.")
    sheet = view.worksheet
    filled = {key for row in view.rows for key in row.cells}
    rerated = {key for row in view.rows for key in row.sources}
    title, header = view.name, sheet.header
    shown = [column for column in sheet.columns if not column.hidden]
    if layout == "own":
        after = any(column.meaning == "after" and column.extra and column.key in rerated for column in shown)
        columns = [
            column
            for column in shown
            if not column.extra
            or column.meaning == "failure-mode"
            or (
                column.key in filled
                and (KINDS[column.meaning].holds != "computed" or (after and column.meaning == "after-rpn"))
            )
        ]
        rows = [form_cells(row, columns) for row in view.rows]
    else:
        form = (aiag_4 if layout == "aiag-4" else aiag_vda)(sheet.kind)
        title, header = f"{form.title}: {view.name}", _standard_header(form, sheet.header)
        columns = list(_standard_columns(form, shown, filled, view))
        rows = [_by_kind(row, columns, {column.key for column in shown}) for row in view.rows]
    notes = [*sheet.notes, ROUNDING]
    if any("target" in row.sources.values() for row in view.rows):
        notes.append(TARGETS)
    return LaidOut(title, header, columns, rows, _groups(columns, rows), notes)


def with_revision_date(view: SheetView, day: dt.date) -> SheetView:
    """Unless the header gives one."""
    header = view.worksheet.header
    own = next((field for field in header if re.search(_REVISED, folded(field.label))), None)
    dated = [replace(field, value=field.value or day.isoformat()) if field is own else field for field in header]
    dated += [] if own else [doc.HeaderField("Revision date", day.isoformat())]
    return replace(view, worksheet=replace(view.worksheet, header=dated))


def _standard_header(form: Form, own: list[doc.HeaderField]) -> list[doc.HeaderField]:
    def topic(label: str) -> str:
        return next((words for words in _HEADER_WORDS if re.search(words, folded(label))), folded(label))

    rest = list(own)
    header = []
    for label in form.header:
        found = next((field for field in rest if topic(field.label) == topic(label)), None)
        header.append(doc.HeaderField(label, rest.pop(rest.index(found)).value if found else ""))
    return header + [field for field in rest if field.value]


def _standard_columns(form: Form, own: list[doc.Column], filled: set[str], view: SheetView) -> Iterator[doc.Column]:
    """Each of the project's columns stays one column, so that nothing is mixed and the form can be read back."""
    slots = form.columns()
    offered = {slot.meaning for slot in slots}
    factors = {factor.key for factor in view.factors}
    has_focus = any(column.meaning == "focus-element" for column in own)
    shifted = {"item": "higher-level", "focus-element": "item"} if has_focus else {}
    rest = list(own)
    used = list(view.worksheet.columns)

    def take(wanted: list[doc.Column]) -> list[doc.Column]:
        rest[:] = [column for column in rest if column not in wanted]
        return wanted

    def is_worth_a_column(column: doc.Column) -> bool:
        is_internal = column.extra and column.meaning in _PLANNING
        return column.key in filled and KINDS[column.meaning].holds != "computed" and not is_internal

    def fits(column: doc.Column, slot: doc.Column) -> bool:
        meaning = shifted.get(column.meaning) or (
            column.meaning if column.meaning in offered else _INSTEAD.get(column.meaning)
        )
        named = slot.meaning != "own" or folded(slot.heading) in folded(column.heading)
        return (meaning, column.factor) == (slot.meaning, slot.factor) and named

    if "number" not in offered:
        yield from (replace(c, band="") for c in take([c for c in rest if c.meaning == "number"]) if c.key in filled)
    for place, slot in enumerate(slots):
        found = [column for column in rest if fits(column, slot)]
        again = any(other.meaning == slot.meaning == "class" for other in slots[place + 1 :])
        found = take(found[:1] if again else [column for column in found if column.key in filled] or found[:1])
        if not found:
            unrated = slot.factor and slot.factor not in factors
            used.append(replace(slot, key=unused_key(slot.key, used), for_experts=False))
            yield replace(used[-1], meaning="own", factor="") if unrated else used[-1]
        for column in found:
            yield replace(column, heading=slot.heading if len(found) == 1 else column.heading, band=slot.band)
        beside = [c for c in rest if _BESIDE.get(c.meaning) == slot.meaning and c.meaning not in offered]
        yield from (replace(column, band=slot.band) for column in take(beside) if is_worth_a_column(column))
    yield from (replace(column, band="Other") for column in rest if is_worth_a_column(column))


def _by_kind(row: SheetRow, columns: list[doc.Column], own: set[str]) -> list[str]:
    """With detective actions in the form's column for them, if the project has none."""
    cells = [text or row.implied.get(own.key, "") for text, own in zip(form_cells(row, columns), columns, strict=True)]
    meanings = [column.meaning for column in columns]
    if "detective" not in row.actions or "detection-action" not in meanings or "action" not in meanings:
        return cells
    source, target = meanings.index("action"), meanings.index("detection-action")
    if columns[target].key not in own:
        lines = cells[source].splitlines() if len(row.actions) > 1 else [cells[source]]
        for place, kind in ((source, "preventive"), (target, "detective")):
            kept = [line if own_kind == kind else NO_ENTRY for line, own_kind in zip(lines, row.actions, strict=False)]
            cells[place] = "\n".join(kept) if kind in row.actions else ""
    return cells


def _groups(columns: list[doc.Column], rows: list[list[str]]) -> dict[tuple[int, int], int]:
    """Equal cells of one item are merged, and those that describe one failure mode."""

    def places(*meanings: str) -> list[int]:
        return [place for place, column in enumerate(columns) if column.meaning in meanings]

    item, mode = places("item"), places("item", "failure-mode")
    within = dict.fromkeys(places(*_OF_THE_ITEM), item) | dict.fromkeys(places("failure-mode", "effect"), mode)
    severity = [place for place in places("rating") if columns[place].factor == "S"]
    within |= dict.fromkeys(severity, mode + places("effect"))
    merged = {}
    for column, parents in within.items():
        top = 0
        for (text, *_), run in groupby([cells[place] for place in (column, *parents)] for cells in rows):
            end = top + len(list(run))
            for start in range(top, end - 1, MOST_MERGED) if text else ():
                merged[start, column] = min(MOST_MERGED, end - start)
            top = end
    return merged
