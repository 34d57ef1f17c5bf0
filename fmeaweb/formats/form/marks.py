"""A form's hidden last column says what its columns mean and what each row held, so that edits can be told."""

import base64
import zlib
from collections.abc import Iterable
from typing import TypeVar

import msgspec
from msgspec import Struct

from fmeaweb.document import schema as doc
from fmeaweb.text import printable

PREFIX = "fmeaweb:"
Mark = TypeVar("Mark")


class ColumnMark(Struct, array_like=True):
    heading: str  # its digest
    key: doc.Key
    meaning: doc.Meaning
    factor: str
    for_experts: bool


class FormMark(Struct, array_like=True):
    name: doc.Name
    scale: doc.ScaleKey
    factors: list[doc.Factor]
    worksheet: doc.Worksheet  # without its header, columns and notes
    columns: list[ColumnMark]
    has_bands: bool
    surroundings: list[str]  # a digest for each field of the header and each note
    multiplied: list[doc.Key] = []  # the factors of the RPN


class RowMark(Struct, array_like=True):
    key: doc.Key
    cells: list[str]  # a digest for each column
    actions: list[doc.ActionKind]
    confirmed: bool  # its ratings after actions


def digest(text: str) -> str:
    """The same after a spreadsheet program has saved the text again."""
    return f"{zlib.crc32(printable(text).encode()):x}"


def digests_around(header: Iterable[doc.HeaderField], notes: Iterable[str]) -> list[tuple[str, str]]:
    """Each with the label or line that it stands for."""
    fields = [(digest(f"{field.label} {field.value}"), field.label or field.value) for field in header]
    return fields + [(digest(note), note) for note in notes]


def packed(mark: Struct) -> str:
    return PREFIX + base64.b64encode(zlib.compress(msgspec.json.encode(mark))).decode()


def unpacked(text: str, shape: type[Mark]) -> Mark | None:
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text.removeprefix(PREFIX)), 1_000_000)
        return msgspec.json.decode(data, type=shape)
    except (ValueError, zlib.error):
        return None
