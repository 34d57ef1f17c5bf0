"""Our workbook carries its project document on a hidden sheet, so that importing it loses nothing."""

import base64
import zlib
from collections.abc import Iterable
from itertools import zip_longest

import msgspec
from msgspec.structs import replace

from engine import InputError
from engine.scales import SCALES, AnswerBook, Value
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.amounts import on_the_scale
from fmeaweb.document.changes import Incoming
from fmeaweb.document.decoding import decode
from fmeaweb.document.matching import match_failure_modes
from fmeaweb.document.merging import changes_for, merged
from fmeaweb.document.merging_rows import only_rows
from fmeaweb.document.pooling import same_value
from fmeaweb.document.schema import Cell
from fmeaweb.document.sheet.actions import NO_ENTRY
from fmeaweb.document.validation import read_document
from fmeaweb.formats.first_workbooks import shown_by_the_first_release
from fmeaweb.formats.sheets.grid import Sheet
from fmeaweb.formats.tables import Row, ShownRatings, action_rows, every_answer_rows, worksheet_rows
from fmeaweb.formats.worksheet.choices import Choices
from fmeaweb.formats.worksheet.own_layout import DESCRIBING
from fmeaweb.formats.worksheet.reading import Reading, read_worksheet
from fmeaweb.text import counted

WORKSHEET = "FMEA"
ANSWERS = "Answers"
ACTIONS = "Actions"
DATA = "fmeaweb data"
QUESTIONNAIRE_DATA = "fmeaweb questionnaire"
_Stage = list[tuple[Cell, doc.Value]]
_CHUNK = 30_000  # a cell holds 32,767 characters


def data_rows(document: doc.Document, shown: ShownRatings) -> list[Row]:
    """The second column has the numbers that the worksheet showed, by which its edits are told."""
    stages = [list(stage.items()) for stage in shown]
    return [list(row) for row in zip_longest(_packed(document), _packed(stages), fillvalue="")]


def _packed(value: object) -> list[str]:
    text = base64.b64encode(zlib.compress(msgspec.json.encode(value))).decode()
    return [f":{text[start : start + _CHUNK]}" for start in range(0, len(text), _CHUNK)]


def _unpacked(sheet: Sheet, column: int) -> bytes:
    packed = base64.b64decode("".join(sheet.cell(row, column)[1:] for row in range(len(sheet.rows))))
    return zlib.decompressobj().decompress(packed, limits.DOCUMENT_BYTES + 1)


def _carried(sheet: Sheet) -> tuple[doc.Document, ShownRatings]:
    try:
        document = read_document(_unpacked(sheet, 0), is_file=True)
        if not (numbers := _unpacked(sheet, 1)):
            return document, shown_by_the_first_release(document)
        before, after = decode(numbers, tuple[_Stage, _Stage])
        book = AnswerBook(SCALES[document.scale])
        measured = document.measures()
        for (_, factor), value in (*before, *after):
            book.code(on_the_scale(value, measured.get(factor), book.scale))
        return document, ShownRatings(dict(before), dict(after))
    except (TypeError, ValueError, zlib.error) as error:
        reason = f"The hidden sheet “{DATA}” cannot be read ({error}). Choose the sheet “{WORKSHEET}” to go without it."
        raise InputError("", reason) from None


def _comparable(rows: Iterable[Row]) -> set[tuple[str, ...]]:
    """As a spreadsheet program may save them again, and in any order."""

    def text(cell: object) -> str:
        if isinstance(cell, int | float):
            return f"{cell:.15g}"
        letters = str(cell or "")[:2000].replace(NO_ENTRY, "")
        return "".join(letter for letter in letters if letter.isprintable() and not letter.isspace())

    return {tuple(f"{place}:{found}" for place, cell in enumerate(row) if (found := text(cell))) for row in rows} - {()}


def read_own_workbook(sheets: list[Sheet], choices: Choices) -> Reading | None:
    """None for any other file, or if the user has chosen how to read it."""
    named = {sheet.name: sheet for sheet in sheets}
    if QUESTIONNAIRE_DATA in named:
        raise InputError("", "This is an expert's questionnaire. Upload it on that expert's page, under Experts.")
    if DATA not in named or WORKSHEET not in named or choices != Choices(name=choices.name):
        return None
    document, shown = _carried(named[DATA])
    reading = _with_edits(document, shown, named[WORKSHEET])
    for name, rows in ((ANSWERS, every_answer_rows(document)), (ACTIONS, action_rows(document))):
        if name in named and _comparable(named[name].rows) != _comparable(rows):
            message = f"The sheet “{name}” was edited after the export. Only edits on “{WORKSHEET}” are read."
            reading.doubts.add("edits-not-read", message)
    return reading


def _only_edits(edited: doc.Document, shown: ShownRatings, pairs: dict[str, doc.FailureMode]) -> doc.Document:
    """Without the numbers that stand as they were exported. `pairs` has the exported row of each edited one."""

    def is_edited(stage: dict[Cell, Value], key: str, factor: str, value: object) -> bool:
        was = stage.get((pairs[key].key, factor)) if key in pairs else None
        return not same_value(SCALES[edited.scale], was, value)

    ratings = [r for r in edited.ratings if is_edited(shown.before, *r.cell, r.given)]
    reratings = []
    for rerating in edited.reratings:
        key = rerating.failure_mode
        values = rerating.values.items()
        if changed := {f: value for f, value in values if is_edited(shown.after, key, f, value)}:
            reratings.append(replace(rerating, values=changed))
    return replace(edited, ratings=ratings, reratings=reratings)


def _with_edits(document: doc.Document, shown: ShownRatings, sheet: Sheet) -> Reading:
    exported = worksheet_rows(document, shown, {}, ())
    first = len(DESCRIBING) + len(document.factors)
    last = len(exported[0])
    extra = len(sheet.rows[0]) - last if sheet.rows else 0  # the columns of results, which are not read
    if _comparable(row[:first] + row[first + extra :] for row in sheet.rows) == _comparable(exported):
        return Reading(document=document)
    reading = read_worksheet([sheet], Choices(), document)
    if edited := reading.document:
        keys = {mode.key for mode in edited.failure_modes} - reading.made_up_keys
        pairs = match_failure_modes(document, edited, keys)
        changes = changes_for(document, Incoming(_only_edits(edited, shown, pairs), keys, "our-worksheet"))
        reading.made_up_keys = {mode.key for mode in changes.new_modes}
        reading.document = only_rows(merged(document, changes), set(changes.matched.values()))
        reading.doubts.notices = [notice for notice in reading.doubts.notices if notice.code != "rpn-differs"]
        effects = [f"The sheet “{WORKSHEET}” was edited after the export.", *changes.affected]
        if gone := len(document.failure_modes) + len(changes.new_modes) - len(changes.matched):
            effects.append(f"A new project would lack the {counted(gone, 'row')} deleted from it.")
        effects.append("Not read are cells that were emptied, and changes to an action's owner, date or status.")
        for effect in effects:
            reading.doubts.add("edited-export", effect)
    return reading
