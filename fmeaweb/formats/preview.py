"""What an import would do, for the page and the API alike."""

import math
import re
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from fmeaweb.document import schema as doc
from fmeaweb.document.changes import Changes
from fmeaweb.document.stages import stages_of
from fmeaweb.document.which_count import Timeline
from fmeaweb.formats.worksheet.doubts import Doubt
from fmeaweb.formats.worksheet.ladders import Ladder
from fmeaweb.formats.worksheet.meanings import meaning_of
from fmeaweb.formats.worksheet.reading import Reading

ROWS_SHOWN = 10
MOST_WORDS = 30


class ReadColumn(Struct):
    column: str
    heading: str
    meaning: str
    expert: str
    sample: list[str]


class ReadWord(Struct):
    word: str
    number: float | None  # its place on the scale; null if it is not known


class ReadRatings(Struct):
    column: str
    factor: str
    heading: str
    kind: str  # numbers, letters or words
    reversed: bool
    words: list[ReadWord]  # from the least risk to the most


class LikelyEncoding(Struct):
    name: str
    label: str
    sample: str


class ReadRow(Struct):
    key: str
    name: str
    item: str
    cause: str
    ratings: list[Any]


class ImportPreview(Struct, kw_only=True):
    """`counts` is what would be added or changed, and `id` the project's once it is stored."""

    id: int | None = None
    refusal: str | None = None
    sheets: list[str]
    sheet: str | None = None
    sheets_read: list[str] = []
    sheets_alike: list[str] = []  # those that could be read as one
    encodings: list[LikelyEncoding] = []  # of a text file that states none, the likeliest first
    header_row: int | None = None
    columns: list[ReadColumn] = []
    ratings: list[ReadRatings] = []
    name: str = ""
    scale: str | None = None
    factors: list[str] = []
    first_rows: list[ReadRow] = []
    counts: dict[str, int] = {}
    adds_text: bool = False  # to the header, the columns or the empty cells of an existing project
    unranked: int = 0
    affected: list[str] = []
    notices: list[Doubt]


def preview_of(reading: Reading) -> ImportPreview:
    """As a new project. `with_changes` turns it into the preview for an existing one."""
    preview = ImportPreview(sheets=list(filter(None, reading.sheets)), notices=reading.doubts.notices)
    if table := reading.table:
        preview.sheet = table.sheet.name
        preview.sheets_read = [sheet.name for sheet in table.parts or [table.sheet] if sheet.name]
        preview.sheets_alike = reading.alike
        preview.encodings = [LikelyEncoding(*encoding) for encoding in table.sheet.encodings or ()]
        preview.ratings = [_ratings(ladder) for ladder in reading.ladders if ladder.cells]
        preview.header_row = table.header.anchor + 1
        preview.columns = [
            ReadColumn(c.letters, c.title.text, meaning_of(c), c.expert, [cell[:80] for cell in c.filled[:3]])
            for c in table.columns
        ]
    if (document := reading.document) is None:
        preview.refusal = str(reading.refusal)
        return preview
    pooled = stages_of(Timeline(document)).pooled_before()
    preview.name = document.name
    preview.scale = document.scale
    preview.factors = [factor.key for factor in document.factors]
    rows = [
        ReadRow(m.key, m.name, m.item, m.cause, [pooled.get((m.key, factor)) for factor in preview.factors])
        for m in document.failure_modes
    ]
    preview.first_rows = rows[:ROWS_SHOWN]
    preview.unranked = sum(None in row.ratings for row in rows)
    preview.counts = entry_counts(document)
    return preview


def _ratings(ladder: Ladder) -> ReadRatings:
    """Plain numbers are listed only once they change."""
    changed = ladder.kind != "numbers" or ladder.positions
    words = [
        ReadWord(" - ".join(filter(None, saying)), ladder.positions.get(key))
        for key, saying in ladder.sayings.items()
        if changed or (not saying.code and re.search(r"[^\W\d]", key))
    ]
    words.sort(key=lambda word: word.number or math.inf)
    column = ladder.column
    kind = ladder.kind if ladder.codes else "words"
    return ReadRatings(column.letters, ladder.factor.key, column.title.text, kind, ladder.turned, words[:MOST_WORDS])


def entry_counts(document: doc.Document) -> dict[str, int]:
    return {
        name: len(getattr(document, name)) for name in ("failure_modes", "experts", "ratings", "actions", "reratings")
    }


def with_changes(preview: ImportPreview, changes: Changes) -> ImportPreview:
    return replace(preview, counts=changes.counts(), adds_text=changes.adds_text, affected=changes.affected)
