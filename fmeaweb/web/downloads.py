"""Replies that are files."""

import re

from django.http import Http404, HttpResponse, QueryDict
from django.utils.http import content_disposition_header

from fmeaweb.document.anonymous import EQUALLY_WEIGHED
from fmeaweb.document.sheet.forms import LAYOUTS
from fmeaweb.formats.exports import EXPORTS
from fmeaweb.formats.form.measures import PAPERS
from fmeaweb.formats.form.writing import write_form
from fmeaweb.formats.sheets.delimited import CSV
from fmeaweb.formats.sheets.writing import XLSX
from fmeaweb.progress import report_progress
from fmeaweb.projects.expert_links import links_csv
from fmeaweb.projects.history_search import HistoryFilter, history_csv
from fmeaweb.projects.models import Member, Project
from fmeaweb.text import printable
from fmeaweb.web.queries import one_of, whole_number
from fmeaweb.workflows.exporting import export
from fmeaweb.workflows.sheet.revisions import edition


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
    data, name = export(project, wanted, without_names)
    if name != project.name:  # what was added must survive the cut
        name = project.name[:50] + EQUALLY_WEIGHED
    return download(data, name, wanted.extension, wanted.media_type)


def form_file(project: Project, query: QueryDict) -> HttpResponse:
    layout = one_of(query, "layout", LAYOUTS) or "own"
    paper = one_of(query, "paper", PAPERS)
    view, title = edition(project, number := whole_number(query, "revision"))
    report_progress("Writing the file")
    name = f"{project.name[:60]} revision {number}" if number else project.name
    return download(write_form(view, layout, paper, title), name, "xlsx", XLSX)


def links_file(project: Project, site_url: str) -> HttpResponse:
    return download(links_csv(project, site_url), f"{project.name} links", "csv", CSV)
