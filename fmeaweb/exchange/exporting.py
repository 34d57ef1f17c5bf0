"""The files that a project can be saved as."""

from collections.abc import Callable
from typing import NamedTuple

import msgspec
from django.http import Http404, HttpResponse

from engine.results import Json
from fmeaweb.analysis.models import Analysis
from fmeaweb.analysis.reading import Stored
from fmeaweb.database import consistent_read
from fmeaweb.exchange import document as doc
from fmeaweb.exchange.anonymous import anonymous
from fmeaweb.exchange.evaluating import evaluate
from fmeaweb.exchange.sheets.delimited import CSV, csv_lines
from fmeaweb.exchange.sheets.writing import XLSX
from fmeaweb.exchange.snapshot import snapshot
from fmeaweb.exchange.tables import answer_rows
from fmeaweb.exchange.workbook import ranked_worksheet, workbook
from fmeaweb.projects.models import Project
from fmeaweb.web.pages import download


class Kind(NamedTuple):
    title: str
    about: str
    extension: str
    media_type: str
    has_result: bool
    write: Callable[[doc.Document, Json], bytes | str]


KINDS = {
    "workbook": Kind(
        "Excel workbook",
        "The worksheet with its ranks, every method's working, actions, answers and a chart. It imports back whole.",
        "xlsx",
        XLSX,
        True,
        workbook,
    ),
    "worksheet": Kind(
        "Worksheet as CSV",
        "A row for each failure mode, with its pooled ratings, rank and actions.",
        "csv",
        CSV,
        True,
        lambda document, result: "".join(csv_lines(ranked_worksheet(document, result))),
    ),
    "answers": Kind(
        "Answers as CSV",
        "A row for each expert and failure mode, with the ratings that count.",
        "answers.csv",
        CSV,
        False,
        lambda document, _: "".join(csv_lines(answer_rows(document, every_round=False))),
    ),
    "document": Kind(
        "Project document",
        "Everything but the members, analyses and history, as JSON for programs and for safe keeping.",
        "json",
        "application/json",
        False,
        lambda document, _: msgspec.json.encode(document),
    ),
}


def export(project: Project, kind: str, without_names: bool) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    wanted = KINDS[kind]
    with consistent_read():
        document = snapshot(project)
        stored = _stored_result(project, without_names) if wanted.has_result else {}
    shown = anonymous(document) if without_names else document
    if stored is None:
        stored = evaluate(shown)
    return download(wanted.write(shown, stored), project.name, wanted.extension, wanted.media_type)


def _stored_result(project: Project, without_names: bool) -> Json | None:
    """Only one that fits the answers beside which it will stand."""
    plain: Json = {"options": {}, "only_round": None, "include_drafts": project.settings.include_drafts}
    latest = project.analyses.filter(status=Analysis.Status.DONE, **plain).first()
    return Stored(latest, not without_names).result() if latest and not latest.outdated else None
