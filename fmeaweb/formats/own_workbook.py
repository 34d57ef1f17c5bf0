"""Our workbook carries its project document on a hidden sheet, so that importing it loses nothing."""

import base64
import zlib
from collections.abc import Iterable

import msgspec
from msgspec.structs import replace

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.merging import changes_for, merged
from fmeaweb.document.validation import read_document
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.tables import DESCRIBING, Row, action_rows, answer_rows, worksheet_rows
from fmeaweb.formats.worksheet.reading import Choices, Reading, read_worksheet
from fmeaweb.text import counted

WORKSHEET = "FMEA"
ANSWERS = "Answers"
ACTIONS = "Actions"
DATA = "fmeaweb data"
QUESTIONNAIRE_DATA = "fmeaweb questionnaire"
_CHUNK = 30_000  # a cell holds 32,767 characters


def data_rows(document: doc.Document) -> list[Row]:
    text = base64.b64encode(zlib.compress(msgspec.json.encode(document))).decode()
    return [[f":{text[start : start + _CHUNK]}"] for start in range(0, len(text), _CHUNK)]


def _carried(sheet: Sheet) -> doc.Document:
    try:
        packed = base64.b64decode("".join(row[0][1:] for row in sheet.rows if row))
        return read_document(zlib.decompressobj().decompress(packed, limits.DOCUMENT_BYTES + 1), is_file=True)
    except (ValueError, zlib.error) as error:
        reason = f"The hidden sheet “{DATA}” cannot be read ({error}). Choose the sheet “{WORKSHEET}” to go without it."
        raise InputError("", reason) from None


def _comparable(rows: Iterable[Row]) -> set[tuple[str, ...]]:
    """As a spreadsheet program may save them again, and in any order."""

    def text(cell: object) -> str:
        if isinstance(cell, int | float):
            return f"{cell:.15g}"
        return "".join(letter for letter in str(cell or "")[:2000] if letter.isprintable() and not letter.isspace())

    return {tuple(f"{place}:{found}" for place, cell in enumerate(row) if (found := text(cell))) for row in rows} - {()}


def read_own_workbook(sheets: list[Sheet], choices: Choices) -> Reading | None:
    """None for any other file, or if the user has chosen how to read it."""
    named = {sheet.name: sheet for sheet in sheets}
    if QUESTIONNAIRE_DATA in named:
        raise InputError("", "This is an expert's questionnaire. Upload it on that expert's page, under Experts.")
    if DATA not in named or WORKSHEET not in named or choices != Choices(name=choices.name):
        return None
    document = _carried(named[DATA])
    reading = _with_edits(document, named[WORKSHEET])
    for name, rows in ((ANSWERS, answer_rows(document, every_round=True)), (ACTIONS, action_rows(document))):
        if name in named and _comparable(named[name].rows) != _comparable(rows):
            message = f"The sheet “{name}” was edited after the export. Only edits on “{WORKSHEET}” are read."
            reading.doubts.add("edits-not-read", message)
    return reading


def _with_edits(document: doc.Document, sheet: Sheet) -> Reading:
    exported = worksheet_rows(document, {}, ())
    first = len(DESCRIBING) + len(document.factors)
    last = len(exported[0])
    extra = len(sheet.rows[0]) - last if sheet.rows else 0  # the columns of results, which are not read
    if _comparable(row[:first] + row[first + extra :] for row in sheet.rows) == _comparable(exported):
        return Reading(document=document)
    reading = read_worksheet([sheet], Choices(), document)
    if edited := reading.document:
        changes = changes_for(document, replace(edited, format=doc.FORMAT))
        reading.document = _only(merged(document, changes), set(changes.matched.values()))
        reading.doubts.notices = [notice for notice in reading.doubts.notices if notice.code != "rpn-differs"]
        effects = [f"The sheet “{WORKSHEET}” was edited after the export.", *changes.affected]
        if gone := len(document.failure_modes) + len(changes.new_modes) - len(changes.matched):
            effects.append(f"A new project would lack the {counted(gone, 'row')} deleted from it.")
        effects.append("Not read are cells that were emptied, and changes to an action's owner, date or status.")
        for effect in effects:
            reading.doubts.add("edited-export", effect)
    return reading


def _only(document: doc.Document, keys: set[str]) -> doc.Document:
    about_modes = ("ratings", "comparisons", "actions", "reratings")
    wanted = keys | {None}
    return replace(
        document,
        failure_modes=[mode for mode in document.failure_modes if mode.key in keys],
        rounds=[
            replace(r, failure_modes=r.failure_modes and [k for k in r.failure_modes if k in keys])
            for r in document.rounds
        ],
        **{name: [part for part in getattr(document, name) if part.failure_mode in wanted] for name in about_modes},
    )
