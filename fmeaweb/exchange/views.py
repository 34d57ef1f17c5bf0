from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from engine import InputError
from fmeaweb import limits
from fmeaweb.database import writing
from fmeaweb.errors import ConflictError
from fmeaweb.exchange.exporting import export
from fmeaweb.exchange.importing import import_into, import_project
from fmeaweb.exchange.models import Upload, keep_upload
from fmeaweb.exchange.snapshot import snapshot
from fmeaweb.formats.any_file import make_choices, read_file
from fmeaweb.formats.exports import EXPORTS
from fmeaweb.formats.preview import ImportPreview, preview_of
from fmeaweb.formats.worksheet.meanings import MEANINGS
from fmeaweb.formats.worksheet.reading import Choices, Reading
from fmeaweb.projects.forms import SCALE_CHOICES
from fmeaweb.projects.models import Project, Role
from fmeaweb.text import counted, printable
from fmeaweb.web import pages
from fmeaweb.web.forms import FileOrPasteForm
from fmeaweb.web.pages import ProjectRequest, SignedIn, project_page

_NOUNS = {
    "failure_modes": "failure mode",
    "reworded": "reworded failure mode",
    "experts": "expert",
    "ratings": "rating",
    "actions": "action",
    "reratings": "re-rating",
}


@login_required
def import_new(request: SignedIn, id: int | None = None) -> HttpResponse:
    return _upload(request, None) if id is None else _preview(request, None, id)


@project_page("failure-modes", Role.ANALYST, "GET POST")
def import_more(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return _upload(request, request.project) if id is None else _preview(request, request.project, id)


def _upload(request: SignedIn, project: Project | None) -> HttpResponse:
    form = FileOrPasteForm(**pages.form_data(request))
    form.fields["file"].help_text += " A project document (.json) or one of our workbooks comes back whole."

    def keep(_: object) -> Upload:
        data, name = form.content("file", limits.DOCUMENT_BYTES)
        read_file(data, name, Choices())  # a file that cannot be opened is refused here, beside the form
        return keep_upload(request.user, project, printable(name), data)

    if upload := pages.try_form(form, keep):
        return redirect(f"{request.path}{upload.pk}/")
    context = {
        "form": form,
        "title": "Import a worksheet",
        "intro": "Bring the FMEA as it is, rated or not. You see how it was read before anything is saved.",
        "button": "Preview",
        "back": reverse("failure-modes", args=[project.pk]) if project else reverse("home"),
    }
    return render(request, "form.html", context)


def _choices(posted: QueryDict) -> Choices:
    """Another sheet has its own header, and another header its own columns."""
    given = {name: posted.get(name, "") for name in ("name", "sheet", "header_row", "scale", "encoding")}
    same_sheet = given["sheet"] == posted.get("shown_sheet", "")
    same_header = same_sheet and given["header_row"] == posted.get("shown_header_row", "")
    columns = [choice for choice in posted.getlist("column") if choice and same_header]
    return make_choices(columns, **given | {"header_row": given["header_row"] if same_sheet else ""})


def _in_words(counts: dict[str, int]) -> str:
    return ", ".join(counted(count, _NOUNS[name]) for name, count in counts.items() if count)


def _preview(request: SignedIn, project: Project | None, upload_id: int) -> HttpResponse:
    upload = get_object_or_404(request.user.uploads, pk=upload_id, project=project)
    if request.method == "POST" and "import" not in request.POST:  # so that Back and Reload work
        chosen = [
            (name, value) for name, values in request.POST.lists() for value in values if value and "csrf" not in name
        ]
        return redirect(f"{request.path}?{urlencode(chosen)}")
    if not upload.data:
        messages.info(request, "That file has been imported.")
        return redirect("project", project.pk) if project else redirect("home")
    data, present, problem = bytes(upload.data), snapshot(project) if project else None, ""
    try:
        reading = read_file(data, upload.name, choices := _choices(request.POST or request.GET), present)
    except InputError as error:
        reading, problem = read_file(data, upload.name, choices := Choices(), present), str(error)
    preview = preview_of(reading, present)
    if "import" in request.POST and not problem and not preview.refusal:
        try:
            return _store(request, project, upload, reading, preview)
        except (ConflictError, InputError) as refusal:
            problem = str(refusal)
    context: dict[str, Any] = {"title": "Import", "upload": upload, "preview": preview, "choices": choices}
    context |= {"problem": problem or preview.refusal, "counts": _in_words(preview.counts)}
    context |= {
        "meanings": MEANINGS.items(),
        "scales": SCALE_CHOICES,
        "is_text": reading.table and reading.table.sheet.separator,
    }
    context["columns"] = [(c, MEANINGS[c.meaning], choices.columns.get(c.column)) for c in preview.columns]
    return render(request, "exchange/preview.html", context)


def _store(
    request: SignedIn, project: Project | None, upload: Upload, reading: Reading, preview: ImportPreview
) -> HttpResponse:
    with writing():
        if not request.user.uploads.filter(pk=upload.pk).exclude(data=b"").update(data=b""):
            raise ConflictError("This file has been imported already.")
        if project:
            import_into(project, reading, upload.name, request.user, confirmed=pages.confirmed(request))
        else:
            project = import_project(reading, upload.name, request.user)
    messages.success(request, f"Imported {_in_words(preview.counts) or 'nothing new'}.")
    return redirect("project", project.pk)


@project_page("export", Role.ANALYST)
def exports(request: ProjectRequest) -> HttpResponse:
    return render(request, "exchange/export.html", {"title": "Export", "kinds": EXPORTS})


@project_page("export", Role.ANALYST)
def export_file(request: ProjectRequest, kind: str) -> HttpResponse:
    return export(request.project, kind, "anonymous" in request.GET)
