"""Tells what kind of file it is from its content, and opens it within the limits."""

import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import msgspec

from engine import InputError
from fmeaweb import limits
from fmeaweb.formats.sheets.delimited import Score, read_delimited
from fmeaweb.formats.sheets.grid import MOST_CELLS, Sheet

SECONDS_TO_OPEN = 60

_ACCEPTED = "Save it as .xlsx, .ods or CSV."
_ENCRYPTED = "The workbook is protected by a password. Save a copy without one."
_DAMAGED = "The workbook is damaged. Open it in a spreadsheet program and save it again."
_OTHER_KINDS = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "an archive",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)": "a web page or XML",
}
_REFUSALS = {
    "encrypted": _ENCRYPTED,
    "damaged": _DAMAGED,
    "too-large": (
        f"The workbook is too large to read: the limit is {MOST_CELLS:,} cells. "
        "A stray value far from the table counts with all the empty cells before it."
    ),
}


def open_sheets(data: bytes, score: Score, encoding: str | None = None) -> list[Sheet]:
    """`score` says how much a row looks like the header that the caller seeks."""
    limits.require_size("worksheet", len(data), limits.WORKSHEET_BYTES)
    if not data.strip():
        raise InputError("", "The file is empty.")
    if data.startswith(b"PK\x03\x04"):
        return _in_another_process(data, _kind_of_archive(data))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError("", _ENCRYPTED)
        if "WordDocument".encode("utf-16-le") in data[:4096]:
            raise InputError("", f"This is a text document, not a worksheet. {_ACCEPTED}")
        return _in_another_process(data, "xls")
    for start, kind in _OTHER_KINDS.items():
        if re.match(start, data[:200]):
            raise InputError("", f"This is {kind}, not a worksheet. {_ACCEPTED}")
    return [read_delimited(data, score, encoding)]


def _kind_of_archive(data: bytes) -> str:
    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise InputError("", _DAMAGED) from None
    limits.require_size("unpacked workbook", sum(entry.file_size for entry in entries), limits.UNPACKED_BYTES)
    names = {entry.filename.lower() for entry in entries}
    if any(entry.flag_bits & 1 for entry in entries) or "encrypted-package" in names:
        raise InputError("", _ENCRYPTED)
    if "xl/workbook.xml" in names:
        return "xlsx"
    if "content.xml" in names:
        return "ods"
    raise InputError("", f"This is an archive or a document, but no workbook that can be read. {_ACCEPTED}")


def _in_another_process(data: bytes, kind: str) -> list[Sheet]:
    """A small file can make a reader ask for terabytes, which ends the process that it runs in."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbooks.py")), kind, str(MOST_CELLS)]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=SECONDS_TO_OPEN)
    except subprocess.TimeoutExpired:
        raise InputError("", f"The workbook could not be read in {SECONDS_TO_OPEN} s. Save the FMEA alone.") from None
    found = "too-large" if done.returncode else msgspec.msgpack.decode(done.stdout, type=list[Sheet] | str)
    if isinstance(found, str):
        raise InputError("", _REFUSALS[found])
    return found
