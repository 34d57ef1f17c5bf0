"""Tells what kind of file it is from its content, and opens it within the limits."""

import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path, PurePath

import msgspec

from engine import InputError
from fmeaweb import limits
from fmeaweb.formats.sheets import opening
from fmeaweb.formats.sheets.capped import run_capped
from fmeaweb.formats.sheets.delimited import Score, best_separator, read_delimited
from fmeaweb.formats.sheets.encodings import decoded
from fmeaweb.formats.sheets.grid import MOST_CELLS, Sheet

SECONDS_TO_OPEN = 60
_PACKAGES = Path(opening.__file__).parents[4]  # where this very fmeaweb is found, and nothing of the user's


_ACCEPTED = "Save it as .xlsx, .ods, CSV, .docx, PDF, HTML or Markdown."
_OTHER_KINDS = {
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "an archive",
    rb"\{\\rtf": "a rich text file",
}
REFUSALS = {
    "encrypted": "The {} is protected by a password. Save a copy without one.",
    "damaged": "The {} is damaged. Open it in its own program and save it again.",
    "too-large": f"The {{}} is too large to read: the limit is {MOST_CELLS:,} cells, and 1 GB of memory.",
    "scanned": "This is a scanned PDF: it holds pictures of pages, and no text. Import the file that it was made from.",
    "no-letters": "The PDF does not say which letters its text has. Import the file that it was made from.",
}
_NOUNS = {"pdf": "PDF", "docx": "Word document", "html": "web page", "markdown": "Markdown file"}
_MARKDOWN_RULE = re.compile(r"^[ \t>]*\|? *:?-+:? *(\| *:?-+:? *)+\|? *$|^ *[+├](-{2,}|─+)[+┼]", re.MULTILINE)
_MARKDOWN_HEADING = re.compile(r"^#{1,6} [^,;\t\n]+$", re.MULTILINE)


def open_sheets(data: bytes, score: Score, encoding: str | None = None, filename: str = "") -> list[Sheet]:
    """`score` says how much a row looks like the header that the caller seeks."""
    limits.require_size("worksheet", len(data), limits.WORKSHEET_BYTES)
    if not data.strip():
        raise InputError("", "The file is empty.")
    if data.startswith(b"PK\x03\x04"):
        return _in_another_process(data, _kind_of_archive(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise _refusal("encrypted", "file")
        if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
            raise InputError("", "This is a Word document in the old format. Save it as .docx.")
        return _in_another_process(data, "xls")
    if re.match(rb"(\xef\xbb\xbf)?\s*%PDF", data[:1024]):
        return _in_another_process(data, "pdf")
    for start, kind in _OTHER_KINDS.items():
        if re.match(start, data[:200]):
            raise InputError("", f"This is {kind}, which cannot be read. {_ACCEPTED}")
    text, likely = decoded(data, encoding, lambda text: best_separator(text, score)[0][0])
    kind = _kind_of_text(text, filename)
    sheets = _in_another_process(text.encode(), kind) if kind else [read_delimited(text, score)]
    for sheet in sheets:
        sheet.encodings = list(likely)
        sheet.guessed_encoding = likely[0].name if likely and not encoding else ""
    return sheets


def _kind_of_text(text: str, filename: str) -> str:
    """Nothing for CSV and its kin."""
    start = text[:2000].lstrip()
    if re.match(r"(?i)<(\?xml|!doctype|html|head|body|meta|style|table)", start):
        if start.startswith("<?xml") and not re.search(r"(?i)<html", start):
            raise InputError("", f"This is XML, which cannot be read. {_ACCEPTED}")
        if not _MARKDOWN_RULE.search(text):
            return "html"
    suffix = PurePath(filename).suffix.lower()
    if suffix in (".html", ".htm") or (start.startswith("<") and "</table>" in text and suffix != ".md"):
        return "html"
    if suffix in (".csv", ".tsv"):
        return "markdown" if _MARKDOWN_RULE.search(start) else ""
    has_tables = _MARKDOWN_RULE.search(text) or re.search(r"(?im)^\s*<table", text)
    has_lists = _MARKDOWN_HEADING.search(start) and re.search(r"(?m)^([-*] )?\*\*[^*\n]+\*\*|^[-*] [\w ]+: ", text)
    return "markdown" if has_tables or has_lists or (suffix in (".md", ".markdown") and "|" in text) else ""


def _kind_of_archive(data: bytes) -> str:
    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise _refusal("damaged", "file") from None
    limits.require_size("unpacked file", sum(entry.file_size for entry in entries), limits.UNPACKED_BYTES)
    names = {entry.filename.lower() for entry in entries}
    if any(entry.flag_bits & 1 for entry in entries) or "encrypted-package" in names:
        raise _refusal("encrypted", "file")
    if "xl/workbook.xml" in names:
        return "xlsx"
    if any(re.fullmatch(r"word/document\d*\.xml", name) for name in names):
        return "docx"
    if b"opendocument.text" in data[:200]:
        raise InputError("", "This is an OpenDocument text. Save it as .docx.")
    if "content.xml" in names:
        return "ods"
    raise InputError("", f"This is an archive or a presentation, but no workbook or Word document. {_ACCEPTED}")


def _refusal(key: str, noun: str) -> InputError:
    stray = " A stray value far from the table counts with all the empty cells before it."
    return InputError("", REFUSALS[key].format(noun) + stray * ((key, noun) == ("too-large", "workbook")))


def _in_another_process(data: bytes, kind: str) -> list[Sheet]:
    """A small file can make a reader ask for terabytes, which ends the process that it runs in."""
    noun = _NOUNS.get(kind, "workbook")
    command = [sys.executable, "-m", opening.__name__, kind]
    try:
        output = run_capped(command, data, SECONDS_TO_OPEN, _PACKAGES)
    except subprocess.TimeoutExpired:
        raise InputError("", f"The {noun} could not be read in {SECONDS_TO_OPEN} s. Save the FMEA alone.") from None
    found = "too-large" if output is None else msgspec.msgpack.decode(output, type=list[Sheet] | str)
    if isinstance(found, str):
        raise _refusal(found, noun)
    if not found and kind in _NOUNS:
        raise InputError("", f"The {noun} holds no table.")
    return found
