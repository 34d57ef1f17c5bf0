from urllib.parse import urlencode

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from engine import InputError
from engine.scales import SCALES
from fmeaweb import limits
from fmeaweb.errors import ConflictError
from fmeaweb.exchange.models import Upload, keep_upload
from fmeaweb.formats.any_file import accepted, read_file
from fmeaweb.formats.preview import entry_counts
from fmeaweb.formats.sheets.encodings import CODE_PAGES
from fmeaweb.formats.worksheet.choices import SINGLE_CHOICES, Choices, make_choices
from fmeaweb.formats.worksheet.meanings import MEANINGS
from fmeaweb.formats.worksheet.reading import Reading
from fmeaweb.pages.fields import PASTED, FileOrPasteForm
from fmeaweb.pages.projects.forms import SCALE_CHOICES
from fmeaweb.pages.shortcuts import ProjectRequest, SignedIn, form_data, is_confirmed, project_page, try_form
from fmeaweb.projects.models import Project, Role
from fmeaweb.projects.worksheet import outline_of
from fmeaweb.text import counted, printable
from fmeaweb.workflows.importing import import_into, import_project, preview_import

_SWITCH_WORDS = {None: "", True: "yes", False: "no"}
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


@project_page("import-into", Role.ANALYST, "GET POST")
def import_more(request: ProjectRequest, id: int | None = None) -> HttpResponse:
    return _upload(request, request.project) if id is None else _preview(request, request.project, id)


def _upload(request: SignedIn, project: Project | None) -> HttpResponse:
    form = FileOrPasteForm(**form_data(request))

    def keep(_: object) -> Upload:
        data, name = form.content("file", limits.DOCUMENT_BYTES)
        return keep_upload(request.user, project, printable(name), data)

    if upload := try_form(form, keep):
        return redirect(f"{request.path}{upload.pk}/")
    return _upload_page(request, project, form)


def _upload_page(request: SignedIn, project: Project | None, form: FileOrPasteForm, problem: str = "") -> HttpResponse:
    form.fields["file"].help_text += " A project document (.json) or one of our workbooks comes back whole."
    context = {
        "form": form,
        "problem": problem,
        "title": "Import a worksheet",
        "intro": "Bring the FMEA as it is, rated or not. You see how it was read before anything is saved.",
        "button": "Preview",
        "action": reverse("import-into", args=[project.pk]) if project else reverse("import"),
        "back": reverse("worksheet", args=[project.pk]) if project else reverse("home"),
    }
    return render(request, "form.html", context)


def _choices(posted: QueryDict) -> Choices:
    """Another sheet has its own header, another header its own columns, and other columns their own words."""

    def is_as_shown(*names: str) -> bool:
        return all(",".join(filter(None, posted.getlist(name))) == posted.get(f"shown_{name}", "") for name in names)

    given = {name: posted.get(name, "") for name in SINGLE_CHOICES}
    given["header_row"] *= is_as_shown("sheet")
    same_table = is_as_shown("sheet", "header_row", "all_sheets")
    columns = posted.getlist("column") if same_table else []
    reverse = posted.getlist("reverse") if same_table and is_as_shown("column") else []
    words = posted.getlist("word") if same_table and is_as_shown("column", "reverse", "encoding") else []
    return make_choices(columns, list(filter(None, words)), reverse, **given)


def _shown(choices: Choices) -> dict[str, object]:
    """As the form sends them, to tell which of them is changed next."""
    return {
        "sheet": choices.sheet or "",
        "header_row": "" if choices.header_row is None else choices.header_row,
        "all_sheets": _SWITCH_WORDS[choices.all_sheets],
        "encoding": choices.encoding or "",
        "column": ",".join(f"{letters}={meaning}" for letters, meaning in choices.columns.items()),
        "reverse": ",".join(f"{letters}={_SWITCH_WORDS[turned]}" for letters, turned in choices.reverse.items()),
    }


def _in_words(counts: dict[str, int], adds_text: bool = False) -> str:
    parts = [counted(count, _NOUNS[name]) for name, count in counts.items() if count]
    return ", ".join([*parts, "further text for the worksheet"] if adds_text else parts)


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
    try:
        reading, choices, problem = _read(request, project, upload)
    except InputError as refusal:
        pasted = bytes(upload.data).decode(errors="replace") if upload.name == PASTED else ""
        return _upload_page(request, project, FileOrPasteForm(initial={"cells": pasted}), str(refusal))
    if "import" in request.POST and not problem and reading.document:
        try:
            return _store(request, project, upload, reading)
        except (ConflictError, InputError) as refusal:
            problem = str(refusal)
    preview = preview_import(project, reading)
    context = {
        "title": "Import",
        "upload": upload,
        "preview": preview,
        "choices": choices,
        "problem": problem or preview.refusal,
        "counts": _in_words(preview.counts, preview.adds_text),
        "meanings": MEANINGS.items(),
        "scales": SCALE_CHOICES,
        "shown": _shown(choices),
        "noun": "sheet" if reading.table and reading.table.sheet.kind == "sheet" else "table",
        "is_as_one": set(preview.sheets_alike) <= set(preview.sheets_read),
        "other_encodings": [page for page in CODE_PAGES.items() if page[0] not in {e.name for e in preview.encodings}],
        "ratings": [
            (
                own,
                choices.reverse.get(own.column),
                [(w, choices.words.get(own.column, {}).get(w.word)) for w in own.words],
            )
            for own in preview.ratings
        ],
        "has_words": any(own.words for own in preview.ratings),
        "numbers": range(1, 1 + (SCALES[preview.scale].size if preview.scale and (project or choices.scale) else 10)),
        "columns": [(c, MEANINGS[c.meaning], choices.columns.get(c.column)) for c in preview.columns],
    }
    return render(request, "exchange/preview.html", context)


def _read(request: SignedIn, project: Project | None, upload: Upload) -> tuple[Reading, Choices, str]:
    """As the user chose, or else with no choices and the reason why. Raises InputError if it cannot be opened."""
    data = bytes(upload.data)
    outline = outline_of(project) if project else None
    choices = None
    try:
        choices = _choices(request.POST or request.GET)
        return read_file(data, upload.name, choices, outline), choices, ""
    except InputError as error:
        if choices == Choices():
            raise
        return read_file(data, upload.name, Choices(), outline), Choices(), str(error)


def _store(request: SignedIn, project: Project | None, upload: Upload, reading: Reading) -> HttpResponse:
    def claim() -> None:
        if not request.user.uploads.filter(pk=upload.pk).exclude(data=b"").update(data=b""):
            raise ConflictError("This file has been imported already.")

    if project:
        changes = import_into(project, reading, upload.name, request.user, is_confirmed(request), claim)
        brought = _in_words(changes.counts(), changes.adds_text)
    else:
        project = import_project(reading, upload.name, request.user, claim)
        brought = _in_words(entry_counts(accepted(reading)))
    messages.success(request, f"Imported {brought or 'nothing new'}.")
    return redirect("project", project.pk)
