"""A form's hidden last column says what its columns mean and what each row held, so that edits can be told."""

import base64
import zlib
from collections.abc import Iterable
from typing import TypeVar

import msgspec
from msgspec import Struct

from fmeaweb.document import schema as doc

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
    surroundings: str  # the digest of the header and the notes


class RowMark(Struct, array_like=True):
    key: doc.Key
    cells: list[str]  # a digest for each column
    actions: int
    confirmed: bool  # its ratings after actions


def digest(text: str) -> str:
    """The same after a spreadsheet program has saved the text again."""
    letters = "".join(letter for letter in text if letter.isprintable() and not letter.isspace())
    return f"{zlib.crc32(letters.encode()):x}"


def digest_of_surroundings(header: Iterable[doc.HeaderField], notes: Iterable[str]) -> str:
    return digest("".join([*(field.label + field.value for field in header), *notes]).replace(":", ""))


def packed(mark: Struct) -> str:
    return PREFIX + base64.b64encode(zlib.compress(msgspec.json.encode(mark))).decode()


def unpacked(text: str, shape: type[Mark]) -> Mark | None:
    try:
        data = zlib.decompressobj().decompress(base64.b64decode(text.removeprefix(PREFIX)), 1_000_000)
        return msgspec.json.decode(data, type=shape)
    except (ValueError, zlib.error):
        return None
