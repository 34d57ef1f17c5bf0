"""Replies that are files."""

import re

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from fmeaweb.formats.exports import EXPORTS
from fmeaweb.formats.sheets.delimited import CSV
from fmeaweb.projects.history_search import HistoryFilter, history_csv
from fmeaweb.projects.models import Member, Project
from fmeaweb.text import printable
from fmeaweb.workflows.exporting import export


def download(data: bytes | str, name: str, extension: str, media_type: str) -> HttpResponse:
    filename = re.sub(r"[^\w. -]+", "-", printable(name))[:80].strip(" .-") or "fmeaweb"
    disposition = content_disposition_header(True, f"{filename}.{extension}")
    return HttpResponse(data, content_type=media_type, headers={"Content-Disposition": disposition})


def history_file(member: Member, wanted: HistoryFilter) -> HttpResponse:
    return download(history_csv(member, wanted), f"{member.project.name} history", "csv", CSV)


def export_file(project: Project, kind: str, without_names: bool) -> HttpResponse:
    if kind not in EXPORTS:
        raise Http404
    wanted = EXPORTS[kind]
    return download(export(project, wanted, without_names), project.name, wanted.extension, wanted.media_type)
