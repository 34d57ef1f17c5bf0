"""The form on a page, and its revisions."""

import html

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.safestring import SafeString

from fmeaweb import limits
from fmeaweb.document.decoding import convert
from fmeaweb.document.sheet.comparing import differences_between
from fmeaweb.document.sheet.forms import LAYOUTS, LaidOut, lay_out
from fmeaweb.document.sheet.view import SheetView
from fmeaweb.formats.form.measures import PAPERS, is_narrow, widths_of
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, page_of, project_page, try_form
from fmeaweb.projects.models import Role
from fmeaweb.web.downloads import form_file
from fmeaweb.web.queries import one_of, whole_number
from fmeaweb.workflows.sheet.revisions import NewRevision, edition, release, view_at


class ReleaseForm(forms.Form):
    reason = forms.CharField(label="Why is it released?", max_length=limits.NAME_LENGTH)


def _body(form: LaidOut, view: SheetView) -> SafeString:
    """Not in the template, which would take seconds for a long sheet."""
    narrow = [is_narrow(form, place) for place in range(len(form.columns))]
    ends = [0] * len(form.columns)
    lines = []
    for number, (row, texts) in enumerate(zip(view.rows, form.rows, strict=True)):
        has_target = "target" in row.sources.values()
        cells = []
        for place, text in enumerate(texts):
            if number >= ends[place]:
                ends[place] = number + (height := form.merged.get((number, place), 1))
                is_target = has_target and form.columns[place].meaning.startswith("after")
                style = " ".join(
                    name for name, holds in (("narrow-cell", narrow[place]), ("target", is_target)) if holds
                )
                cells.append(f'<td rowspan="{height}" class="{style}">{html.escape(text)}</td>')
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return SafeString("".join(lines))


@project_page("worksheet")
def printed(request: ProjectRequest) -> HttpResponse:
    layout = one_of(request.GET, "layout", LAYOUTS) or "own"
    view, title = edition(request.project, number := whole_number(request.GET, "revision"))
    form = lay_out(view, layout)
    widths, paper = widths_of(form, one_of(request.GET, "paper", PAPERS))
    context = {
        "title": f"Revision {number}" if number else "Form",
        "form": form,
        "edition": title,
        "revision": number,
        "layout": layout,
        "layouts": LAYOUTS,
        "paper": paper,
        "papers": PAPERS,
        "crowded": sum(widths) > 1.1 * PAPERS[paper],
        "columns": [
            (column, f"{100 * width / sum(widths):.2f}%", is_narrow(form, place) and len(column.heading) > 3)
            for place, (column, width) in enumerate(zip(form.columns, widths, strict=True))
        ],
        "has_bands": any(column.band for column in form.columns),
        "body": _body(form, view),
    }
    return render(request, "worksheet/form.html", context)


@project_page("export", Role.ANALYST)
def workbook(request: ProjectRequest) -> HttpResponse:
    return form_file(request.project, request.GET)


@project_page("worksheet", methods="GET POST")
def revisions(request: ProjectRequest) -> HttpResponse:
    project = request.project
    form = ReleaseForm(**form_data(request))
    if revision := try_form(form, lambda data: release(project, convert(data, NewRevision), request.actor)):
        messages.success(request, f"Revision {revision.number} is released.")
        return redirect(request.path)
    context = {"title": "Revisions", "form": form, "page": page_of(request, project.revisions.defer("sheet"))}
    if request.member.can_edit:
        context["checks"] = sum(len(row.checks) for row in view_at(project, None).rows)
    return render(request, "worksheet/revisions.html", context)


@project_page("revisions")
def compare(request: ProjectRequest, number: int) -> HttpResponse:
    other = whole_number(request.GET, "with")
    first, second = (other, number) if other and other < number else (number, other)
    old, new = (view_at(request.project, own) for own in (first, second))
    context = {
        "title": f"Revision {first} against {f'revision {second}' if second else 'the present'}",
        "other": other,
        "numbers": request.project.revisions.exclude(number=number).values_list("number", flat=True),
        "page": page_of(request, list(differences_between(old, new)), 200),
    }
    return render(request, "worksheet/compare.html", context)
