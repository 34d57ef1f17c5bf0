"""The files that a project can be saved as."""

from collections.abc import Callable
from typing import NamedTuple

import msgspec

from fmeaweb.document import schema as doc
from fmeaweb.document.results import Result
from fmeaweb.formats.results_workbook import ranked_worksheet, write_workbook
from fmeaweb.formats.sheets.delimited import CSV, csv_lines
from fmeaweb.formats.sheets.writing import XLSX
from fmeaweb.formats.tables import counting_answer_rows, shown_ratings


class ExportKind(NamedTuple):
    title: str
    about: str
    extension: str
    media_type: str
    has_result: bool
    write: Callable[[doc.Document, Callable[[], Result]], bytes | str]  # the result is worked out only if asked for
    has_single_answers: bool = True


EXPORTS = {
    "workbook": ExportKind(
        "Excel workbook",
        "The worksheet with its ranks, every method's working, actions, answers and a chart. It imports back whole.",
        "xlsx",
        XLSX,
        True,
        lambda document, result: write_workbook(document, result()),
    ),
    "worksheet": ExportKind(
        "Worksheet as CSV",
        "A row for each failure mode, with its pooled ratings, rank and actions.",
        "csv",
        CSV,
        True,
        lambda document, result: "".join(csv_lines(ranked_worksheet(document, shown_ratings(document), result()))),
        has_single_answers=False,
    ),
    "answers": ExportKind(
        "Answers as CSV",
        "A row for each expert and failure mode, with the ratings that count.",
        "answers.csv",
        CSV,
        False,
        lambda document, _: "".join(csv_lines(counting_answer_rows(document))),
    ),
    "document": ExportKind(
        "Project document",
        "Everything but the members, analyses, revisions and history, as JSON for programs and for safe keeping.",
        "json",
        "application/json",
        False,
        lambda document, _: msgspec.json.encode(document),
    ),
}
