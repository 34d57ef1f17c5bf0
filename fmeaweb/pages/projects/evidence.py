from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from fmeaweb.formats.failure_log import read_log
from fmeaweb.pages.charts import pareto_chart
from fmeaweb.pages.fields import FileOrPasteForm
from fmeaweb.pages.shortcuts import ProjectRequest, form_data, is_confirmed, page_of, page_url, project_page, try_form
from fmeaweb.projects.failure_log import clear_log, import_log, make_failure_modes
from fmeaweb.projects.models import Role
from fmeaweb.projects.pareto import pareto
from fmeaweb.text import counted


class LogForm(FileOrPasteForm):
    what_column = forms.CharField(
        label="Column that says what failed (optional)",
        required=False,
        help_text="Its heading, if we pick the wrong one.",
    )

    def __init__(self, has_log: bool, **arguments: Any) -> None:
        super().__init__(**arguments)
        if has_log:
            choices = [("keep", "Keep them, and add these"), ("replace", "Replace them with these")]
            self.fields["existing"] = forms.ChoiceField(
                label="The entries so far", choices=choices, widget=forms.RadioSelect
            )


@project_page("evidence", methods="GET POST")
def evidence(request: ProjectRequest) -> HttpResponse:
    by = "downtime" if request.GET.get("by") == "downtime" else "count"
    entries = pareto(request.project, by)
    form = LogForm(bool(entries), **form_data(request))

    def save(given: dict[str, Any]) -> None:
        data, name = form.content()
        found, notes = read_log(data, given["what_column"])
        import_log(request.project, found, given.get("existing", ""), name, request.actor)
        messages.success(request, " ".join([f"Imported {counted(len(found), 'entry')}.", *notes[:10]]))

    if try_form(form, save):
        return redirect(request.path)
    leading = [entry for entry in entries if entry.leading]
    caption = leading and f"{len(leading):,} of {len(entries):,} make up {leading[-1].cumulative:.0%} of the total."
    bars = [(entry.what, entry.share, entry.cumulative, entry.leading) for entry in entries]
    context = {
        "title": "Evidence",
        "form": form,
        "by": by,
        "page": page_of(request, entries),
        "has_downtime": any(entry.downtime for entry in entries),
        "chart": caption and pareto_chart(f"Failures by {by}", str(caption), bars),
    }
    return render(request, "projects/evidence.html", context)


@project_page("evidence", Role.ANALYST, "POST")
def promote(request: ProjectRequest) -> HttpResponse:
    added = make_failure_modes(request.project, request.POST.getlist("entry"), request.actor)
    messages.success(request, f"Added {counted(len(added), 'failure mode')}.")
    return redirect(page_url(request, "evidence"))


@project_page("evidence", Role.ANALYST, "POST")
def clear(request: ProjectRequest) -> HttpResponse:
    clear_log(request.project, request.actor, is_confirmed(request))
    return redirect(page_url(request, "evidence"))
