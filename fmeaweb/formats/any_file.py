"""Any file that holds a project: a project document, one of our workbooks, or somebody's worksheet."""

import re
from pathlib import PurePath

from msgspec import UNSET

from engine import InputError
from fmeaweb import limits
from fmeaweb.document import schema as doc
from fmeaweb.document.changes import Incoming
from fmeaweb.document.validation import read_document, validate
from fmeaweb.formats.form.reading import read_form
from fmeaweb.formats.own_workbook import read_own_workbook
from fmeaweb.formats.sheets.files import open_sheets
from fmeaweb.formats.worksheet.choices import Choices
from fmeaweb.formats.worksheet.headings import header_score
from fmeaweb.formats.worksheet.reading import Reading, read_worksheet
from fmeaweb.progress import report_progress
from fmeaweb.text import printable


def is_document(data: bytes, filename: str = "") -> bool:
    start = data[:400].translate(None, b"\0\xef\xbb\xbf\xff\xfe")
    return filename.lower().endswith(".json") or bool(re.match(rb'\s*(\{\s*("|\}|$)|\[\s*[\[{\]])', start))


def read_file(data: bytes, filename: str, choices: Choices, project: doc.Document | None = None) -> Reading:
    """Raises InputError for a file that cannot be opened. Any other refusal is in the reading."""
    report_progress("Opening the file")
    if is_document(data, filename):
        if choices != Choices(name=choices.name):
            raise InputError("", "This is a project document. Sheet, columns, scale and encoding are for worksheets.")
        reading = Reading(document=read_document(data, is_file=True))
    else:
        sheets = open_sheets(data, header_score, choices.encoding, filename)
        report_progress("Reading the rows")
        reading = (
            read_own_workbook(sheets, choices) or read_form(sheets, choices) or read_worksheet(sheets, choices, project)
        )
    if document := reading.document:
        stem = printable(PurePath(filename).stem)[: limits.NAME_LENGTH]
        document.name = choices.name.strip() or document.name or stem or "Imported worksheet"
        try:
            if reading.table or reading.edited is not None:
                validate(document)
        except InputError as refusal:
            reading.document = None
            reading.refusal = refusal
    return reading


def accepted(reading: Reading) -> doc.Document:
    if reading.document is None:
        raise reading.refusal or InputError("", "The file holds no project.")
    return reading.document


def incoming(reading: Reading) -> Incoming:
    document = accepted(reading)
    if document.format is not UNSET:
        return Incoming(document, {mode.key for mode in document.failure_modes} - reading.made_up_keys, "document")
    if reading.table and reading.table.is_ours:
        return Incoming(document, source="our-answers" if reading.table.having("expert") else "our-worksheet")
    return Incoming(document, edited=reading.edited)
