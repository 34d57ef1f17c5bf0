"""What an import would do, for the page and the API alike."""

from typing import Any

from msgspec import Struct

from engine import InputError
from fmeaweb.document import schema as doc
from fmeaweb.document.merging import changes_for
from fmeaweb.document.pooling import pooled_stages
from fmeaweb.formats.worksheet.meanings import meaning_of
from fmeaweb.formats.worksheet.reading import Reading

ROWS_SHOWN = 10


class ReadColumn(Struct):
    column: str
    heading: str
    meaning: str
    expert: str
    sample: list[str]


class ReadRow(Struct):
    key: str
    name: str
    item: str
    cause: str
    ratings: list[Any]


class Doubt(Struct):
    code: str
    message: str
    cell: str


class ImportPreview(Struct, kw_only=True):
    """`counts` is what would be added or changed, and `id` the project's once it is stored."""

    id: int | None = None
    refusal: str | None = None
    sheets: list[str]
    sheet: str | None = None
    header_row: int | None = None
    columns: list[ReadColumn] = []
    name: str = ""
    scale: str | None = None
    factors: list[str] = []
    first_rows: list[ReadRow] = []
    counts: dict[str, int] = {}
    unranked: int = 0
    affected: list[str] = []
    notices: list[Doubt]


def preview_of(reading: Reading, project: doc.Document | None) -> ImportPreview:
    preview = ImportPreview(
        sheets=list(filter(None, reading.sheets)), notices=[Doubt(**n) for n in reading.doubts.notices]
    )
    if table := reading.table:
        preview.sheet, preview.header_row = table.sheet.name, table.header.anchor + 1
        preview.columns = [
            ReadColumn(c.letters, c.title.text, meaning_of(c), c.expert, [cell[:80] for cell in c.filled[:3]])
            for c in table.columns
        ]
    if (document := reading.document) is None:
        preview.refusal = str(reading.refusal)
        return preview
    pooled = pooled_stages(document)[0]
    preview.name, preview.scale, preview.factors = document.name, document.scale, [f.key for f in document.factors]
    rows = [
        ReadRow(m.key, m.name, m.item, m.cause, [pooled.get((m.key, factor)) for factor in preview.factors])
        for m in document.failure_modes
    ]
    preview.first_rows, preview.unranked = rows[:ROWS_SHOWN], sum(None in row.ratings for row in rows)
    names = ("failure_modes", "experts", "ratings", "actions", "reratings")
    preview.counts = {name: len(getattr(document, name)) for name in names}
    if project:
        try:
            changes = changes_for(project, document)
            preview.counts, preview.affected = changes.counts(), changes.affected
        except InputError as refusal:
            preview.refusal = refusal.reason
    return preview
